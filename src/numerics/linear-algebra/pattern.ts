// Where a sparse square matrix has entries, and the reverse Cuthill–McKee order of its columns (Ibraev 3.9).
import type { Core } from '../../kernel/core/core.ts';
import type { SparsePattern } from './sparse-pattern.core.ts';

/** Entry k lies in `rows[k]` and `columns[k]`. Values are kept apart, in the same order. */
export interface Pattern {
  readonly n: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

export function patternIn(core: Core, { n, rows, columns }: Pattern): SparsePattern {
  return core.create<typeof SparsePattern>('SparsePattern', n, core.integers(rows), core.integers(columns));
}

/** The entries of each row, or of each column. */
function entriesBy(lines: Int32Array, n: number): number[][] {
  const entries: number[][] = Array.from({ length: n }, () => []);
  for (const [k, line] of lines.entries()) entries[line].push(k);
  return entries;
}

/** An order in which related columns are near each other, so that elimination fills in few entries. */
export function reverseCuthillMcKee(pattern: Pattern): Int32Array {
  const neighboursOf = adjacencyOf(pattern);
  const degrees = Array.from({ length: pattern.n }, (_, column) => neighboursOf(column).length);
  const byDegree = (a: number, b: number): number => degrees[a] - degrees[b] || a - b;

  const breadthFirst = (start: number): number[] => {
    const reached = new Set([start]);
    for (const column of reached) for (const next of neighboursOf(column).sort(byDegree)) reached.add(next);
    return [...reached];
  };

  const order = new Set<number>();
  for (const column of [...degrees.keys()].sort(byDegree)) {
    if (order.has(column)) continue;
    // The last column that one sweep reaches lies at the rim, from where the levels are narrowest.
    for (const next of breadthFirst(breadthFirst(column).at(-1) as number)) order.add(next);
  }
  return Int32Array.from(order).reverse();
}

/**
 * With a full diagonal, equation i belongs to variable i, and the graph is that of A + Aᵀ. Otherwise the order of the
 * equations says nothing, and two variables are related if they share one.
 */
function adjacencyOf({ n, rows, columns }: Pattern): (column: number) => number[] {
  const inRow = entriesBy(rows, n).map((entries) => entries.map((k) => columns[k]));
  const inColumn = entriesBy(columns, n).map((entries) => entries.map((k) => rows[k]));
  if (inRow.every((row, i) => row.includes(i))) return (j) => [...new Set(inRow[j].concat(inColumn[j]))];
  return (j) => [...new Set(inColumn[j].flatMap((i) => inRow[i]))];
}
