import type { Application, Expression } from './syntax.ts';
import type { Context } from './values/context.ts';
import { asMatrix, describeShape, entryAt, isMatrix, type Value } from './values/values.ts';

/** The first of some rows or columns, counted from 0, and how many they are. */
type Span = readonly [first: number, count: number];

/** `x(i)`, `M(i, :)`, `x(2:4)`, `x[0]`. A single index picks entries of a vector, or rows of a matrix. */
export function select(context: Context, value: Value, index: Application, evaluate: (e: Expression) => Value): Value {
  const table = asMatrix(value);
  const { items, firstIndex } = index;
  const misplaced = (at: number, message: string): Error =>
    context.shapeError(at, isMatrix(value) ? message : "a number takes no index; write a product with '*'");
  if (items.length > 2) throw misplaced(items[2].at, 'expected at most two indices');

  const position = (item: Expression, size: number): number => {
    const given = evaluate(item);
    if (!isMatrix(value) && given !== context.graph.number(firstIndex)) throw misplaced(item.at, '');
    const i = context.integer(given, item.at);
    if (i >= firstIndex && i < size + firstIndex) return i - firstIndex;
    const counting = firstIndex === 1 ? 'parentheses count from 1' : 'square brackets count from 0';
    throw misplaced(item.at, `index ${i} is outside ${describeShape(table)} (${counting})`);
  };
  const span = (item: Application['items'][number] | undefined, size: number): Span => {
    if (item && item.kind !== 'slice') return [position(item, size), 1];
    if (!item?.ends) return [0, size];
    const [first, last] = item.ends.map((end) => position(end, size));
    if (last < first) throw context.error(item.at, 'this slice is empty');
    return [first, last - first + 1];
  };

  const alongRow = items.length === 1 && table.rows === 1;
  const [top, rows] = span(alongRow ? undefined : items[0], table.rows);
  const [left, columns] = span(items[alongRow ? 0 : 1], table.columns);
  return context.tabulate({ rows, columns }, index.at, (row, column) => entryAt(table, top + row, left + column));
}
