// Each restatement, relaxation and rule of the presolve and the asymptotics, against the oracle at single points.
import { inlineProblem } from '../../../src/formats/inline.ts';
import { type Bounds, contains, ENTIRE, point as single } from '../../../src/interval/bounds.ts';
import { Regularity } from '../../../src/interval/regularity.ts';
import { encloseTightly } from '../../../src/model/enclose.ts';
import { rescaledOn } from '../../../src/optimize/asymptotics/exponentials.ts';
import { boundFarOut } from '../../../src/optimize/asymptotics/far-bounds.ts';
import { Series } from '../../../src/optimize/asymptotics/series.ts';
import { liesIn } from '../../../src/optimize/constraints/exact-points.ts';
import { nodesOfRows, type Task } from '../../../src/optimize/context/task.ts';
import { inFewerQuantities } from '../../../src/optimize/presolve/quantities.ts';
import { Ranges } from '../../../src/optimize/presolve/ranges.ts';
import { decompositionOf } from '../../../src/optimize/structure/decompose.ts';
import { add, attempt, fromDouble, liesOutside, type Real, sub, toDouble, withPrecision } from '../oracle/real.ts';
import type { Random } from '../random.ts';
import type { CheckLog } from './check-log.ts';
import { feasibleValue } from './check-result.ts';
import { drawMember, numberOf } from './draw.ts';
import { inlineOf, type RandomProblem } from './problems.ts';

const POINTS = 12;
/** Enough for a third-order cancellation at 10⁻¹² from its centre. */
const BITS = 400;
/** A period is a rounded double, so a shift by it changes a value by about this much. */
const SHIFT_ERROR = 1e-6;

export function checkPresolve(problem: RandomProblem, random: Random, log: CheckLog): void {
  const liberties = { rewrite: true, separate: false, restate: true, isExact: true };
  const { parts, windows } = decompositionOf(inlineProblem(inlineOf(problem)), liberties);
  const [
    {
      task,
      occurrences: [variables],
    },
  ] = parts;
  const { graph, objective, domain } = task;
  const ranges = [
    ENTIRE,
    ...task.constraints.map(({ relation }) => ({ lo: relation === 'zero' ? 0 : -Infinity, hi: 0 })),
  ];
  const truth = (point: Real[]) => withPrecision(BITS, () => feasibleValue(problem, 0, point));
  const relaxed = inFewerQuantities(task)?.task;
  const series = domain.n > 0 ? new Series(graph, objective, domain.n, random.below(domain.n), 0) : undefined;

  for (let k = 0; k < POINTS; k++) {
    const scale = random.pick([1, 1, 1, 1e-3, 1e-12]);
    const point = problem.sides.map((side, i) => {
      const { lo, hi } = windows.get(i)?.side ?? { lo: numberOf(side[0]), hi: numberOf(side[1]) };
      return Math.min(Math.max(scale * drawMember(random, lo, hi), lo), hi);
    });
    const own = variables.map((i) => point[i]);
    if (!own.every((x, j) => contains(domain.inner[j], x))) continue;
    const value = truth(point.map(fromDouble));
    const place = (): string =>
      `at (${point}), where the value is ${typeof value === 'string' ? value : toDouble(value)}`;
    const { values, regularity } = encloseTightly(graph, nodesOfRows(task), own.map(single));
    if (value === 'undefined') {
      const holds = (range: Bounds, row: number) => task.constraints[row - 1]?.isImplied || liesIn(values[row], range);
      // A variable that the task has lost may lie just outside a decimal bound.
      if (variables.length === point.length)
        log.check('restated domain', regularity < Regularity.defined || !ranges.every(holds), place);
    }
    if (typeof value === 'string') continue;
    const isKept = ranges.every(({ lo, hi }, row) => values[row].lo <= hi && values[row].hi >= lo);
    log.check('restated value', isKept && !liesOutside(value, values[0]), place);

    const box = boxAround(own, task, random);
    const expectHeld = (kind: string, range: Bounds): void =>
      log.check(kind, !liesOutside(value, range), () => `${JSON.stringify([range, box])} ${place()}`);
    if (series?.size) expectHeld('series', series.enclose(box));
    const rescaled = rescaledOn(graph, objective, box);
    if (rescaled !== objective) expectHeld('rescaling', new Ranges(graph, box).of(rescaled));
    if (relaxed) expectHeld('fewer quantities', rangeOf(relaxed));
    if (box.some(({ lo, hi }) => hi - lo === Infinity)) {
      const cutoff = random.pick([Infinity, values[0].hi, values[0].hi + 1]);
      const far = boundFarOut(graph, nodesOfRows(task), ranges.with(0, { lo: -Infinity, hi: cutoff }), box);
      expectHeld('far bound', { lo: far.lower, hi: Infinity });
      log.check(
        'far box',
        own.every((x, j) => contains(far.box[j], x)),
        () => `${JSON.stringify(far.box)} ${place()}`,
      );
    }
    for (const [i, { period, side }] of windows) {
      const exact = point.map(fromDouble);
      const shift = fromDouble(numberOf(problem.sides[i][1]) === Infinity ? period : -period);
      const shifted = truth(exact.with(i, add(exact[i], shift)));
      const change = typeof shifted === 'string' ? 0 : attempt(() => Math.abs(toDouble(sub(shifted, value))));
      // A periodic function of a pole may be too steep to tell.
      if (values[0].hi - values[0].lo < SHIFT_ERROR ** 2 && Math.abs(values[0].lo) < 100) {
        log.check(
          'period',
          side.hi - side.lo >= period && !(Number(change) > SHIFT_ERROR),
          () => `${period} ${place()}`,
        );
      }
    }
  }
}

function boxAround(point: readonly number[], { domain }: Task, random: Random): Bounds[] {
  const reach = (): number => random.pick([0, 1e-6, 0.01, 1, 100, Infinity, Infinity]);
  return point.map((x, j) => ({
    lo: Math.max(x - reach(), domain.outer[j].lo),
    hi: Math.min(x + reach(), domain.outer[j].hi),
  }));
}

function rangeOf({ graph, objective, domain }: Task): Bounds {
  return encloseTightly(graph, [objective], domain.outer).values[0];
}
