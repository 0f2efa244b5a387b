/**
 * The model compiled once for all rows. Rows for which one formula will not do have forms of their own: where a column
 * is an index, as in `level(group)`, or a cell must be known exactly.
 */
import type { Bounds } from '../../interval/bounds.ts';
import { Arena } from '../../kernel/arena.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { InputError } from '../../model/input-error.ts';
import type { Variable } from '../../model/problem.ts';
import { throwIfMustStop } from '../../model/stopping.ts';
import { copyFormulas, variablesUnder } from '../../model/traversal.ts';
import type { FitSource } from '../model/data.ts';
import { type Model, parseModel } from '../model/equations.ts';
import { cellNode, hasWeight, type Observation, observe } from '../model/observation.ts';
import { encloseCells, hullOfEnds } from './cells.ts';
import { Features, type Template } from './features.ts';

export interface Parameter {
  readonly name: string;
  /** Each bound is a real number, and this encloses it. A missing bound is infinite. */
  readonly lower: Bounds;
  readonly upper: Bounds;
  readonly isFixed: boolean;
  /** Equal only for parameters whose bounds are the same real numbers. */
  readonly boundsKey: string;
}

/** One equation at some rows. The variables of its graph are its features, and after them the parameters that it uses. */
export interface Form extends Observation {
  readonly graph: Graph;
  /** The number of its equation. */
  readonly response: number;
  /** Indices among the cells. */
  readonly rows: Int32Array;
  readonly featureCount: number;
  /** In the core. Row by row: lo, hi, lo, hi, ... */
  readonly features: Float64Array;
  readonly parameters: readonly number[];
  /** The range of each variable. */
  readonly domain: readonly Bounds[];
}

export interface Regression {
  readonly parameters: readonly Parameter[];
  /** Between them they have each equation at each row, unless its weight is 0. */
  readonly forms: readonly Form[];
  readonly observationCount: number;
  readonly arena: Arena;
  /** The loops over the rows so far, by the highest derivative that they took, and their cost in interval operations. */
  readonly work: { readonly sweeps: number[]; effort: number };
}

export function regressionOf(source: FitSource): Regression {
  const model = parseModel(source);
  const { graph } = model.builder.context;
  const parameters = model.builder.variables.map((variable) => parameterOf(graph, variable));
  const cells = source.columns.map((column) => encloseCells(column.cells));
  const domain = [
    ...parameters.map(({ lower, upper }) => ({ lo: lower.lo, hi: upper.hi })),
    ...cells.map((ends) => hullOfEnds(ends)),
  ];
  const template = { graph, parameterCount: parameters.length, domain, cells, arena: new Arena() };
  const maker = new FormMaker(model, source, template);
  const [rows, indices] = [[...source.rowNumbers.keys()], maker.indexColumns()];
  const forms = model.equations.flatMap((_, response) => maker.formsOf(response, rows, indices));
  const observationCount = forms.reduce((sum, form) => sum + form.rows.length, 0);
  if (observationCount === 0) throw new InputError(`${source.name}: no row has a weight above 0`);
  return { parameters, forms, observationCount, arena: template.arena, work: { sweeps: [0, 0, 0], effort: 0 } };
}

function parameterOf(graph: Graph, { name, lower, upper }: Variable): Parameter {
  const enclose = (bound: Node | undefined, missing: number): Bounds =>
    (bound === undefined ? undefined : graph.boundsOf(bound)) ?? { lo: missing, hi: missing };
  return {
    name,
    lower: enclose(lower, -Infinity),
    upper: enclose(upper, Infinity),
    isFixed: lower !== undefined && lower === upper,
    boundsKey: `${lower} ${upper}`,
  };
}

class FormMaker {
  constructor(
    private readonly model: Model,
    private readonly source: FitSource,
    private readonly template: Template,
  ) {}

  /** The columns that the language wants constant. */
  indexColumns(): number[] {
    const columns = [...this.source.columns.keys()];
    const isRefused = (exact: readonly number[]): boolean => {
      try {
        this.observe(0, exact);
        return false;
      } catch (error) {
        if (error instanceof InputError && exact.length < columns.length) return true;
        throw error;
      }
    };
    return isRefused([]) ? columns.filter((column) => isRefused(columns.filter((other) => other !== column))) : [];
  }

  /** Rows share a form if they agree in the `exact` columns. */
  formsOf(response: number, rows: readonly number[], exact: readonly number[]): Form[] {
    const { columns } = this.source;
    const groups = exact.length === 0 ? [rows] : groupBy(rows, (row) => exact.map((k) => columns[k].cells[row]).join());
    return groups.flatMap((group) => this.formsOfGroup(response, group, exact));
  }

  private formsOfGroup(response: number, rows: readonly number[], exact: readonly number[]): Form[] {
    const { template, source } = this;
    const observation = this.observe(rows[0], exact)[response];
    const features = new Features(template, observation);
    const { weight } = observation;
    if (!features.nodes.includes(weight) && !hasWeight(template.graph, weight, source, rows[0])) return [];

    const stride = features.values.length;
    const values = new Float64Array(stride * rows.length);
    const plain: number[] = [];
    const needs = new Map<number, number[]>();
    for (const row of rows) {
      if (row % 1024 === 0) throwIfMustStop();
      const verdict = features.encloseRow(row);
      if (verdict === 'enclosed') values.set(features.values, stride * (plain.push(row) - 1));
      else if (verdict !== 'weightless') needs.set(row, verdict);
    }
    const special = groupBy([...needs.keys()], (row) => String(needs.get(row))).flatMap((group) =>
      this.formsOf(response, group, [...exact, ...(needs.get(group[0]) as number[])]),
    );
    if (plain.length === 0) return special;
    const formulas = this.detach(
      observation,
      features.nodes,
      template.arena.core.doubles(values.subarray(0, stride * plain.length)),
    );
    return [{ ...formulas, response, rows: Int32Array.from(plain) }, ...special];
  }

  private observe(row: number, exact: readonly number[]): Observation[] {
    const { graph, parameterCount } = this.template;
    return observe(this.model, this.source, (column) =>
      exact.includes(column) ? cellNode(graph, this.source, column, row) : graph.variable(parameterCount + column),
    );
  }

  /** Copies the observation to a graph of its own. */
  private detach(
    observation: Observation,
    nodes: readonly Node[],
    features: Float64Array,
  ): Omit<Form, 'response' | 'rows'> {
    const { graph: whole, parameterCount, domain } = this.template;
    const roots = [observation.left, observation.right, observation.weight];
    const parameters = variablesUnder(whole, roots).filter((index) => index < parameterCount);
    const leaves = [...nodes, ...parameters.map((index) => whole.variable(index))];
    const graph = new Graph();
    const variables = new Map(leaves.map((leaf, i) => [leaf, graph.variable(i)]));
    const [left, right, weight] = copyFormulas(whole, roots, graph, (node) => variables.get(node));
    const ranges = [...nodes.map((_, f) => hullOfEnds(features, f, nodes.length)), ...parameters.map((i) => domain[i])];
    return { graph, left, right, weight, featureCount: nodes.length, features, parameters, domain: ranges };
  }
}

function groupBy(rows: readonly number[], keyOf: (row: number) => string): number[][] {
  const groups = new Map<string, number[]>();
  for (const row of rows) {
    const key = keyOf(row);
    groups.get(key)?.push(row) ?? groups.set(key, [row]);
  }
  return [...groups.values()];
}
