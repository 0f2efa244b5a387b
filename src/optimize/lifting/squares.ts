// A convex quadratic form as a sum of squares of linear forms. Tangents then hold it from below, where the envelopes of
// its products would not. The factors come from floating-point arithmetic, and what they leave over is enclosed.
import { mul, sub } from '../../interval/arithmetic.ts';
import { type Bounds, point } from '../../interval/bounds.ts';
import { ZERO } from '../../interval/constants.ts';
import { addUp } from '../../interval/rounding.ts';
import { DisjointSets } from '../../numerics/arithmetic/disjoint-sets.ts';
import type { Columns } from './columns.ts';
import { addTerm, alone, type Column, combined, factorsOf, type Sum } from './sums.ts';

/** The factors are dense, and to check them takes the cube of this. */
const MAX_ORDER = 120;
/** Beside a diagonal of 1, what is left of a form after its last pivot must be no more than this. */
const NEGLIGIBLE = 1e-11;
/** The share of the diagonal that is set apart for integers is found to so many bits, and is a little less than it could be. */
const SHARE_BITS = 10;
/** With more squares than this for each variable a sum is factored afresh, unless that takes more products than the next. */
const SQUARES_PER_VARIABLE = 2;
const MAX_PRODUCTS = 200_000;
const HALF = point(0.5);

type Matrix = readonly (readonly number[])[];

/** A sum that is equal at each point, for some coefficients in its enclosures. Undefined if it has no convex block. */
export function withSquares(written: Sum, columns: Columns): Sum | undefined {
  const sum = withFewerSquares(written, columns);
  const blocks = new DisjointSets(columns.size);
  const quadratic = [...sum.keys()].filter((column) => factorsOf(column).length === 2);
  for (const [x, y] of quadratic.map(factorsOf)) blocks.unite(x.id, y.id);
  const groups = new Map<number, Column[]>();
  for (const column of quadratic) {
    const block = blocks.find(factorsOf(column)[0].id);
    if (!groups.get(block)?.push(column)) groups.set(block, [column]);
  }
  const result = new Map(sum);
  let isChanged = false;
  for (const products of groups.values()) {
    const squares = products.length > 1 ? squaresOf(products, sum, columns) : undefined;
    if (!squares) continue;
    for (const product of products) result.delete(product);
    for (const [column, coefficient] of squares) addTerm(result, column, coefficient);
    isChanged = true;
  }
  return isChanged ? result : undefined;
}

/** A fit of many data by few parameters has more squares than it needs. Multiplied out, it is factored into fewer. */
function withFewerSquares(sum: Sum, columns: Columns): Sum {
  const bases = new Map<Column, Sum>();
  for (const column of sum.keys()) {
    const [base, ...others] = factorsOf(column);
    if (base?.kind === 'sum' && others.length === 1 && others[0] === base) bases.set(column, base.sum);
  }
  const inner = new Set([...bases.values()].flatMap((base) => [...base.keys()]));
  const isLinear = [...inner].every((column) => column.kind === 'variable' || column === columns.one);
  if (!isLinear || bases.size <= SQUARES_PER_VARIABLE * inner.size || bases.size * inner.size ** 2 > MAX_PRODUCTS)
    return sum;
  const parts = [...sum].map(([column, weight]) => {
    const base = bases.get(column);
    return [weight, base ? columns.expandedProduct(base, base) : alone(column)] as const;
  });
  return combined(...parts);
}

function squaresOf(products: readonly Column[], sum: Sum, columns: Columns): Sum | undefined {
  const bases = [...new Set(products.flatMap(factorsOf))];
  if (bases.length > MAX_ORDER) return undefined;
  const form = bases.map(() => bases.map(() => ZERO));
  for (const product of products) {
    const [i, j] = factorsOf(product).map((factor) => bases.indexOf(factor));
    form[i][j] = i === j ? (sum.get(product) as Bounds) : mul(HALF, sum.get(product) as Bounds);
    form[j][i] = form[i][j];
  }
  const factors = factorsBesideDiagonal(
    form.map((row) => row.map(({ lo }) => lo)),
    bases.map(({ isIntegral }) => isIntegral),
  );
  if (!factors) return undefined;
  const squares = new Map<Column, Bounds>();
  for (const factor of factors) {
    const support = [...factor.keys()].filter((i) => factor[i] !== 0);
    if (support.length === 1) continue;
    const linear = columns.sum(new Map(support.map((i) => [bases[i], point(factor[i])])));
    addTerm(squares, columns.product(linear, linear), point(1));
    for (const i of support)
      for (const j of support) if (j <= i) form[i][j] = sub(form[i][j], mul(point(factor[i]), point(factor[j])));
  }
  // What is left off the diagonal moves onto it, since |2·x·y| ≤ x² + y².
  for (const [i, base] of bases.entries()) {
    let slack = 0;
    for (let j = 0; j < bases.length; j++) {
      const { lo, hi } = form[Math.max(i, j)][Math.min(i, j)];
      if (j !== i) slack = addUp(slack, Math.max(-lo, hi));
    }
    addTerm(squares, columns.product(base, base), sub(form[i][i], { lo: -slack, hi: slack }));
  }
  return squares;
}

/** The square of an integer has a tighter hull than its parabola, so as much of the diagonal as can be is left to those. */
function factorsBesideDiagonal(form: Matrix, isIntegral: readonly boolean[]): number[][] | undefined {
  const without = (share: number): Matrix =>
    form.map((row, i) => row.map((entry, j) => (i === j && isIntegral[i] ? (1 - share) * entry : entry)));
  let factors = choleskyFactors(form);
  for (let bit = 1, share = 0; factors && bit <= SHARE_BITS && isIntegral.includes(true); bit++) {
    const fewer = choleskyFactors(without(share + 2 ** -bit));
    if (!fewer) continue;
    factors = fewer;
    share += 2 ** -bit;
  }
  return factors;
}

/** Vectors l with Σ l·lᵀ nearly the form, by diagonal pivoting. Undefined if it is not semidefinite. */
function choleskyFactors(form: Matrix): number[][] | undefined {
  const rest = form.map((row) => [...row]);
  const scales = form.map((row, i) => Math.sqrt(row[i]));
  if (!scales.every((scale) => scale > 0 && scale < Infinity)) return undefined;
  const share = (i: number, j: number): number => rest[i][j] / (scales[i] * scales[j]);
  const open = new Set(form.keys());
  const factors: number[][] = [];
  while (open.size > 0) {
    const pivot = [...open].reduce((a, b) => (share(b, b) > share(a, a) ? b : a));
    if (share(pivot, pivot) > NEGLIGIBLE) {
      const root = Math.sqrt(rest[pivot][pivot]);
      const factor = rest[pivot].map((entry, j) => (open.has(j) ? entry / root : 0));
      for (const i of open) for (const j of open) rest[i][j] -= factor[i] * factor[j];
      factors.push(factor);
    } else if ([...open].some((j) => !(Math.abs(share(pivot, j)) <= NEGLIGIBLE))) return undefined;
    open.delete(pivot);
  }
  return factors;
}
