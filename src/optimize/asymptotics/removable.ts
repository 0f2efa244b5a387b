// Where the series of series.ts are tried: on a curve, or on a whole formula in one of its variables.
import { type Bounds, ENTIRE, hull, intersect, point } from '../../interval/bounds.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { nodesUnder } from '../../model/traversal.ts';
import { Ranges } from '../presolve/ranges.ts';
import { roundestIn } from './approach.ts';
import { Series } from './series.ts';

/** Each takes some milliseconds to build. */
const MAX_ANCHORS = 8;
const MAX_FORMULA_NODES = 500;

/** The removable singularities of a formula in one of its n variables. */
export class Removable {
  private readonly divisors: Node[];
  private readonly series: Map<number, Series> = new Map();

  constructor(
    private readonly graph: Graph,
    private readonly root: Node,
    private readonly variable: number,
    /** Is told the number of nodes that are evaluated. */
    private readonly charge: (nodes: number) => void = () => {},
  ) {
    const nodes = nodesUnder(graph, [root]);
    this.divisors = (nodes.length > MAX_FORMULA_NODES ? [] : nodes).flatMap((node) => {
      if (graph.kinds[node] === 'div') return graph.boundsOf(graph.right[node]) ? [] : [graph.right[node]];
      return graph.kinds[node] === 'powInt' && (graph.doubleOf(graph.right[node]) ?? 0) < 0 ? [graph.left[node]] : [];
    });
  }

  get hasDivisors(): boolean {
    return this.divisors.length > 0;
  }

  /** About the roundest number in the variable's side, if a divisor is exactly 0 there. */
  seriesIn(box: readonly Bounds[]): Series | undefined {
    const { graph, variable, series, divisors } = this;
    const anchor = roundestIn(box[variable]);
    if (series.has(anchor) || series.size >= MAX_ANCHORS || !Number.isFinite(anchor)) return series.get(anchor);
    const ranges = new Ranges(graph, box.with(variable, point(anchor)));
    this.charge(divisors.length);
    if (!divisors.map((divisor) => ranges.of(divisor)).some(({ lo, hi }) => lo === 0 && hi === 0)) return undefined;
    series.set(anchor, new Series(graph, this.root, box.length, variable, anchor));
    return series.get(anchor);
  }

  private seriesNearest(x: number): Series | undefined {
    const [nearest] = [...this.series.keys()].sort((a, b) => Math.abs(a - x) - Math.abs(b - x));
    return this.series.get(nearest);
  }

  enclose(box: readonly Bounds[]): Bounds {
    const series = this.seriesIn(box) ?? this.seriesNearest(box[this.variable].lo);
    this.charge(series?.size ?? 0);
    return series?.enclose(box) ?? ENTIRE;
  }
}

/** The stretches that share one enclosure grow by this share of their distance from the singularity. */
const STRETCH_SHARE: number = 1 / 4;

/** Narrows the enclosures of a curve of variable 0 on a row of cells, around a removable singularity in one of them. */
export function narrowAround(series: Series, centre: number, sides: readonly Bounds[], values: Bounds[]): void {
  for (const way of [1, -1]) {
    for (let near = 0, far = 1; sides[centre + way * near]; [near, far] = [far, Math.ceil(far * (1 + STRETCH_SHARE))]) {
      const places = [...Array(far - near).keys()].map((k) => centre + way * (near + k)).filter((i) => sides[i]);
      const value = series.enclose([places.map((i) => sides[i]).reduce(hull)]);
      for (const i of places) values[i] = intersect(values[i], value);
    }
  }
}
