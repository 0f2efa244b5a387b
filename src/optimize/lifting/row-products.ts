// Products of linear rows with columns (Sherali and Adams 1990), where the problem has most of the products already.
// They tie together products that their envelopes would let move one by one, as the flows of a pool.
import { neg } from '../../interval/arithmetic.ts';
import { point } from '../../interval/bounds.ts';
import { ONE } from '../../interval/constants.ts';
import type { Columns } from './columns.ts';
import { alone, type Column, combined, factorsOf, type LiftedRow, type Sum, varyingTerms } from './sums.ts';

/** The new products, and the terms of all the new rows, are at most this many. */
const MAX_NEW_PRODUCTS = 200;
const MAX_TERMS = 20_000;
/** The search for them passes over longer rows, and ends after some hundredths of a second. */
const MAX_ROW_TERMS = 100;
const MAX_LOOKS = 50_000;

/** `row` is at most 0, or is 0, and `products` are those of its columns with the factor. */
export interface RowProduct {
  readonly factor: Column;
  readonly row: Sum;
  readonly products: readonly Column[];
  readonly isEquality: boolean;
}

export function productsOfRows(rows: readonly LiftedRow[], kept: ReadonlySet<Column>, maker: Columns): RowProduct[] {
  const partners = partnersIn(kept);
  const found: RowProduct[] = [];
  const added = new Set<Column>();
  let terms = 0;
  let looks = 0;
  for (const { sum, lo, hi } of rows) {
    const own = varyingTerms(sum).map(([column]) => column);
    if (own.length < 2 || own.length > MAX_ROW_TERMS) continue;
    for (const factor of new Set(own.flatMap((column) => partners.get(column) ?? []))) {
      looks += own.length;
      if (terms > MAX_TERMS || looks > MAX_LOOKS) return found;
      const missing = own.filter((column) => !kept.has(maker.knownProduct(column, factor) as Column));
      const isEquality = lo === hi;
      if (missing.length > (isEquality ? own.length / 2 : own.length / 4)) continue;
      if (missing.some((column) => factorsOf(column).length > 1)) continue;
      if (missing.length > 0 && added.size > MAX_NEW_PRODUCTS) continue;
      for (const column of missing) added.add(maker.product(column, factor));
      const sides = [combined([ONE, sum], [point(-hi), alone(maker.one)])];
      if (!isEquality && lo > -Infinity) sides.push(combined([neg(ONE), sum], [point(lo), alone(maker.one)]));
      for (const row of sides)
        found.push({
          factor,
          row,
          products: [...row.keys()].map((column) => maker.product(column, factor)),
          isEquality,
        });
      terms += own.length;
    }
  }
  return found;
}

/** For each column, those that the problem multiplies it by. */
function partnersIn(kept: ReadonlySet<Column>): Map<Column, Column[]> {
  const partners = new Map<Column, Column[]>();
  const note = (x: Column, y: Column): void => {
    if (!partners.get(x)?.push(y)) partners.set(x, [y]);
  };
  for (const column of kept) {
    const pair = factorsOf(column).length === 2 ? factorsOf(column) : column.kind === 'product' ? column.operands : [];
    if (pair.length < 2) continue;
    note(pair[0], pair[1]);
    note(pair[1], pair[0]);
  }
  return partners;
}
