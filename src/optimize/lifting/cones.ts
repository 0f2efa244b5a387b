// Norms, and rows that bound a sum of squares by a product, are convex although their terms are not. Divided by one factor
// of that product, each square is a convex term of its own (Vielma, Dunning, Huchette and Lubin 2017).
import { type Bounds, contains } from '../../interval/bounds.ts';
import type { Columns } from './columns.ts';
import { addTerm, type Column, factorsOf, type Sum } from './sums.ts';

/** Σ weight·base², with positive weights. */
export type Squares = readonly (readonly [base: Column, weight: Bounds])[];

/** For a divisor that is not negative, and is 0 only where every base is. */
export function dividedSquares(squares: Squares, divisor: Column, maker: Columns): Map<Column, Bounds> {
  const sum = new Map<Column, Bounds>();
  for (const [base, weight] of squares) addTerm(sum, maker.squareOver(base, divisor), weight);
  return sum;
}

/** From Σ cᵢ·uᵢ² − d·y·z ≤ 0, with y and z not negative, follows Σ cᵢ·uᵢ²/z − d·y ≤ 0. */
export function dividedCone(row: Sum, maker: Columns): Sum | undefined {
  const squares: [Column, Bounds][] = [];
  const bounds: [Column, Bounds][] = [];
  for (const [column, weight] of row) {
    const [base = maker.one, other = base, ...more] = factorsOf(column);
    const isSquare = column === maker.one || (factorsOf(column).length === 2 && other === base && more.length === 0);
    if (isSquare && weight.lo > 0) squares.push([base, weight]);
    else bounds.push([column, weight]);
  }
  if (bounds.length !== 1 || squares.every(([base]) => base === maker.one)) return undefined;
  const [[product, weight]] = bounds;
  const factors = factorsOf(product);
  if (factors.length !== 2 || !(weight.hi < 0) || factors.some(({ range }) => range.lo < 0)) return undefined;
  // A divisor that cannot vanish keeps the cuts moderate.
  const [divisor, other] = contains(factors[0].range, 0) ? factors.toReversed() : factors;
  const divided = dividedSquares(squares, divisor, maker);
  addTerm(divided, other, weight);
  return divided;
}
