/** The model's equations as nodes of its graph, at one row of the data or at any. */

import { signedDecimal } from '../../formats/common/decimals.ts';
import type { Data } from '../../formats/csv/numbers.ts';
import { Scope } from '../../formats/minibex/scope.ts';
import { quoted } from '../../formats/text/source-text.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { rowError } from './data.ts';
import type { Model } from './equations.ts';

export interface Observation {
  readonly left: Node;
  readonly right: Node;
  readonly weight: Node;
}

/** One observation for each equation, where `cellOf` gives the node that a column's name stands for. */
export function observe(model: Model, data: Data, cellOf: (column: number) => Node): Observation[] {
  const { builder, definitions, equations } = model;
  const { context } = builder;
  const scope = new Scope(builder.scope);
  context.source = model.source;
  for (const [k, { name }] of data.columns.entries()) scope.declare(context, { name, at: 0 }, { value: cellOf(k) });
  for (const { name, value } of definitions) scope.declare(context, name, { value: builder.formula(value, scope) });
  return equations.map((equation) => {
    context.source = model.source;
    // The residual, its square, the weight and the sum.
    context.spend(4, 0);
    const [left, right] = [builder.formula(equation.left, scope), builder.formula(equation.right, scope)];
    if (!equation.weight) return { left, right, weight: context.graph.number(1) };
    context.source = equation.weight.source;
    return { left, right, weight: builder.formula(equation.weight.expression, scope) };
  });
}

/** A cell as the real number that it spells. */
export function cellNode(graph: Graph, data: Data, column: number, row: number): Node {
  const { name, cells } = data.columns[column];
  const value = signedDecimal(graph, cells[row]);
  if (value === undefined) throw rowError(data, row, `column ${quoted(name)} holds no number`);
  return value;
}

/** Whether a row counts, given its weight as a constant. Anything else is refused. */
export function hasWeight(graph: Graph, weight: Node, data: Data, row: number): boolean {
  const bounds = graph.boundsOf(weight);
  if (!bounds) throw rowError(data, row, 'the weight is undefined here, or depends on a parameter');
  if (bounds.lo < 0) throw rowError(data, row, 'the weight is negative');
  return bounds.hi > 0;
}
