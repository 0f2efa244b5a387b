// erf and the gamma family of a ball, by other methods than the product's. A series' remainder goes into the radius.
import {
  add,
  compare,
  div,
  integer,
  isZero,
  magnitude,
  mul,
  neg,
  order,
  precision,
  type Real,
  sign,
  sqrt,
  sub,
  toDouble,
  UNDEFINED,
} from './real.ts';
import { exp, ln, pi } from './transcendental.ts';

const [ONE, TWO] = [1, 2].map(integer);
/** With so many terms from here on, the asymptotic series of the gamma family give some 170 bits. */
const ASYMPTOTIC_FROM = 32;
const TERMS = 24;

/** x, give or take the size of `remainder`. */
function withRemainder(x: Real, { mid, radius, exponent }: Real): Real {
  return add(x, { mid: 0n, radius: magnitude(mid) + radius, exponent });
}

/** e^(−x²)/√π */
export function gaussian(x: Real): Real {
  return div(exp(neg(mul(x, x))), sqrt(pi()));
}

/** Whether the asymptotic series of erfc reaches the working precision. Its least term is about e^(−x²). */
const isFar = (x: Real): boolean => toDouble(x) ** 2 > 0.75 * precision();

/** erf x = 2·gaussian(x)·Σ x·(2x²)ⁿ/(2n + 1)!!. Once n > 2x², what follows a term is less than it. */
export function erf(x: Real): Real {
  if (isZero(x)) return x;
  if (x.mid < 0n) return neg(erf(neg(x)));
  if (isFar(x)) return sub(ONE, erfc(x));
  const ratio = mul(TWO, mul(x, x));
  let [sum, term] = [x, x];
  for (let n = 1; n <= toDouble(ratio) + 1 || order(term) > order(sum) - precision(); n++) {
    term = div(mul(term, ratio), integer(2 * n + 1));
    sum = add(sum, term);
  }
  return mul(mul(TWO, gaussian(x)), withRemainder(sum, term));
}

/** Far out, erfc x = (gaussian(x)/x)·Σ (2n − 1)!!/(−2x²)ⁿ, which errs by less than its last term. */
export function erfc(x: Real): Real {
  if (x.mid < 0n || !isFar(x)) return sub(ONE, erf(x));
  const [factor, ratio] = [div(gaussian(x), x), neg(mul(TWO, mul(x, x)))];
  let [sum, term] = [ONE, ONE];
  for (let n = 1; n < toDouble(x) ** 2 && order(term) > -precision(); n++) {
    term = div(mul(term, integer(2 * n - 1)), ratio);
    sum = add(sum, term);
  }
  return mul(factor, withRemainder(sum, term));
}

/** B₂, B₄, … as fractions, from the tangent numbers (Knuth and Buckholtz 1967). */
const BERNOULLI: [bigint, bigint][] = (() => {
  const tangents = [1n];
  for (let k = 1; k < TERMS; k++) tangents.push(BigInt(k) * tangents[k - 1]);
  for (let k = 1; k < TERMS; k++) {
    for (let j = k; j < TERMS; j++) tangents[j] = BigInt(j - k) * tangents[j - 1] + BigInt(j - k + 2) * tangents[j];
  }
  return tangents.map((tangent, i) => {
    const power = 4n ** BigInt(i + 1);
    return [BigInt(i % 2 === 0 ? 2 : -2) * BigInt(i + 1) * tangent, power * (power - 1n)];
  });
})();

/** Σ B₂ₖ·weight(2k)/y²ᵏ. Each series of this form here errs by less than its last term. */
function asymptotic(y: Real, weight: (twiceK: bigint) => [bigint, bigint]): Real {
  const step = div(ONE, mul(y, y));
  let [sum, power, term] = [integer(0), ONE, ONE];
  for (const [i, [numerator, denominator]] of BERNOULLI.entries()) {
    const [above, below] = weight(BigInt(2 * i + 2));
    power = mul(power, step);
    term = div(mul(power, integer(numerator * above)), integer(denominator * below));
    sum = add(sum, term);
  }
  return withRemainder(sum, term);
}

/** x, x + 1, … up to y, the first that is large enough. */
function ladder(x: Real): { steps: Real[]; y: Real } {
  if (sign(x) <= 0) throw UNDEFINED;
  const steps = Array.from({ length: Math.max(Math.ceil(ASYMPTOTIC_FROM - toDouble(x)), 0) }, (_, k) =>
    add(x, integer(k)),
  );
  return { steps, y: add(x, integer(steps.length)) };
}

/** (x − 1)!, if x is a small whole number: a ball around a double could never be told from it. */
function factorialBefore(x: Real): Real | undefined {
  const n = toDouble(x);
  if (x.radius > 0n || !Number.isInteger(n) || n < 1 || n > ASYMPTOTIC_FROM || compare(x, n) !== 0) return undefined;
  return Array.from({ length: n - 1 }, (_, k) => integer(k + 1)).reduce(mul, ONE);
}

export function gamma(x: Real): Real {
  return factorialBefore(x) ?? exp(lgamma(x));
}

export function lgamma(x: Real): Real {
  const exact = factorialBefore(x);
  if (exact) return ln(exact);
  const { steps, y } = ladder(x);
  const head = add(sub(mul(y, ln(y)), y), div(ln(div(mul(TWO, pi()), y)), TWO));
  return sub(
    add(
      head,
      mul(
        y,
        asymptotic(y, (m) => [1n, m * (m - 1n)]),
      ),
    ),
    ln(steps.reduce(mul, ONE)),
  );
}

export function digamma(x: Real): Real {
  const { steps, y } = ladder(x);
  const atY = sub(
    sub(ln(y), div(ONE, mul(TWO, y))),
    asymptotic(y, (m) => [1n, m]),
  );
  return steps.reduce((rest, step) => sub(rest, div(ONE, step)), atY);
}

/** Σ (x + k)⁻ⁿ */
export function zeta(x: Real, n: number): Real {
  const { steps, y } = ladder(x);
  const inversePower = (base: Real, exponent: number): Real => div(ONE, new Array(exponent).fill(base).reduce(mul));
  // n·(n + 1)⋯(n + m − 2)/m!
  const weight = (m: bigint): [bigint, bigint] => {
    let [above, below] = [1n, m];
    for (let j = 1n; j < m; j++) [above, below] = [above * (BigInt(n) + j - 1n), below * j];
    return [above, below];
  };
  const bracket = add(add(div(ONE, integer(n - 1)), div(ONE, mul(TWO, y))), asymptotic(y, weight));
  return steps.reduce((sum, step) => add(sum, inversePower(step, n)), mul(inversePower(y, n - 1), bracket));
}
