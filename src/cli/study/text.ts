// A study on the terminal.
import { SingleBar } from 'cli-progress';
import Table from 'cli-table3';
import { printable } from '../../reports/page/markup.ts';
import type { TableColumn } from '../../reports/page/page.ts';
import { rankingOf } from '../../reports/study/contenders.ts';
import type { Study } from '../../reports/study/record.ts';
import { anomalyKeyOf, checkOf, describeRun, isSimulated, sourceOf, warningsOf } from '../../reports/study/remarks.ts';
import {
  measureColumns,
  profileTable,
  RANKING_LEGEND,
  rankingColumns,
  tableRowsOf,
} from '../../reports/study/tables.ts';
import type { StudyProgress } from '../../study/sweep.ts';
import { printAside } from '../output/print.ts';

const BORDERS =
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid';
const NO_BORDERS = { ...Object.fromEntries(BORDERS.split(' ').map((border) => [border, ''])), middle: '  ' };

/** The minor columns of the tables are left out if they would not fit into `width` characters. */
export function formatStudy(study: Study, width: number = Infinity): string {
  const stamp = isSimulated(study) ? ' (simulated)' : '';
  const columns = measureColumns(study);
  const tablesOf = (shown: typeof columns): string[] =>
    study.plan.problems.flatMap((problem) => {
      const rows = tableRowsOf(study, problem);
      return rows.length > 0 ? `${problem}${stamp}\n${formatTable(shown, rows)}` : [];
    });
  const full = tablesOf(columns);
  const fits = full.every((table) => table.split('\n').every((line) => line.length <= width));
  const blocks = fits ? full : tablesOf(columns.filter(({ minor }) => !minor));

  const ranking = rankingOf(study);
  if (ranking.standings.length > 0) {
    blocks.push(`Ranking${stamp}. ${RANKING_LEGEND}\n${formatTable(rankingColumns(ranking), ranking.standings)}`);
  }
  const profile = profileTable(study);
  if (profile) blocks.push(`Profile${stamp}. ${profile.legend}\n${formatTable(profile.columns, profile.curves)}`);
  if (study.runs.length > 0) blocks.push([sourceOf(study), checkOf(study), ...anomalyKeyOf(study)].join('\n'));
  return printable([...blocks, ...warningsOf(study)].join('\n\n'));
}

function formatTable<Row>(columns: readonly TableColumn<Row>[], rows: readonly Row[]): string {
  // A heading of two words takes two lines, and keeps its column narrow.
  const isTall = columns.some(({ heading }) => heading.includes(' '));
  const headingOf = ({ heading }: TableColumn<Row>): string =>
    isTall ? (heading.includes(' ') ? heading.replace(' ', '\n') : `\n${heading}`) : heading;
  const table = new Table({
    head: columns.map(headingOf),
    colAligns: columns.map(({ words }) => (words ? 'left' : 'right')),
    chars: NO_BORDERS,
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
  });
  table.push(...rows.map((row) => columns.map(({ cell }) => cell(row))));
  return table.toString().replace(/ +$/gm, '').replace(/^/gm, '  ');
}

/** Shows a bar on a terminal, and elsewhere a line for each run, for the log of a batch job. */
export async function withProgressBar<Value>(
  task: (show: (progress: StudyProgress) => void) => Promise<Value>,
): Promise<Value> {
  const bar = new SingleBar({
    format: '{bar} {value}/{total}  {duration_formatted}  {place}',
    barsize: 24,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    linewrap: true,
    fps: 4,
  });
  let lastLine = '';
  try {
    return await task((progress) => {
      const { finishedRuns, plannedRuns, isWarmUp } = progress;
      const place = `${isWarmUp ? 'warming up: ' : ''}${printable(describeRun(progress))}`;
      if (process.stderr.isTTY) {
        if (!bar.isActive) bar.start(plannedRuns, finishedRuns, { place });
        bar.update(finishedRuns, { place });
      } else {
        const line = isWarmUp ? 'warming up\n' : `run ${finishedRuns + 1} of ${plannedRuns}: ${place}\n`;
        if (line !== lastLine) printAside(line);
        lastLine = line;
      }
    });
  } finally {
    bar.stop();
  }
}
