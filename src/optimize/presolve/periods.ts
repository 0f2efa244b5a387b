// A variable in which the whole problem is periodic takes all its values in one period.
import { div, mul } from '../../interval/arithmetic.ts';
import { type Bounds, contains, point } from '../../interval/bounds.ts';
import { PI, TWO_PI } from '../../interval/constants.ts';
import { reduce } from '../../interval/rational.ts';
import { addUp } from '../../interval/rounding.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { linearTerms } from '../../model/linear-terms.ts';
import { nodesUnder } from '../../model/traversal.ts';
import { OFF_CENTRE } from '../../numerics/boxes/cuts.ts';
import type { Faces } from '../../numerics/boxes/starting-box.ts';

/** A range of fewer periods is searched whole, and has each of its minimizers reported. */
const MIN_PERIODS: number = 2 ** 16;
/** A common period of more turns than this is no help. */
const MAX_TURNS = 10_000n;

/** The part of a variable's range that is searched. It lies within the true range, and is at least one period long. */
export interface Window {
  readonly period: number;
  readonly side: Bounds;
}

/** By the index of the variable. */
export function periodicWindows(graph: Graph, roots: readonly Node[], faces: readonly Faces[]): Map<number, Window> {
  const windows = new Map<number, Window>();
  if (!faces.some(({ lower, upper }) => upper.lo - lower.hi > MIN_PERIODS)) return windows;
  for (const [variable, frequencies] of frequenciesOf(graph, roots)) {
    // A shift by a period takes an integer to none.
    if (faces[variable].isInteger) continue;
    const period = commonPeriod(graph, frequencies)?.hi;
    const [least, greatest] = [faces[variable].lower.hi, faces[variable].upper.lo];
    if (period === undefined || !(greatest - least > MIN_PERIODS * Math.max(period, 1))) continue;
    const lo = Math.min(Math.max(-OFF_CENTRE * period, least), greatest - 2 * period);
    const hi = addUp(lo, period);
    if (least <= lo && hi <= greatest) windows.set(variable, { period, side: { lo, hi } });
  }
  return windows;
}

/** For each variable that occurs only as a term of the arguments of periodic operators, its coefficients there. */
function frequenciesOf(graph: Graph, roots: readonly Node[]): Map<number, Node[]> {
  const frequencies = new Map<number, Node[]>();
  const aperiodic = new Set<number>();
  const seen = new Set<Node>();
  const pending = [...roots];
  const isWave = (node: Node): boolean => [PI, TWO_PI].some((period) => graph.operatorOf(node)?.period === period);
  const isDone = (node: Node): boolean => {
    if (seen.has(node)) return true;
    seen.add(node);
    if (!isWave(node)) return false;
    for (const { coefficient, node: term } of linearTerms(graph, graph.left[node])) {
      if (graph.kinds[term] !== 'variable') pending.push(term);
      else frequencies.set(graph.left[term], [...(frequencies.get(graph.left[term]) ?? []), coefficient]);
    }
    return true;
  };
  while (pending.length > 0) {
    for (const node of nodesUnder(graph, pending.splice(0), isDone)) {
      if (graph.kinds[node] === 'variable') aperiodic.add(graph.left[node]);
    }
  }
  return new Map([...frequencies].filter(([variable]) => !aperiodic.has(variable)));
}

/** Encloses a shift that adds whole turns to every argument, if the frequencies' ratios are known to be fractions. */
function commonPeriod(graph: Graph, [first, ...others]: readonly Node[]): Bounds | undefined {
  const frequency = graph.boundsOf(first) as Bounds;
  if (contains(frequency, 0)) return undefined;
  let turns = 1n;
  for (const other of others) {
    const ratio = graph.constants.get(graph.apply('div', other, first))?.exact;
    if (!ratio) return undefined;
    turns *= reduce(turns, ratio.denominator).denominator;
    if (turns > MAX_TURNS) return undefined;
  }
  return div(mul(TWO_PI, point(Number(turns) * Math.sign(frequency.lo))), frequency);
}
