// What the elementary routines are built from. Each approximates a function at both ends of an interval at once, one
// end in each lane, and then widens by its error bound: see docs/internals/elementary-functions.md.
import { UNIT_ROUNDOFF } from '../../interval/binary64.ts';
import { ETA } from '../lanes/lanes.ts';
import type { Routine, Scope } from '../lanes/routine.ts';
import { type Code, f64x2, type Local, v128 } from '../wasm/instructions.ts';

/** Code that computes one `f64x2` from another. */
export type LaneFunction = (scope: Scope, x: Local) => Code;

/** 1.5·2⁵². Adding it rounds a small number to an integer, which then stands in the low bits of the sum. */
export const ROUNDER: number = 6755399441055744;

export function routineOf(body: LaneFunction): Routine {
  return { parameters: 1, body };
}

/** Estrin's scheme: it pairs the terms, so that few operations wait for each other. */
export function polynomial(scope: Scope, coefficients: readonly number[], x: Local): Code {
  const powers: Local[] = [x];
  const squarings: Code[] = [];
  let terms = coefficients.map((coefficient) => scope.constant(coefficient));
  for (let level = 0; terms.length > 1; level++) {
    if (level > 0) {
      powers.push(scope.local());
      squarings.push(powers[level].set(f64x2.mul(powers[level - 1], powers[level - 1])));
    }
    const pairs: Code[] = [];
    for (let i = 0; i < terms.length; i += 2) {
      pairs.push(i + 1 < terms.length ? f64x2.add(terms[i], f64x2.mul(terms[i + 1], powers[level])) : terms[i]);
    }
    terms = pairs;
  }
  return [squarings, terms[0]];
}

/** head + x³·P(x²), the form of every odd series here. */
export function oddSeries(scope: Scope, head: Code, coefficients: readonly number[], x: Local): Code {
  return scope.let(f64x2.mul(x, x), (square) =>
    f64x2.add(head, f64x2.mul(f64x2.mul(x, square), polynomial(scope, coefficients, square))),
  );
}

/** x − k·c, where c is given in parts, largest first. */
export function subtractMultiple(scope: Scope, x: Code, k: Local, parts: readonly number[]): Code {
  return parts.reduce((rest: Code, part) => f64x2.sub(rest, f64x2.mul(k, scope.constant(part))), x);
}

/**
 * Upper bounds of two numbers, from finite or +∞ approximations with a given relative error. An approximation below η
 * need only be right to a factor of two. A zero is taken as exact, and no lane changes its sign.
 */
export function widen(scope: Scope, lanes: Code, relativeError: number): Code {
  // The sum below is rounded too, and may lose u.
  const share = scope.constant(relativeError + 1.25 * UNIT_ROUNDOFF);
  return scope.let(lanes, (x) =>
    scope.let(f64x2.abs(x), (size) =>
      f64x2.add(x, f64x2.max(f64x2.mul(size, share), f64x2.min(size, scope.constant(ETA)))),
    ),
  );
}

/** A lane that overflowed to −∞ stands for a finite number below −MAX. */
export function withoutMinusInfinity(scope: Scope, lanes: Code): Code {
  return f64x2.max(lanes, scope.constant(-Number.MAX_VALUE));
}

/** Extends a function of x ≥ 0 by f(−x) = −f(x). If it increases, it maps the lanes (−lo, hi) just as they are. */
export function odd(ofMagnitude: LaneFunction): LaneFunction {
  return (scope, x) =>
    v128.xor(
      scope.let(f64x2.abs(x), (size) => ofMagnitude(scope, size)),
      v128.and(x, scope.constant(-0)),
    );
}
