/** The result for people. */
import type { Solution, Status } from '../../search/search.ts';
import type { Result, RootsResult, Stats } from '../../solver/result/result.ts';
import { formatRange } from './bounds-text.ts';
import { count, duration, percent, plural } from './numbers.ts';
import { sum } from './statistics.ts';

type AnyResult = RootsResult & Partial<Result>;

const MAX_SOLUTIONS = 12;
/** All solutions are listed if their sides fit a screen. If they do not, a few show what they are like. */
const SIDES = { ofAll: 24, ofSample: 12 };

const STATUS_WORDS: Record<Status, string> = {
  solved: 'solved',
  stopped: 'stopped early',
  imprecise: 'imprecise: doubles cannot reach the tolerance',
  unbounded: 'possibly unbounded',
  unproved: 'unproved: this is an estimate, and nothing is guaranteed',
  infeasible: 'infeasible: at no point of the box is the function defined and every constraint met',
};

/** Ends with a newline. `details` are paragraphs to stand before the last line of a parallel run. */
export function formatResult(result: AnyResult, problemName?: string, details: readonly string[] = []): string {
  const paragraphs = [
    [`${problemName === undefined ? '' : `${problemName}: `}${statusText(result)}`, ...valueLines(result)],
    ...solutionParagraphs(result),
    pointLines(result),
    result.notes,
    [formatStats(result.stats, result.verified ? '' : formatCalls(result.stats))],
    details.length > 0 ? [details.join('\n\n')] : [],
  ];
  const text = paragraphs.flatMap((lines) => (lines.length > 0 ? [lines.join('\n')] : [])).join('\n\n');
  return `${[text, ...parallelLines(result.stats)].join(details.length > 0 ? '\n\n' : '\n')}\n`;
}

/** None for a run that ended before any worker joined. */
function parallelLines({ scheme, transport, ranks, utilization, messages, simulated }: Stats): string[] {
  const sent = sum(Object.values(messages));
  if (scheme === null || sent === 0) return [];
  const where = `${plural(ranks.length, 'rank')} (${simulated ? 'simulated' : transport})`;
  return [`scheme ${scheme}, ${where}, utilization ${percent(utilization)}, ${plural(sent, 'message')}`];
}

export function formatStats({ boxes, seconds, simulated, ranks }: Stats, otherWork = ''): string {
  const time = `${duration(seconds)}${simulated ? ' of simulated time' : ''}`;
  const work = `${plural(boxes, 'box', 'boxes')}${otherWork} in ${time}`;
  const active = ranks.filter((rank) => rank.boxes > 0).length;
  if (ranks.length === 1) return work;
  if (active === ranks.length) return `${work}, on ${plural(active, 'rank')}`;
  if (ranks.every((rank) => rank.messages === 0)) return `${work}, before any worker joined`;
  return `${work}, on ${active} of ${plural(ranks.length, 'rank')}`;
}

/** Where the objective is a program, its calls are the cost that matters. */
function formatCalls({ evaluations: { f, gradient } }: Stats): string {
  return ` and ${plural(f, 'call')}${gradient > 0 ? ` (${count(gradient)} more of the gradient)` : ''}`;
}

function statusText({ status, verified, equalities, diverges, volume }: AnyResult): string {
  if (volume && status === 'imprecise') return 'imprecise: coarser than the tolerance; what follows is still true';
  if (status === 'unproved') return STATUS_WORDS.unproved;
  if (!verified) return `${STATUS_WORDS[status]}; not verified`;
  const ending = diverges ? 'unbounded as far as doubles reach' : STATUS_WORDS[status];
  const words = equalities === 'relaxed' ? `${ending}, with the equalities relaxed` : ending;
  return status === 'stopped' || status === 'imprecise' ? `${words}; what follows is still true` : words;
}

function valueLines({ sense, value, verified, volume, solutions }: AnyResult): string[] {
  if (volume && solutions.length > 0) return [`volume of the solution set in ${formatRange(volume)}`];
  if (!value) return [];
  const optimum = sense === 'maximize' ? 'maximum' : 'minimum';
  const width = value[1] - value[0];
  if (!verified && width === 0) return [`estimated ${optimum} ${value[0]}`];
  const spread = width > 0 && width < Infinity ? `  (width ${width.toExponential(1)})` : '';
  return [`${verified ? optimum : `estimated ${optimum}`} in ${formatRange(value)}${spread}`];
}

function solutionParagraphs(result: AnyResult): string[][] {
  const { sense, solutions, variables, verified, status } = result;
  const noun = result.volume
    ? 'solution'
    : sense === undefined
      ? 'root'
      : sense === 'maximize'
        ? 'maximizer'
        : 'minimizer';
  if (solutions.length === 0)
    return sense === undefined && status === 'solved' ? [[`There is no ${noun} in the box.`]] : [];

  const fitAll = solutions.length <= MAX_SOLUTIONS && solutions.length * variables.length <= SIDES.ofAll;
  const room = fitAll ? solutions.length : Math.max(1, Math.floor(SIDES.ofSample / variables.length));
  const boxes = solutions.length === 1 ? 'this box' : `these ${plural(solutions.length, 'box', 'boxes')}`;
  const heading = verified ? `Every ${sense ? 'global ' : ''}${noun} lies in ${boxes}:` : `The best ${noun}s found:`;
  const claim = `, proved to hold exactly one ${sense ? 'local ' : ''}${noun}`;
  const listed = solutions.slice(0, room).flatMap(({ box, unique }, i) => {
    const isGuess = !verified && isPoint(box);
    const sides = aligned(variables, (j) => (isGuess ? `= ${box[j][0]}` : `in ${formatRange(box[j])}`));
    return [`  ${isGuess ? noun : 'box'} ${i + 1}${unique ? claim : ''}`, ...sides.map((line) => `  ${line}`)];
  });
  const rest = solutions.length - room;
  return [[heading, ...listed, ...(rest > 0 ? [`  and ${count(rest)} more; --json lists all`] : [])]];
}

/** Left out when the solutions, being tight, already say where it is. */
function pointLines({ point, variables, solutions }: AnyResult): string[] {
  if (!point || (solutions.length > 0 && solutions.every(({ box, unique }) => unique || isPoint(box)))) return [];
  return ['The best point found:', ...aligned(variables, (i) => `= ${point[i]}`)];
}

function isPoint(box: Solution['box']): boolean {
  return box.every(([lo, hi]) => lo === hi);
}

function aligned(names: readonly string[], textOf: (index: number) => string): string[] {
  const width = names.reduce((most, name) => Math.max(most, name.length), 0);
  return names.map((name, i) => `  ${name.padEnd(width)} ${textOf(i)}`);
}
