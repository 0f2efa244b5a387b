// Formulas as linear combinations of columns. A coefficient is an enclosure of one real number.
import { add, mul } from '../../interval/arithmetic.ts';
import type { Bounds } from '../../interval/bounds.ts';
import { ONE, ZERO } from '../../interval/constants.ts';
import type { Node } from '../../model/graph.ts';
import type { OperatorName } from '../../model/operators/operator.ts';

/** An operator with one varying operand. Its other, if it has two, is that constant node. */
export interface Curve {
  readonly name: OperatorName;
  readonly first?: Node;
  readonly second?: Node;
}

export type Definition =
  | { readonly kind: 'variable'; readonly index: number }
  | { readonly kind: 'sum'; readonly sum: Sum }
  | { readonly kind: 'curve'; readonly curve: Curve; readonly argument: Column }
  /** Its factors are no products, and are in order. The number 1 is the product of none. */
  | { readonly kind: 'product'; readonly factors: readonly Column[]; readonly operands: readonly Column[] }
  /** x²/y, for a y that is not negative. Where y is 0 so is x, and the column. */
  | { readonly kind: 'squareOver'; readonly operands: readonly [x: Column, y: Column] }
  | { readonly kind: 'opaque'; readonly operands: readonly Column[] };

/** A function of the variables, which has a value at every feasible point. */
export type Column = Definition & {
  readonly id: number;
  /** Encloses it at every feasible point. */
  readonly range: Bounds;
  readonly isIntegral: boolean;
  /** A node that is a multiple of it, so that propagation narrows it. */
  multiple?: { readonly node: Node; readonly factor: Bounds };
};

export type Sum = ReadonlyMap<Column, Bounds>;

/** lo ≤ sum ≤ hi */
export interface LiftedRow extends Bounds {
  readonly sum: Sum;
  /** The column of which the row is the definition, less that column's sum. */
  readonly defines?: Column;
}

export const alone = (column: Column): Sum => new Map([[column, ONE]]);

export const isExactly = ({ lo, hi }: Bounds, x: number): boolean => lo === x && hi === x;

export function addTerm(sum: Map<Column, Bounds>, column: Column, coefficient: Bounds): void {
  const total = add(sum.get(column) ?? ZERO, coefficient);
  if (isExactly(total, 0)) sum.delete(column);
  else sum.set(column, total);
}

export function combined(...parts: readonly (readonly [factor: Bounds, sum: Sum])[]): Sum {
  const total = new Map<Column, Bounds>();
  for (const [factor, sum] of parts) {
    for (const [column, coefficient] of sum) addTerm(total, column, mul(factor, coefficient));
  }
  return total;
}

export function rangeOf(sum: Sum): Bounds {
  let range = ZERO;
  for (const [column, coefficient] of sum) range = add(range, mul(coefficient, column.range));
  return range;
}

export function factorsOf(column: Column): readonly Column[] {
  return column.kind === 'product' ? column.factors : [column];
}

export function isBinary({ isIntegral, range }: Column): boolean {
  return isIntegral && range.lo >= 0 && range.hi <= 1;
}

/** The terms that are not constant. */
export function varyingTerms(sum: Sum): [Column, Bounds][] {
  return [...sum].filter(([column]) => factorsOf(column).length > 0);
}
