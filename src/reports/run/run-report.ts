// The page of `solve --report`.
import { formatDown, formatUp } from '../../interval/decimal-output.ts';
import type { Recording } from '../../parallel/recorder.ts';
import type { Range } from '../../search/search.ts';
import type { RootsResult, Stats } from '../../solver/result/result.ts';
import { type Content, markup } from '../page/markup.ts';
import { factList, figureBlock, renderPage, type Section, tableBlock } from '../page/page.ts';
import { pavingFigure } from '../roots/paving-figure.ts';
import { count, percent, plural, seconds } from '../text/numbers.ts';
import { saveText } from '../text/save.ts';
import { boundsFigure } from './bounds.ts';
import { discardsFigure } from './discards.ts';
import { activityOf } from './history.ts';
import { listsFigure } from './lists.ts';
import type { ReportedRun } from './reported-run.ts';
import { spellsFigure } from './spells.ts';

const MAX_SOLUTIONS = 50;
const SIDE_DIGITS = 12;
const TIME_COLUMNS = 400;

export async function writeRunReport(path: string, run: ReportedRun): Promise<void> {
  await saveText(path, runPage(run));
}

function runPage({ problem, result, paving, recordings = [] }: ReportedRun): string {
  const { stats, variables, insideCount } = result;
  const { simulated } = stats;
  const set = insideCount !== undefined && pavingFigure({ variables, paving, insideCount });
  const plane =
    !set && discardsFigure({ variables, recordings, paving, solutions: result.solutions.map(({ box }) => box) });
  const sections: Section[] = [
    { heading: 'Result', body: [resultFacts(result), set && figureBlock(set), solutionTable(result)] },
    { heading: 'Course', body: recordings.length > 0 && courseFigures(result, recordings) },
    { heading: 'Boxes', body: [plane && figureBlock(plane), workFacts(stats), deviceTable(stats)] },
    { heading: 'Ranks', body: stats.ranks.length > 1 && [messageTable(stats), rankTable(stats)] },
  ];
  const time = simulated
    ? `${seconds(stats.seconds)} simulated seconds`
    : `${seconds(stats.seconds)} s, of which ${seconds(stats.startupSeconds)} s were start-up`;
  // A short run ends before its workers have started.
  const usedRanks = stats.ranks.filter(({ boxes }) => boxes > 0).length;
  const ranks = `${usedRanks < stats.ranks.length ? `${usedRanks} of ` : ''}${plural(stats.ranks.length, 'rank')}`;
  return renderPage({
    title: `${problem.name}: ${result.status}`,
    summary: `${plural(stats.boxes, 'box', 'boxes')} on ${ranks} in ${time}. ${setupText(stats)}`,
    warnings: [
      ...(result.verified ? [] : ['This result is not verified: nothing here is proved.']),
      ...result.notes,
      ...(simulated ? ['All times are simulated: the ranks ran in virtual time, on modelled costs.'] : []),
    ],
    sections: sections.filter(({ body }) => body !== false),
  });
}

function setupText({ method, preset, scheme, transport, seed }: Stats): string {
  const parts = Object.entries({ Method: method, preset, scheme, transport, seed }).filter(([, name]) => name !== null);
  return `${parts.map((part) => part.join(' ')).join(', ')}.`;
}

function courseFigures({ stats, value, sense }: ReportedRun['result'], recordings: readonly Recording[]): Content {
  const activity = activityOf(recordings, stats.seconds - stats.startupSeconds, TIME_COLUMNS);
  const course = { recordings, activity, simulated: stats.simulated };
  const bounds = value ? [boundsFigure(course, value, sense === 'maximize')] : [];
  return [...bounds, spellsFigure(course), listsFigure(course)].map(figureBlock);
}

function rangeText([lo, hi]: Range, digits?: number): string {
  return `[${formatDown(lo, digits)}, ${formatUp(hi, digits)}]`;
}

function resultFacts({
  sense,
  value,
  point,
  variables,
  solutions,
  verified,
  equalities,
  volume,
}: ReportedRun['result']): Content {
  const optimum = sense === 'maximize' ? 'maximum' : 'minimum';
  const unique = solutions.filter((solution) => solution.unique).length;
  const facts: [string, string][] = [];
  if (value) facts.push([verified ? `The ${optimum} lies in` : `Estimate of the ${optimum}`, rangeText(value)]);
  if (equalities) facts.push(['Equalities', equalities]);
  if (volume) facts.push(['The volume lies in', rangeText(volume, SIDE_DIGITS)]);
  if (point) facts.push(['Best point', variables.map((name, axis) => `${name} = ${point[axis]}`).join(', ')]);
  facts.push(['Solutions', count(solutions.length) + (unique > 0 ? ` (proved unique: ${count(unique)})` : '')]);
  return factList(facts);
}

/** A line for each side, since a problem may have hundreds of variables. */
function solutionTable({ variables, solutions }: RootsResult): Content {
  const sides = solutions
    .slice(0, MAX_SOLUTIONS)
    .flatMap(({ box, unique }, index) =>
      box.map((side, axis) => ({ side, axis, name: `${index + 1}${unique ? ' (unique)' : ''}` })),
    );
  if (sides.length === 0) return false;
  const table = tableBlock(
    [
      { heading: 'solution', words: true, cell: ({ name, axis }) => (axis === 0 ? name : '') },
      { heading: 'variable', words: true, cell: ({ axis }) => variables[axis] },
      { heading: 'range', words: true, cell: ({ side }) => rangeText(side, SIDE_DIGITS) },
    ],
    sides,
  );
  const label = solutions.length > MAX_SOLUTIONS ? `The first ${MAX_SOLUTIONS} solutions` : 'The solutions';
  return sides.length <= 12 ? table : markup`<details><summary>${label}</summary>${table}</details>`;
}

function workFacts({ boxes, evaluations }: Stats): Content {
  const { f, gradient, hessian, contractions } = evaluations;
  const amounts = { Boxes: boxes, Values: f, Gradients: gradient, Hessians: hessian, Contractions: contractions };
  return factList(
    Object.entries(amounts).flatMap(([term, amount]) => (amount > 0 ? [[term, count(amount)] as const] : [])),
  );
}

function deviceTable({ devices }: Stats): Content {
  const names = Object.keys(devices);
  const columns = (['calls', 'discarded', 'narrowed', 'evaluations'] as const).map((heading) => ({
    heading,
    cell: (name: string) => count(devices[name][heading]),
  }));
  return names.length > 0 && tableBlock([{ heading: 'test', words: true, cell: String }, ...columns], names);
}

function messageTable({ messages, bytes }: Stats): Content {
  return tableBlock(
    [
      { heading: 'tag', words: true, cell: String },
      { heading: 'messages', cell: (tag) => count(messages[tag]) },
      { heading: 'bytes', cell: (tag) => count(bytes[tag] ?? 0) },
    ],
    Object.keys(messages).filter((tag) => messages[tag] > 0),
  );
}

function rankTable(stats: Stats): Content {
  const { ranks } = stats;
  const share = (part: number): string => percent(part / (stats.seconds - stats.startupSeconds) || 0);
  const table = tableBlock(
    [
      { heading: 'rank', cell: count },
      { heading: 'boxes', cell: (rank) => count(ranks[rank].boxes) },
      { heading: 'messages', cell: (rank) => count(ranks[rank].messages) },
      { heading: 'time on boxes', cell: (rank) => share(ranks[rank].busySeconds) },
      { heading: 'time on messages', cell: (rank) => share(ranks[rank].messageSeconds) },
    ],
    [...ranks.keys()],
  );
  return [
    factList([['Utilization', percent(stats.utilization)]]),
    ranks.length <= 17 ? table : markup`<details><summary>Each rank</summary>${table}</details>`,
  ];
}
