/** The tables of `--stats`. */

import { formatCount, formatSeconds } from '../../reports/text/quantities.ts';
import type { Stats } from '../../solver/result/result.ts';
import { formatColumns } from './columns.ts';

export function formatStatsTables({ evaluations, devices, ranks, messages, bytes }: Stats): string {
  const passes = Object.entries(evaluations).map(([kind, count]) => [kind, formatCount(count)]);
  const tests = Object.entries(devices).map(([name, device]) => [
    name,
    ...[device.calls, device.discarded, device.narrowed, device.evaluations].map(formatCount),
  ]);
  const work = ranks.map((rank, id) => [
    String(id),
    formatCount(rank.boxes),
    formatSeconds(rank.busySeconds),
    formatCount(rank.messages),
  ]);
  const traffic = Object.keys(messages).map((tag) => [tag, formatCount(messages[tag]), formatCount(bytes[tag])]);
  const tables = [
    [['evaluations', 'count'], ...passes],
    [['test', 'calls', 'discarded', 'narrowed', 'evaluations'], ...tests],
    ...(ranks.length > 1
      ? [
          [['rank', 'boxes', 'busy', 'messages'], ...work],
          [['tag', 'messages', 'bytes'], ...traffic],
        ]
      : []),
  ];
  return tables.map((rows) => (rows.length > 1 ? `\n${formatColumns(rows, [1, 2, 3, 4])}` : '')).join('');
}
