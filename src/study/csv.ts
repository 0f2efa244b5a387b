import { stringify } from 'csv-stringify/sync';
import { type StudyRow, tagsOf } from '../reports/study/record.ts';

const FIELDS: readonly (keyof StudyRow)[] = [
  'problem',
  'preset',
  'scheme',
  'ranks',
  'simulated',
  'oversubscribed',
  'repeats',
  'seconds',
  'secondsMin',
  'secondsMax',
  'startupSeconds',
  'speedup',
  'efficiency',
  'pseudoEfficiency',
  'utilization',
  'boxes',
  'evaluations',
  'workRatio',
  'rootLoad',
  'rootMessages',
  'messages',
  'bytes',
  'anomalies',
  'status',
  'verdict',
  'recoveries',
];

/** The rows, with two columns for each tag that was sent. */
export function csvOf(rows: readonly StudyRow[]): string {
  const tags = tagsOf(rows);
  const header = [...FIELDS, ...tags.flatMap((tag) => [`messages.${tag}`, `bytes.${tag}`])];
  const records = rows.map((row) => [
    ...FIELDS.map((field) => (field === 'anomalies' ? row.anomalies.join(' ') : row[field])),
    ...tags.flatMap((tag) => [row.messagesByTag[tag] ?? 0, row.bytesByTag[tag] ?? 0]),
  ]);
  // A spreadsheet would run a problem named "=…" as a formula.
  return stringify([header, ...records], { escape_formulas: true, cast: { boolean: String } });
}
