import type { Node } from '../../../model/graph.ts';
import type { Context } from './context.ts';
import {
  asMatrix,
  describeShape,
  entryAt,
  isInfinite,
  isMatrix,
  isRange,
  type Matrix,
  type Scalar,
  type Shape,
  sameShape,
  type Value,
} from './values.ts';

export function negate(context: Context, value: Value, at: number): Value {
  const opposite = (x: Scalar): Scalar => {
    if (isInfinite(x)) return { kind: 'infinite', negative: !x.negative };
    if (!isRange(x)) return context.apply('neg', x);
    const [lower, upper] = [x.upper, x.lower].map((end) => (end === undefined ? end : context.apply('neg', end)));
    return { kind: 'range', lower, upper };
  };
  if (!isMatrix(value)) return opposite(value);
  return context.tabulate(value, at, (row, column) => opposite(entryAt(value, row, column)));
}

export function add(context: Context, name: 'add' | 'sub', x: Value, y: Value, at: number): Value {
  if (!isMatrix(x) && !isMatrix(y)) return context.apply(name, context.node(x, at), context.node(y, at));
  const [a, b] = [asMatrix(x), asMatrix(y)];
  if (!sameShape(a, b)) throw mismatch(context, name === 'add' ? 'add' : 'subtract', a, b, at);
  return entrywise(context, name, a, b, at);
}

/** A balanced sum of values of one shape. */
export function addAll(context: Context, terms: readonly Value[], at: number): Value {
  if (!terms.some(isMatrix)) return context.sum(terms.map((term) => context.node(term, at)));
  const tables = terms.map(asMatrix);
  const odd = tables.find((table) => !sameShape(table, tables[0]));
  if (odd) throw mismatch(context, 'add', tables[0], odd, at);
  context.spend(tables.length * tables[0].entries.length, at);
  return context.tabulate(tables[0], at, (row, column) =>
    context.sum(tables.map((table) => context.node(entryAt(table, row, column), at))),
  );
}

export function multiply(context: Context, x: Value, y: Value, at: number): Value {
  if (!isMatrix(x) && !isMatrix(y)) return context.apply('mul', context.node(x, at), context.node(y, at));
  const [a, b] = [asMatrix(x), asMatrix(y)];
  if (!isMatrix(x) || !isMatrix(y)) return entrywise(context, 'mul', a, b, at);
  if (a.columns !== b.rows) throw mismatch(context, 'multiply', a, b, at);
  context.spend(2 * a.rows * a.columns * b.columns, at);
  return context.tabulate({ rows: a.rows, columns: b.columns }, at, (row, column) => {
    const product = (k: number): Node =>
      context.apply('mul', context.node(entryAt(a, row, k), at), context.node(entryAt(b, k, column), at));
    return context.sum(Array.from({ length: a.columns }, (_, k) => product(k)));
  });
}

export function divide(context: Context, x: Value, y: Value, at: number): Value {
  const divisor = context.node(y, at);
  if (!isMatrix(x)) return context.apply('div', context.node(x, at), divisor);
  return entrywise(context, 'div', x, asMatrix(divisor), at);
}

export function transpose(context: Context, value: Value, at: number): Value {
  const table = asMatrix(value);
  return context.tabulate({ rows: table.columns, columns: table.rows }, at, (row, column) =>
    entryAt(table, column, row),
  );
}

/** Blocks one above the other, or side by side. */
export function concatenate(context: Context, kind: 'row' | 'column', blocks: readonly Value[], at: number): Value {
  const tables = blocks.map((block) => asMatrix(kind === 'row' ? transpose(context, block, at) : block));
  const { columns } = tables[0];
  const odd = tables.findIndex((table) => table.columns !== columns);
  if (odd >= 0) throw mismatch(context, 'join', asMatrix(blocks[0]), asMatrix(blocks[odd]), at);
  const rows = tables.reduce((total, table) => total + table.rows, 0);
  context.foresee(rows * columns, at);
  const stack: Matrix = { kind: 'matrix', rows, columns, entries: tables.flatMap((table) => table.entries) };
  if (kind === 'row') return transpose(context, stack, at);
  return context.tabulate(stack, at, (row, column) => entryAt(stack, row, column));
}

/** A number on either side meets every entry of the other. */
function entrywise(context: Context, name: 'add' | 'sub' | 'mul' | 'div', a: Matrix, b: Matrix, at: number): Value {
  const operand = (table: Matrix, row: number, column: number): Node =>
    context.node(table.entries.length === 1 ? table.entries[0] : entryAt(table, row, column), at);
  return context.tabulate(a.entries.length === 1 ? b : a, at, (row, column) =>
    context.apply(name, operand(a, row, column), operand(b, row, column)),
  );
}

export function mismatch(context: Context, verb: string, a: Shape, b: Shape, at: number): Error {
  return context.shapeError(at, `cannot ${verb} ${describeShape(a)} and ${describeShape(b)}`);
}
