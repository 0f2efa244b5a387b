// ln Γ and its first two derivatives, as in src/interval/elementary/gamma.ts. Each bound has 1.25u more, for its own sum.
import { UNIT_ROUNDOFF } from '../../interval/binary64.ts';
import {
  ASYMPTOTIC_FROM,
  BERNOULLI,
  DIGAMMA_SERIES,
  LGAMMA_MINIMIZER,
  LGAMMA_MINIMUM,
  LGAMMA_SERIES,
  STIRLING_CONSTANT,
  STIRLING_SERIES,
} from '../../interval/elementary/gamma.ts';
import type { OperatorName } from '../../model/operators/operator.ts';
import { choose, flip, join, meet, negate } from '../lanes/lanes.ts';
import type { Routine, Scope } from '../lanes/routine.ts';
import { type Code, f64x2, i64x2, type Local, v128 } from '../wasm/instructions.ts';
import { polynomial, ROUNDER, routineOf, widen } from './approximation.ts';
import { EXP } from './exponential.ts';
import { lnLanes } from './logarithm.ts';

/** Between this and its reciprocal, no square overflows or underflows. */
const LARGE: number = 1e100;
/** The bound for the series of ln Γ is Horner's, which matters only for its first terms. */
const HORNER_TERMS: number = 3;

/** Hands `body` the ends (lo, hi), if both are positive and of ordinary size. Otherwise the scalar table decides. */
function onOrdinaryEnds(scope: Scope, x: Local, byScalarTable: Code, body: (ends: Local) => Code): Code {
  return scope.let(flip(scope, x), (ends) => {
    const isOrdinary = v128.and(f64x2.gt(ends, scope.constant(1 / LARGE)), f64x2.lt(ends, scope.constant(LARGE)));
    return choose(i64x2.all(isOrdinary), body(ends), byScalarTable);
  });
}

function unary(name: OperatorName, body: (scope: Scope, ends: Local, x: Local) => Code): Routine {
  return routineOf((scope, x) => onOrdinaryEnds(scope, x, scope.scalar(name, x), (ends) => body(scope, ends, x)));
}

/** Σ count·u·|term| */
function errorOf(scope: Scope, ...terms: [count: number, term: Code][]): Code {
  return terms
    .map(([count, term]) => f64x2.mul(f64x2.abs(term), scope.constant(count * UNIT_ROUNDOFF)))
    .reduce((sum, term) => f64x2.add(sum, term));
}

export const LGAMMA: Routine = unary('lgamma', (scope, ends, x) => {
  const [isLarge, whole, t, product, logarithm, series, values, errors] = Array.from({ length: 8 }, () =>
    scope.local(),
  );
  const number = (value: number): Code => scope.constant(value);
  const isBelow = (k: number): Code => f64x2.lt(whole, number(k));
  let rising = v128.select(
    isBelow(1),
    f64x2.mul(ends, f64x2.add(number(1), ends)),
    v128.select(isBelow(2), ends, number(1)),
  );
  for (let k = 2; k < ASYMPTOTIC_FROM; k++)
    rising = f64x2.mul(rising, v128.select(isBelow(k + 1), number(1), f64x2.add(number(k), t)));
  const roundings = v128.select(isBelow(1), number(2), f64x2.max(f64x2.sub(whole, number(3)), number(0)));
  const taylor = LGAMMA_SERIES.slice(0, HORNER_TERMS).reduceRight(
    (rest: Code, coefficient) => f64x2.add(number(coefficient), f64x2.mul(t, rest)),
    polynomial(scope, LGAMMA_SERIES.slice(HORNER_TERMS), t),
  );
  const correction = scope.let(f64x2.div(number(1), f64x2.mul(ends, ends)), (z) =>
    polynomial(scope, STIRLING_SERIES, z),
  );
  const stirling = f64x2.add(
    f64x2.mul(f64x2.sub(ends, number(0.5)), f64x2.sub(logarithm, number(1))),
    f64x2.add(number(STIRLING_CONSTANT), f64x2.div(correction, ends)),
  );
  const bySeries = f64x2.add(series, v128.xor(logarithm, v128.and(isBelow(2), number(-0))));
  // Each lane bounds its own end on both sides, since either may be the greater.
  const outward = (signed: Code): Code => f64x2.add(signed, errors);
  const bothEnds = join(outward(flip(scope, values)), scope.let(outward(f64x2.neg(flip(scope, values))), negate));
  const passesMinimum = i64x2.all(f64x2.gt(x, scope.constant(-LGAMMA_MINIMIZER.hi, LGAMMA_MINIMIZER.lo)));
  return [
    isLarge.set(f64x2.ge(ends, number(ASYMPTOTIC_FROM))),
    whole.set(f64x2.sub(f64x2.add(ends, number(ROUNDER)), number(ROUNDER))),
    t.set(f64x2.sub(ends, whole)),
    product.set(v128.select(isLarge, ends, rising)),
    logarithm.set(lnLanes(scope, product)),
    series.set(f64x2.mul(t, taylor)),
    values.set(v128.select(isLarge, stirling, bySeries)),
    errors.set(
      v128.select(
        isLarge,
        errorOf(scope, [17.25, values]),
        errorOf(scope, [12.25, series], [8.75, logarithm], [1, roundings]),
      ),
    ),
    values.set(meet(bothEnds, scope.constant(-LGAMMA_MINIMUM, Infinity))),
    choose(passesMinimum, f64x2.shuffle(number(-LGAMMA_MINIMUM), values, 0, 3), values),
  ];
});

export const GAMMA: Routine = routineOf((scope, x) => scope.call(EXP, scope.call(LGAMMA, x)));

/** Sets y = x + k for the least k that reaches `from`, and hands `finish` the sum of `term` over x + j for j < k. */
function shifted(
  scope: Scope,
  ends: Local,
  from: number,
  term: (z: Code) => Code,
  finish: (y: Local, sum: Code) => Code,
): Code {
  const steps = f64x2.max(f64x2.ceil(f64x2.sub(scope.constant(from), ends)), scope.constant(0));
  return scope.let(steps, (count) => {
    const terms = Array.from({ length: from }, (_, j) =>
      v128.and(term(f64x2.add(ends, scope.constant(j))), f64x2.gt(count, scope.constant(j))),
    );
    return scope.let(f64x2.add(ends, count), (y) =>
      finish(
        y,
        terms.reduceRight((sum, each) => f64x2.add(sum, each)),
      ),
    );
  });
}

export const DIGAMMA: Routine = unary('digamma', (scope, ends) => {
  const reciprocal = (z: Code): Code => f64x2.div(scope.constant(1), z);
  return shifted(scope, ends, ASYMPTOTIC_FROM, reciprocal, (y, steps) => {
    const series = scope.let(reciprocal(f64x2.mul(y, y)), (z) => f64x2.mul(z, polynomial(scope, DIGAMMA_SERIES, z)));
    return scope.let(f64x2.add(steps, f64x2.add(f64x2.div(scope.constant(0.5), y), series)), (sum) =>
      scope.let(lnLanes(scope, y), (logarithm) =>
        f64x2.add(flip(scope, f64x2.sub(logarithm, sum)), errorOf(scope, [9.25, logarithm], [16.25, sum])),
      ),
    );
  });
});

/** ζ(2, x) = Σ 1/(x + j)² + (1 + 1/2y + Σ B₂ₖ/y²ᵏ)/y. Only third derivatives need another n, and get it from the table. */
export function encloseZeta(scope: Scope, x: Local, n: Local, order: number): Code {
  return order === 2 ? scope.call(TRIGAMMA, x, n) : scope.scalar('zeta', x, n);
}

const TRIGAMMA: Routine = {
  parameters: 2,
  body: (scope, x, n) => {
    const one = scope.constant(1);
    const inverseSquare = (of: Code): Code => scope.let(of, (z) => f64x2.div(one, f64x2.mul(z, z)));
    const values = (ends: Local): Code =>
      shifted(scope, ends, ASYMPTOTIC_FROM + 2, inverseSquare, (y, steps) => {
        const series = scope.let(inverseSquare(y), (z) => f64x2.mul(z, polynomial(scope, BERNOULLI, z)));
        return f64x2.add(steps, f64x2.div(f64x2.add(one, f64x2.add(f64x2.div(scope.constant(0.5), y), series)), y));
      });
    // It decreases, so the lanes change places.
    return onOrdinaryEnds(scope, x, scope.scalar('zeta', x, n), (ends) =>
      widen(scope, flip(scope, scope.let(values(ends), negate)), 20 * UNIT_ROUNDOFF),
    );
  },
};
