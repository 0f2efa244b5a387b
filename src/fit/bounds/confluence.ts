/**
 * A bound for boxes in which basis functions become equal or vanish, while their factors have no bounds. In
 * a·exp(−bt) + c·exp(−dt) at b = d, or in a·exp(−bt) + c at b = 0, no narrowing can limit the factors. But the span of
 * φ(x₀), …, φ(xₖ) is that of their divided differences, and the one of order k is φ⁽ᵏ⁾(ξ)/k! for some ξ among the x. So a
 * model with those derivatives for a basis, and any factors at all, fits at least as well. It is not singular there.
 */
import { hull } from '../../interval/bounds.ts';
import { Regularity } from '../../interval/regularity.ts';
import { sparseGradient } from '../../model/derivatives.ts';
import type { Node } from '../../model/graph.ts';
import { copyFormulas } from '../../model/traversal.ts';
import { variableOf } from '../rows/form-loop.ts';
import { exchangesOf } from '../rows/mirrors.ts';
import type { Regression } from '../rows/regression.ts';
import { SeparableModel, type TermTable } from '../rows/separable-model.ts';
import { withZerosFolded } from '../rows/separation.ts';
import { BoxBounder } from './box-bounder.ts';

/** Unknowns that are the arguments of the same functions of one variable. */
interface Family {
  readonly members: readonly number[];
  /** Whether each of those functions is, at 0, nothing or another column. 0 is then one more of the x. */
  readonly hasZero: boolean;
}

/** A side of the box, or the 0 of a family, which has no unknown. */
interface Abscissa {
  readonly k?: number;
  readonly lo: number;
  readonly hi: number;
}

/** Sides are taken together if their gap is at most so many times the wider of them. */
const NEAR_WIDTHS = 3;
/** Each has tables of its own. */
const MAX_VARIANTS = 24;

export class ConfluentBound {
  private readonly families: Family[];
  /** The model with room for a member to range over its whole family. */
  private widened: { model: SeparableModel; table: TermTable } | undefined;
  /** By the order of the derivative for each unknown. */
  private readonly bounders: Map<string, BoxBounder> = new Map();

  constructor(private readonly model: SeparableModel) {
    this.families = familiesOf(model);
  }

  /** A lower bound of the sum of squares on the box; undefined if nothing in it comes together. */
  lowerBound(box: Float64Array, cutoff: number): number | undefined {
    const { nonlinearCount: n, linearCount } = this.model;
    const relaxed = box.map((end, i) => (i < 2 * n ? end : i % 2 === 0 ? -Infinity : Infinity));
    const orders = new Array<number>(n).fill(0);
    for (const cluster of this.families.flatMap((family) => clustersOf(family, box))) {
      const { lo, hi } = cluster.reduce(hull, cluster[0]);
      for (const [order, { k }] of cluster.entries()) {
        if (k === undefined || order === 0) continue;
        orders[k] = order;
        relaxed.set([lo, hi], 2 * k);
      }
    }
    const bounder = orders.some((order) => order > 0) ? this.bounderFor(orders) : undefined;
    // The mean value theorem needs a smooth function between the x.
    if (!bounder || this.widened?.model.enclose(relaxed, this.widened.table) !== Regularity.smooth) return undefined;
    return bounder.examine(relaxed, new Float64Array(linearCount), cutoff);
  }

  private bounderFor(orders: readonly number[]): BoxBounder | undefined {
    const { model, bounders } = this;
    const { linear, supports, indices } = model;
    if (bounders.has(orders.join()) || bounders.size === MAX_VARIANTS) return bounders.get(orders.join());
    if (!this.widened) {
      const widened = new SeparableModel(withRoomFor(this.families, model), { linear });
      this.widened = { model: widened, table: widened.newTable(0) };
    }
    const { regression } = this.widened.model;
    const argumentOf = (column: number): number | undefined => supports[column].find((k) => orders[k] > 0);
    const bases = regression.forms.map((form, f) =>
      withZerosFolded(form.graph, model.bases[f]).map((node, column) => {
        const k = argumentOf(column) ?? -1;
        let derivative = node;
        for (let order = 0; k >= 0 && order < orders[k]; order++)
          derivative = sparseGradient(form.graph, derivative).get(variableOf(form, indices[k])) ?? form.graph.number(0);
        return derivative;
      }),
    );
    const unexpanded = [...supports.keys()].filter((column) => argumentOf(column) !== undefined);
    const bounder = new BoxBounder(new SeparableModel(regression, { linear, bases, unexpanded }));
    bounders.set(orders.join(), bounder);
    return bounder;
  }
}

function familiesOf(model: SeparableModel): Family[] {
  const { supports, nonlinearCount, linearCount } = model;
  const isSoleArgument = (k: number): boolean =>
    supports.every((support, column) => !support.includes(k) || (support.length === 1 && column < linearCount));
  const swaps = exchangesOf(model).map((exchange) => exchange.slice(0, nonlinearCount));
  const areAlike = (k: number, other: number): boolean =>
    k === other || swaps.some((swap) => swap.every((image, i) => image === (i === k ? other : i === other ? k : i)));
  const candidates = Array.from({ length: nonlinearCount }, (_, k) => k).filter(isSoleArgument);
  const firstAlike = (k: number): number | undefined => candidates.find((other) => areAlike(k, other));
  return candidates
    .filter((k) => firstAlike(k) === k)
    .map((first) => ({
      members: candidates.filter((k) => firstAlike(k) === first),
      hasZero: isKnownAtZero(model, first),
    }));
}

function isKnownAtZero({ regression, bases, supports, indices, linearCount }: SeparableModel, k: number): boolean {
  const columns = [...supports.keys()];
  const forms = regression.forms.map((form, f) => {
    const { graph } = form;
    const isArgument = (node: Node): boolean =>
      graph.kinds[node] === 'variable' && graph.left[node] === variableOf(form, indices[k]);
    const basis = withZerosFolded(graph, bases[f]);
    const atZero = copyFormulas(graph, basis, graph, (node) => (isArgument(node) ? graph.number(0) : undefined));
    return { graph, basis, atZero: withZerosFolded(graph, atZero) };
  });
  const isMultiple = (column: number, other: number, factor: number): boolean =>
    forms.every(({ graph, basis, atZero }) =>
      factor === 0
        ? graph.doubleOf(atZero[column]) === 0
        : atZero[column] === graph.apply('mul', graph.number(factor), basis[other]),
    );
  const constants = columns.filter((other) => other < linearCount && supports[other].length === 0);
  return columns
    .filter((column) => supports[column].includes(k))
    .every(
      (column) =>
        isMultiple(column, column, 0) ||
        constants.some((other) => isMultiple(column, other, 1) || isMultiple(column, other, -1)),
    );
}

/** In each, the 0 comes first if it is there. */
function clustersOf({ members, hasZero }: Family, box: Float64Array): Abscissa[][] {
  const sides: Abscissa[] = members.map((k) => ({ k, lo: box[2 * k], hi: box[2 * k + 1] }));
  const areNear = (a: Abscissa, b: Abscissa): boolean =>
    Math.max(a.lo - b.hi, b.lo - a.hi) <= NEAR_WIDTHS * Math.max(a.hi - a.lo, b.hi - b.lo);
  let clusters: Abscissa[][] = [];
  for (const side of hasZero ? [...sides, { lo: 0, hi: 0 }] : sides) {
    const near = clusters.filter((cluster) => cluster.some((other) => areNear(side, other)));
    clusters = [...clusters.filter((cluster) => !near.includes(cluster)), [side, ...near.flat()]];
  }
  return clusters;
}

function withRoomFor(families: readonly Family[], { regression, indices, unknowns }: SeparableModel): Regression {
  const forms = regression.forms.map((form) => {
    const domain = [...form.domain];
    for (const { members, hasZero } of families) {
      const ranges = members.map((k) => ({ lo: unknowns[k].lower.lo, hi: unknowns[k].upper.hi }));
      const room = ranges.reduce(hull, hasZero ? { lo: 0, hi: 0 } : ranges[0]);
      for (const variable of members.map((k) => variableOf(form, indices[k])))
        if (variable >= 0) domain[variable] = room;
    }
    return { ...form, domain };
  });
  return { ...regression, forms };
}
