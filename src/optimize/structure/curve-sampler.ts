import { type Bounds, EMPTY, hull, intersect, isEmpty } from '../../interval/bounds.ts';
import { Regularity } from '../../interval/regularity.ts';
import { type ForwardPass, Kernel } from '../../kernel/kernel.ts';
import type { Grid } from '../../kernel/range-table.ts';
import type { Slots } from '../../kernel/slots.ts';
import { gradient } from '../../model/derivatives.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { above, below, middle, radius, TINY } from '../../numerics/arithmetic/rounding-error.ts';
import { boundAlong, towardsRoundPoint } from '../asymptotics/approach.ts';
import { Expander } from '../asymptotics/expander.ts';
import { narrowAround, Removable } from '../asymptotics/removable.ts';
import type { Series } from '../asymptotics/series.ts';

/** The least and the greatest value decide most bounds, so their cells are split until those are this precise. */
const EXTREME_PRECISION = 1e-11;
const MAX_EXTREME_EVALUATIONS = 2000;
/** Cells that are worth an expansion, which is slow. */
const MAX_POLES = 4;
const MAX_SINGULAR_CELLS = 16;

/** Encloses a function of one variable on short intervals. */
export class CurveSampler {
  private readonly graph: Graph;
  private readonly shape: Node;
  private readonly domain: Bounds;
  private readonly kernel: Kernel;
  private readonly value: ForwardPass;
  private readonly slope: ForwardPass;
  private poles = 0;

  constructor(graph: Graph, shape: Node, domain: Bounds, { arena }: Slots) {
    this.graph = graph;
    this.shape = shape;
    this.domain = domain;
    this.kernel = new Kernel(graph, [domain], { arena });
    this.value = this.kernel.forward([shape]);
    this.slope = this.kernel.forward(gradient(graph, shape, 1), this.value);
  }

  cells({ cellWidth, first, cells }: Grid): Bounds[] {
    // The lookup divides by the width, and a quotient that underflows may fall on the wrong side of zero.
    const sides = Array.from({ length: cells }, (_, i) =>
      intersect({ lo: (first + i) * cellWidth - TINY, hi: (first + i + 1) * cellWidth + TINY }, this.domain),
    );
    const values = sides.map((side) => this.boundAtPole(side, this.enclose(side)));
    this.removeSingularities(sides, values);
    const least = this.extreme(sides, values, 1);
    const greatest = -this.extreme(sides, values, -1);
    return values.map((value) => intersect(value, { lo: least, hi: greatest }));
  }

  /** A lower bound of sign·φ on the whole domain, by a small branch and bound. */
  private extreme(sides: readonly Bounds[], values: readonly Bounds[], sign: 1 | -1): number {
    const lowerOf = (value: Bounds): number => (sign > 0 ? value.lo : -value.hi);
    const upperOf = (value: Bounds): number => (isEmpty(value) ? Infinity : sign > 0 ? value.hi : -value.lo);
    let pieces = sides.map((side, i) => ({ side, value: values[i] }));
    let upper = Infinity;
    for (let budget = MAX_EXTREME_EVALUATIONS; ; budget -= pieces.length) {
      upper = pieces.reduce((least, { value }) => Math.min(least, upperOf(value)), upper);
      const lower = pieces.reduce((least, { value }) => Math.min(least, lowerOf(value)), Infinity);
      // `upper` only guides the splitting: the pieces that it leaves alone still count, by that very bound.
      const open = pieces.filter(({ value }) => lowerOf(value) < upper);
      if (!(upper - lower > EXTREME_PRECISION * Math.abs(upper)) || 2 * open.length > budget)
        return Math.min(lower, upper);
      pieces = open.flatMap(({ side, value }) => {
        const cut = Math.min(Math.max(middle(side.lo, side.hi), side.lo), side.hi);
        return [
          { lo: side.lo, hi: cut },
          { lo: cut, hi: side.hi },
        ].map((half) => ({ side: half, value: intersect(this.enclose(half), value) }));
      });
    }
  }

  private removeSingularities(sides: readonly Bounds[], values: Bounds[]): void {
    const removable = new Removable(this.graph, this.shape, 0);
    const isSingular = (side: Bounds): boolean => !isEmpty(side) && this.run(side.lo, side.hi) === Regularity.unknown;
    const singular = removable.hasDivisors ? [...sides.keys()].filter((i) => isSingular(sides[i])) : [];
    const done = new Set<Series>();
    for (const centre of singular.slice(0, MAX_SINGULAR_CELLS)) {
      const series = removable.seriesIn([sides[centre]]);
      if (!series?.size || done.has(series)) continue;
      done.add(series);
      narrowAround(series, centre, sides, values);
    }
  }

  /** Where terms with poles meet, as in 1/r¹² − 2/r⁶ at 0, the enclosure is the whole line, but the strongest pole wins. */
  private boundAtPole(side: Bounds, value: Bounds): Bounds {
    if (value.lo > -Infinity || value.hi < Infinity || this.poles++ >= MAX_POLES) return value;
    const { graph, shape } = this;
    const approach = towardsRoundPoint([side], [0]);
    if (!approach) return value;
    const lowerBound = (root: Node): number => boundAlong(new Expander(graph, root), [side], approach, -Infinity).bound;
    return { lo: lowerBound(shape), hi: -lowerBound(graph.apply('neg', shape)) };
  }

  private enclose(side: Bounds): Bounds {
    if (isEmpty(side)) return EMPTY;
    const regularity = this.run(side.lo, side.hi);
    if (regularity === Regularity.nowhereDefined) return EMPTY;
    const natural = this.result();
    if (regularity !== Regularity.smooth || this.slope.run() === Regularity.nowhereDefined) return natural;
    const [leastSlope, greatestSlope] = this.slope.results;
    if (leastSlope >= 0 || greatestSlope <= 0) return intersect(natural, hull(this.at(side.lo), this.at(side.hi)));
    // The mean-value form.
    const centre = Math.min(Math.max(middle(side.lo, side.hi), side.lo), side.hi);
    const reach = above(Math.max(-leastSlope, greatestSlope) * radius(side.lo, side.hi, centre));
    const { lo, hi } = this.at(centre);
    return intersect(natural, { lo: below(lo - reach), hi: above(hi + reach) });
  }

  private at(x: number): Bounds {
    this.run(x, x);
    return this.result();
  }

  private run(lo: number, hi: number): Regularity {
    this.kernel.box[0] = lo;
    this.kernel.box[1] = hi;
    return this.value.run();
  }

  private result(): Bounds {
    return { lo: this.value.results[0], hi: this.value.results[1] };
  }
}
