import { type Rational, reduce } from '../interval/rational.ts';
import type { OperatorName } from './operators/operator.ts';

/** Past this size a fraction costs more than its exactness is worth, and an enclosure takes over. */
const MAX_TERM: bigint = 1n << 1024n;
const MAX_EXPONENT = 64n;

/** A number as a fraction, or as a fraction times π, where it is known to be one. */
export interface Exactly {
  readonly exact?: Rational;
  readonly timesPi?: Rational;
}

/** The fraction q for which the result is q·π; or undefined. */
export function foldTimesPi(name: OperatorName, x: Exactly, y: Exactly): Rational | undefined {
  if (name === 'mul' && x.exact && y.timesPi) return foldExactly(name, x.exact, y.timesPi);
  if (name === 'mul' || name === 'div') return x.timesPi && y.exact && foldExactly(name, x.timesPi, y.exact);
  const isLinear = name === 'add' || name === 'sub' || name === 'neg';
  return isLinear && x.timesPi && y.timesPi ? foldExactly(name, x.timesPi, y.timesPi) : undefined;
}

export function ratioOfMultiplesOfPi(name: OperatorName, x: Exactly, y: Exactly): Rational | undefined {
  return name === 'div' && x.timesPi && y.timesPi ? foldExactly(name, x.timesPi, y.timesPi) : undefined;
}

/** The exact result of an operator on fractions, so that `0.1*10` is 1 and `x^(6/3)` a square; or undefined. */
export function foldExactly(name: OperatorName, x: Rational, y: Rational): Rational | undefined {
  const terms = unreduced(name, x, y);
  if (!terms || terms[1] === 0n || terms.some((term) => term > MAX_TERM || -term > MAX_TERM)) return undefined;
  return reduce(terms[0], terms[1]);
}

function unreduced(name: OperatorName, x: Rational, y: Rational): [bigint, bigint] | undefined {
  const { numerator: a, denominator: b } = x;
  const { numerator: c, denominator: d } = y;
  switch (name) {
    case 'add':
      return [a * d + c * b, b * d];
    case 'sub':
      return [a * d - c * b, b * d];
    case 'mul':
      return [a * c, b * d];
    case 'div':
      return [a * d, b * c];
    case 'neg':
      return [-a, b];
    case 'abs':
      return [a < 0n ? -a : a, b];
    case 'sqr':
      return [a * a, b * b];
    case 'comparison':
      return [a * d < c * b ? 1n : 0n, 1n];
    case 'powInt':
      if (c > MAX_EXPONENT || -c > MAX_EXPONENT) return undefined;
      return c < 0n ? [b ** -c, a ** -c] : [a ** c, b ** c];
    default:
      return undefined;
  }
}
