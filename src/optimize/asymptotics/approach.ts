// The ways in which the points of a box approach a singular point, or infinity, as t tends to 0.
import { mul, sub } from '../../interval/arithmetic.ts';
import { type Bounds, intersect, isEmpty, point } from '../../interval/bounds.ts';
import { ZERO } from '../../interval/constants.ts';
import { divUp } from '../../interval/rounding.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Expander } from './expander.ts';
import { constant, Expansions } from './expansion.ts';

const UNIT: Bounds = { lo: -1, hi: 1 };
const MAX_EVALUATIONS = 48;

/** Each of some variables is anchor + t^order·direction, with the largest direction ±1. The others keep their sides. */
export interface Approach {
  readonly variables: readonly number[];
  readonly anchors: readonly number[];
  readonly directions: readonly Bounds[];
  readonly order: 1 | -1;
  /** The largest t. */
  readonly reach: number;
}

/** Covers the whole box, with t the reciprocal of the largest magnitude; undefined if the box holds the origin. */
export function towardsInfinity(box: readonly Bounds[]): Approach | undefined {
  const least = box.reduce((largest, { lo, hi }) => Math.max(largest, lo, -hi), 0);
  if (least < 1) return undefined;
  const variables = [...box.keys()].filter((i) => Math.max(-box[i].lo, box[i].hi) >= least);
  const reach = divUp(1, least);
  const directions = variables.map((i) => intersect(mul(box[i], { lo: 0, hi: reach }), UNIT));
  return { variables, anchors: variables.map(() => 0), directions, order: -1, reach };
}

/** Covers the box but for the points at which these variables all equal their anchors. t is the distance. */
export function towardsRoundPoint(box: readonly Bounds[], variables: readonly number[]): Approach | undefined {
  if (variables.some((i) => box[i].hi - box[i].lo === Infinity)) return undefined;
  const anchors = variables.map((i) => roundestIn(box[i]));
  const offsets = variables.map((i, k) => sub(box[i], point(anchors[k])));
  const reach = Math.max(...offsets.map(({ lo, hi }) => Math.max(-lo, hi)));
  const directions = offsets.map(({ lo, hi }) => ({ lo: Math.sign(lo), hi: Math.sign(hi) }));
  return reach > 0 && reach < Infinity ? { variables, anchors, directions, order: 1, reach } : undefined;
}

/** Formulas are singular at round numbers, and only at a double can the arithmetic see that 0 is exactly 0. */
export function roundestIn({ lo, hi }: Bounds): number {
  if (lo <= 0 && hi >= 0) return 0;
  for (let step = 2 ** 20; step >= 2 ** -20; step /= 2) {
    const multiple = Math.ceil(lo / step) * step;
    if (lo <= multiple && multiple <= hi) return multiple;
  }
  return lo;
}

export interface Attempt {
  readonly bound: number;
  readonly evaluations: number;
}

/** A lower bound of the formula on the whole box. Directions are split while it is not above the goal. */
export function boundAlong(expander: Expander, box: readonly Bounds[], approach: Approach, goal: number): Attempt {
  const { bound, evaluations } = boundOnCones(expander, box, approach, goal);
  if (approach.order < 0 || bound === -Infinity) return { bound, evaluations };
  // The anchor itself is not approached, and the formula may be defined there.
  const anchored = [...box];
  for (const [k, i] of approach.variables.entries()) anchored[i] = point(approach.anchors[k]);
  const [atAnchor] = encloseTightly(expander.graph, [expander.root], anchored).values;
  return { bound: Math.min(bound, atAnchor.lo), evaluations };
}

function boundOnCones(
  expander: Expander,
  box: readonly Bounds[],
  { variables, anchors, directions, order, reach }: Approach,
  goal: number,
): Attempt {
  const arithmetic = new Expansions(reach);
  const values = box.map(constant);
  let evaluations = 0;
  const evaluate = (own: readonly Bounds[]): { own: readonly Bounds[]; bound: number } => {
    for (const [k, i] of variables.entries()) {
      values[i] = arithmetic.of(order > 0 ? point(anchors[k]) : ZERO, { order, factor: own[k] });
    }
    evaluations++;
    return { own, bound: expander.enclose(arithmetic, values).lo };
  };
  const faces = directions.flatMap((direction, k) =>
    [-1, 1].map((sign) => directions.with(k, intersect(direction, point(sign)))),
  );
  const cones = faces.filter((face) => !face.some(isEmpty)).map(evaluate);
  for (;;) {
    const worst = cones.sort((a, b) => Number(a.bound < b.bound) - Number(a.bound > b.bound)).pop();
    if (!worst) return { bound: -Infinity, evaluations };
    const widths = worst.own.map(({ lo, hi }) => hi - lo);
    const k = widths.indexOf(Math.max(...widths));
    if (worst.bound > goal || widths[k] === 0 || evaluations >= MAX_EVALUATIONS)
      return { bound: worst.bound, evaluations };
    const { lo, hi } = worst.own[k];
    const cut = Math.min(Math.max(0.5 * lo + 0.5 * hi, lo), hi);
    cones.push(evaluate(worst.own.with(k, { lo, hi: cut })), evaluate(worst.own.with(k, { lo: cut, hi })));
  }
}
