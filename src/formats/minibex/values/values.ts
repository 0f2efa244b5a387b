import type { Node } from '../../../model/graph.ts';

/** `[lower, upper]`, with constant ends. A missing end is infinite. */
export interface Range {
  readonly kind: 'range';
  readonly lower?: Node;
  readonly upper?: Node;
}

/** `oo` or `-oo`. It may only end a range. */
export interface Infinite {
  readonly kind: 'infinite';
  readonly negative: boolean;
}

export type Scalar = Node | Range | Infinite;

/** At least two entries, row by row. A vector is a matrix of one row or one column. */
export interface Matrix {
  readonly kind: 'matrix';
  readonly rows: number;
  readonly columns: number;
  readonly entries: readonly Scalar[];
}

export type Value = Scalar | Matrix;

export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

export function isMatrix(value: Value): value is Matrix {
  return typeof value === 'object' && value.kind === 'matrix';
}

export function isRange(value: Value): value is Range {
  return typeof value === 'object' && value.kind === 'range';
}

export function isInfinite(value: Value): value is Infinite {
  return typeof value === 'object' && value.kind === 'infinite';
}

/** Any value as a table, so that a scalar needs no case of its own. */
export function asMatrix(value: Value): Matrix {
  return isMatrix(value) ? value : { kind: 'matrix', rows: 1, columns: 1, entries: [value] };
}

export function entryAt(matrix: Matrix, row: number, column: number): Scalar {
  return matrix.entries[row * matrix.columns + column];
}

export function sameShape(a: Shape, b: Shape): boolean {
  return a.rows === b.rows && a.columns === b.columns;
}

export function describeShape({ rows, columns }: Shape): string {
  if (columns === 1) return rows === 1 ? 'a number' : `a column of ${rows}`;
  return rows === 1 ? `a row of ${columns}` : `a ${rows}×${columns} matrix`;
}
