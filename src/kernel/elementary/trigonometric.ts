// sin, cos and tan from x = k·π/2 + r, as in src/interval/elementary/trigonometric.ts.
import { UNIT_ROUNDOFF } from '../../interval/binary64.ts';
import {
  CANCELLATION,
  COS_SERIES,
  HALF_PI_PARTS,
  MAX_SMALL_ANGLE,
  SIN_COS_ERROR,
  SIN_SERIES,
} from '../../interval/elementary/series.ts';
import { Regularity } from '../../interval/regularity.ts';
import { flip, hi, join, minusLo, negate } from '../lanes/lanes.ts';
import type { Routine, Scope } from '../lanes/routine.ts';
import { type Code, control, f64, f64x2, i32, i64x2, type Local, v128 } from '../wasm/instructions.ts';
import { oddSeries, polynomial, ROUNDER, routineOf, subtractMultiple, widen } from './approximation.ts';

/**
 * An extremum this many turns outside an interval counts as inside. That is ten times the rounding error of an angle
 * in turns, and yet so near that the function differs from ±1 by less than an ulp there.
 */
const TURN_SLACK: number = 1e-9;

/** Both ends of an interval of angles, reduced. */
interface Reduction {
  /** (lo, hi) */
  readonly ends: Local;
  /** k in the low bits. */
  readonly bits: Local;
  readonly k: Local;
  readonly r: Local;
  /** sin r and cos r, exchanged where k is odd: but for their signs, sin x and cos x. */
  readonly sine: Local;
  readonly cosine: Local;
}

/** Leaves the sine and then the cosine of x. */
export const SINE_AND_COSINE: Routine = {
  parameters: 1,
  results: 2,
  body: (scope, x) => {
    const turns = scope.local();
    // Bit 1 of k gives the sign of the sine, and bit 1 of k + 1 that of the cosine.
    const signed = (size: Local, bits: Code): Code =>
      v128.xor(size, v128.and(i64x2.shl(bits, i32.const(62)), scope.constant(-0)));
    return [
      control.if(isWiderThan(x, 2 * Math.PI), control.return([scope.constant(1), scope.constant(1)])),
      reduce(scope, x, [scope.scalar('sin', x), scope.scalar('cos', x)], ({ ends, bits, sine, cosine }) => [
        turns.set(f64x2.mul(ends, scope.constant(0.5 / Math.PI))),
        wave(scope, signed(sine, bits), turns, 0.25),
        wave(scope, signed(cosine, f64x2.add(bits, scope.constant(1))), turns, 0),
      ]),
    ];
  },
};

export const TAN: Routine = routineOf((scope, x) => {
  const onPole = [scope.demote(Regularity.unknown), control.return(scope.constant(Infinity))];
  return [
    control.if(isWiderThan(x, 4), onPole),
    reduce(scope, x, scope.scalar('tan', x), ({ bits, k, r, sine, cosine }) => {
      // Quadrants 2j − 1 and 2j lie between the same two poles.
      const nextQuadrant = f64x2.add(k, v128.and(f64x2.ge(r, scope.constant(0)), scope.constant(1)));
      const branch = f64x2.floor(f64x2.mul(nextQuadrant, scope.constant(0.5)));
      const tangents = v128.xor(f64x2.div(sine, cosine), i64x2.shl(bits, i32.const(63)));
      return [
        scope.let(branch, (both) => control.if(v128.any(f64x2.ne(both, negate(both))), onPole)),
        widen(scope, flip(scope, tangents), 2 * SIN_COS_ERROR + UNIT_ROUNDOFF),
      ];
    }),
  ];
});

function isWiderThan(x: Local, width: number): Code {
  return f64.gt(f64.add(minusLo(x), hi(x)), f64.const(width));
}

/** Returns `byScalarTable` for an angle that is huge, or so near a multiple of π/2 that r needs more of π's digits. */
function reduce(scope: Scope, x: Local, byScalarTable: Code, finish: (reduction: Reduction) => Code): Code {
  const [ends, bits, k, r, square, sine, cosine, exchange] = Array.from({ length: 8 }, () => scope.local());
  const isHuge = f64x2.gt(f64x2.abs(x), scope.constant(MAX_SMALL_ANGLE));
  const hasCancelled = f64x2.lt(f64x2.abs(r), f64x2.mul(f64x2.abs(k), scope.constant(CANCELLATION)));
  // The bits of the least double are the integer 1.
  const isOdd = i64x2.sub(scope.constant(0), v128.and(bits, scope.constant(Number.MIN_VALUE)));
  return [
    ends.set(flip(scope, x)),
    bits.set(f64x2.add(f64x2.mul(ends, scope.constant(2 / Math.PI)), scope.constant(ROUNDER))),
    k.set(f64x2.sub(bits, scope.constant(ROUNDER))),
    r.set(subtractMultiple(scope, ends, k, HALF_PI_PARTS)),
    control.if(v128.any(v128.or(isHuge, hasCancelled)), control.return(byScalarTable)),
    square.set(f64x2.mul(r, r)),
    sine.set(oddSeries(scope, r, SIN_SERIES, r)),
    cosine.set(f64x2.add(scope.constant(1), f64x2.mul(square, polynomial(scope, COS_SERIES, square)))),
    exchange.set(v128.and(v128.xor(sine, cosine), isOdd)),
    sine.set(v128.xor(sine, exchange)),
    cosine.set(v128.xor(cosine, exchange)),
    finish({ ends, bits, k, r, sine, cosine }),
  ];
}

/** The range of a sine wave that has the given values at the ends, and its crest at `crest` turns. */
function wave(scope: Scope, values: Code, turns: Local, crest: number): Code {
  // The first lane asks whether a trough lies between the ends, and the second whether a crest does.
  const sinceExtremum = (lane: 0 | 1, slack: number): Code =>
    f64x2.add(f64x2.shuffle(turns, turns, lane, lane), scope.constant(0.5 - crest + slack, slack - crest));
  const passes = f64x2.ge(f64x2.floor(sinceExtremum(1, TURN_SLACK)), sinceExtremum(0, -TURN_SLACK));
  const bothEnds = scope.let(flip(scope, values), (rising) => join(rising, f64x2.neg(negate(rising))));
  // A lane of all ones is a NaN, which the minimum ignores.
  return f64x2.min(scope.constant(1), v128.or(widen(scope, bothEnds, SIN_COS_ERROR), passes));
}
