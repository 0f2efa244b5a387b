// erf and erfc, as in src/interval/elementary/error-function.ts.
import {
  ERF_ERROR,
  ERF_SERIES,
  ERFC_NODES,
  HEAD_SCALE,
  MAX_ERF_SERIES_ARGUMENT,
  MAX_ERFC_ARGUMENT,
} from '../../interval/elementary/series.ts';
import { flip, meet, negate } from '../lanes/lanes.ts';
import type { Routine } from '../lanes/routine.ts';
import { type Code, f64x2, type Local, v128 } from '../wasm/instructions.ts';
import { odd, polynomial, ROUNDER, routineOf, widen } from './approximation.ts';
import { EXPM1_LANES } from './exponential.ts';
import { lnLanes } from './logarithm.ts';

/** e^δ for a tiny δ. */
const CUBIC: readonly number[] = [1, 1 / 2, 1 / 6];

/** erfc x in each lane, for x ≥ 0. A larger argument is cut to the largest. */
const ERFC_LANES: Routine = routineOf((scope, argument) => {
  const [x, square, head, delta] = Array.from({ length: 4 }, () => scope.local());
  const [one, two, rounder] = [1, 2, ROUNDER / HEAD_SCALE].map((value) => scope.constant(value));
  const sum = ERFC_NODES.map(
    (node): Code => f64x2.div(scope.constant(node.weight), f64x2.add(scope.constant(node.square), square)),
  ).reduce((total, term) => f64x2.add(total, term));
  const growth = f64x2.mul(
    f64x2.add(one, scope.call(EXPM1_LANES, f64x2.mul(head, head))),
    f64x2.add(one, f64x2.mul(delta, polynomial(scope, CUBIC, delta))),
  );
  const residue = f64x2.div(two, f64x2.add(two, scope.call(EXPM1_LANES, f64x2.mul(x, scope.constant(4 * Math.PI)))));
  return [
    x.set(f64x2.min(argument, scope.constant(MAX_ERFC_ARGUMENT))),
    square.set(f64x2.mul(x, x)),
    head.set(f64x2.sub(f64x2.add(x, rounder), rounder)),
    delta.set(f64x2.mul(f64x2.sub(x, head), f64x2.add(x, head))),
    f64x2.add(f64x2.div(f64x2.mul(x, sum), growth), v128.and(residue, f64x2.lt(x, scope.constant(2 * Math.PI)))),
  ];
});

export const ERF: Routine = routineOf((scope, x) => {
  const lanes = odd((_, size) =>
    v128.select(
      f64x2.le(size, scope.constant(MAX_ERF_SERIES_ARGUMENT)),
      scope.let(f64x2.mul(size, size), (square) => f64x2.mul(size, polynomial(scope, ERF_SERIES, square))),
      f64x2.sub(scope.constant(1), scope.call(ERFC_LANES, size)),
    ),
  );
  return meet(widen(scope, lanes(scope, x), ERF_ERROR), scope.constant(1));
});

/** It decreases, so the lanes start as (hi, lo). */
export const ERFC: Routine = routineOf((scope, x) => {
  const [ends, tails] = [scope.local(), scope.local()];
  const values = v128.select(f64x2.lt(ends, scope.constant(0)), f64x2.sub(scope.constant(2), tails), tails);
  // Cutting the argument raises the value, which only the upper end may bear.
  const isLowerEndCut = f64x2.gt(ends, scope.constant(MAX_ERFC_ARGUMENT, Infinity));
  return [
    ends.set(v128.xor(negate(x), scope.constant(0, -0))),
    tails.set(scope.call(ERFC_LANES, f64x2.abs(ends))),
    meet(widen(scope, flip(scope, v128.andNot(values, isLowerEndCut)), ERF_ERROR), scope.constant(0, 2)),
  ];
});

/** Winitzki's approximation of the inverse has this constant, and is right to 0.2%. */
const WINITZKI_A: number = 0.147;
const NEWTON_STEPS: number = 4;

/** Encloses the x with erfc x in z. Newton's method proposes each end, and it stands only if `ERFC` confirms it. */
export const ERFC_PREIMAGE: Routine = routineOf((scope, z) => {
  const [targets, logarithm, b, x, flatness] = Array.from({ length: 5 }, () => scope.local());
  const number = (value: number): Code => scope.constant(value);
  const size = f64x2.sqrt(
    f64x2.abs(f64x2.sub(f64x2.sqrt(f64x2.sub(f64x2.mul(b, b), f64x2.div(logarithm, number(WINITZKI_A)))), b)),
  );
  const side = v128.and(flip(scope, f64x2.sub(number(1), targets)), number(-0));
  const withinReach = (lanes: Code): Code =>
    f64x2.max(number(-MAX_ERFC_ARGUMENT), f64x2.min(number(MAX_ERFC_ARGUMENT), lanes));
  const newtonStep = [
    flatness.set(f64x2.mul(number(1 / ERF_SERIES[0]), f64x2.add(number(1), scope.call(EXPM1_LANES, f64x2.mul(x, x))))),
    x.set(withinReach(f64x2.sub(x, f64x2.mul(scope.let(f64x2.sub(scope.call(ERFC, x), z), negate), flatness)))),
  ];
  const padding = f64x2.mul(f64x2.add(f64x2.mul(f64x2.abs(targets), flatness), f64x2.abs(x)), number(3 * ERF_ERROR));
  // With its ends exchanged, an interval gets the bounds that face inward: erfc lo from below, and erfc hi from above.
  const exchanged = (lanes: Local): Code => f64x2.neg(negate(lanes));
  return [
    targets.set(flip(scope, exchanged(z))),
    logarithm.set(scope.let(f64x2.mul(targets, f64x2.sub(number(2), targets)), (product) => lnLanes(scope, product))),
    b.set(f64x2.add(number(2 / (Math.PI * WINITZKI_A)), f64x2.mul(logarithm, number(0.5)))),
    x.set(withinReach(v128.xor(size, side))),
    new Array(NEWTON_STEPS).fill(newtonStep),
    x.set(withinReach(f64x2.add(x, padding))),
    v128.select(f64x2.le(scope.call(ERFC, exchanged(x)), exchanged(z)), x, number(Infinity)),
  ];
});
