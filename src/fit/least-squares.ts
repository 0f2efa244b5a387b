import { signedDecimal } from '../formats/common/decimals.ts';
import { Scope } from '../formats/minibex/scope.ts';
import { quoted } from '../formats/text/source-text.ts';
import type { Node } from '../model/graph.ts';
import { InputError } from '../model/input-error.ts';
import type { Problem } from '../model/problem.ts';
import { type Model, type ModelText, parseModel } from './model.ts';

export interface Column {
  /** As the model spells it. */
  readonly name: string;
  /** As the data spell it. */
  readonly heading?: string;
  /** Each is a decimal. */
  readonly cells: readonly string[];
}

/** The columns that a model uses. */
export interface Data {
  readonly name: string;
  readonly columns: readonly Column[];
  /** What messages call each row: its number in the file. */
  readonly rowNumbers: readonly number[];
}

export interface FitSource extends ModelText, Data {
  readonly format: 'fit';
}

/** The model's equation at one row of the data. */
export interface Observation {
  /** The row's index among the cells. */
  readonly index: number;
  readonly left: Node;
  readonly right: Node;
  readonly weight: Node;
}

export interface LeastSquares {
  readonly problem: Problem;
  /** All but those of weight 0. */
  readonly observations: readonly Observation[];
}

/** Minimize Σ weight · (left − right)² over the rows. */
export function leastSquares(source: FitSource): LeastSquares {
  const model = parseModel(source);
  const { context } = model.builder;
  const { graph } = context;
  const observations: Observation[] = [];
  for (const index of source.rowNumbers.keys()) {
    const before = context.steps;
    const observation = observe(model, source, index);
    if (observation) observations.push(observation);
    context.foresee((context.steps - before) * (source.rowNumbers.length - index - 1), 0);
  }
  if (observations.length === 0) throw new InputError(`${source.name}: no row has a weight above 0`);
  const squares = observations.map(({ left, right, weight }) =>
    graph.apply('mul', weight, graph.apply('sqr', graph.apply('sub', left, right))),
  );
  return { problem: model.builder.finish(source.name, { sense: 'minimize', body: graph.sum(squares) }), observations };
}

export function rowError(data: Data, index: number, message: string): InputError {
  return new InputError(`${data.name}: row ${data.rowNumbers[index]}: ${message}`);
}

function observe(model: Model, data: Data, index: number): Observation | undefined {
  const { builder, definitions } = model;
  const { context } = builder;
  const scope = new Scope(builder.scope);
  context.source = model.source;
  for (const { name, cells } of data.columns) {
    const value = signedDecimal(context.graph, cells[index]);
    if (value === undefined) throw rowError(data, index, `column ${quoted(name)} holds no number`);
    scope.declare(context, { name, at: 0 }, { value });
  }
  for (const { name, value } of definitions) scope.declare(context, name, { value: builder.formula(value, scope) });
  // The residual, its square, the weight and the sum.
  context.spend(4, 0);
  const [left, right] = [builder.formula(model.left, scope), builder.formula(model.right, scope)];
  if (!model.weight) return { index, left, right, weight: context.graph.number(1) };

  context.source = model.weight.source;
  const weight = builder.formula(model.weight.expression, scope);
  const bounds = context.graph.boundsOf(weight);
  if (!bounds) throw rowError(data, index, 'the weight is undefined here, or depends on a parameter');
  if (bounds.lo < 0) throw rowError(data, index, 'the weight is negative');
  return bounds.hi > 0 ? { index, left, right, weight } : undefined;
}
