// Multisection (Tapamo Kahou 2.4.6): a box is halved in one, two or three directions at once.
import { Regularity } from '../../model/regularity.ts';
import { nodesUnder } from '../../model/traversal.ts';
import { Candidate } from '../../numerics/boxes/candidate.ts';
import { between } from '../../numerics/boxes/domain.ts';
import type { Context } from '../context/device.ts';
import type { SplitRule } from './split-rules.ts';

/** Three directions, each one more than its variable's index, fit in the digits of one double. */
const RADIX: number = 1 << 17;
const JUMPS: readonly string[] = ['sign', 'floor', 'ceil', 'atan2'];

export class Splitter {
  private readonly context: Context;
  private readonly rule: SplitRule;
  private readonly cuts: number;
  private readonly share: number;
  private readonly merits: Float64Array;
  private readonly pieces: Candidate[];
  private readonly mayJump: boolean;

  /** Each cut lies `share` of the way along its side. */
  constructor(context: Context, rule: SplitRule, sections: number, share: number) {
    const { graph, objective, domain } = context.task;
    this.context = context;
    this.rule = rule;
    this.cuts = Math.log2(sections);
    this.share = share;
    this.merits = new Float64Array(domain.n);
    this.pieces = Array.from({ length: this.cuts }, () => new Candidate(domain.n));
    this.mayJump = nodesUnder(graph, [objective]).some((node) => JUMPS.includes(graph.kinds[node]));
  }

  /**
   * Chooses the directions for the box in focus, among the sides whose relative width is above `resolution`.
   * Returns 0 if there is none that doubles can split.
   */
  plan(candidate: Candidate, resolution: number): number {
    const { merits } = this;
    const { box } = candidate;
    const { evaluator, constraints } = this.context;
    // A jump has no derivative to show which variable causes it. Nor does the objective's show what a constraint needs.
    if (constraints && evaluator.splitAdvice) merits.set(evaluator.splitAdvice);
    else if (this.mayJump && evaluator.regularity !== Regularity.smooth) merits.fill(0);
    else this.rule(candidate, merits);
    if (!this.keepSplittable(box, resolution)) {
      for (let i = 0; i < merits.length; i++) merits[i] = this.context.domain.relativeWidth(box, i) + Number.MIN_VALUE;
      this.keepSplittable(box, resolution);
    }
    let directions = 0;
    for (let cut = 0, place = 1; cut < this.cuts; cut++, place *= RADIX) {
      let best = 0;
      for (let i = 1; i < merits.length; i++) if (merits[i] > merits[best]) best = i;
      if (!(merits[best] > 0)) break;
      directions += (best + 1) * place;
      merits[best] /= 2;
    }
    return directions;
  }

  /** Shows each piece to `visit`, which may change it. Neighbours share their cut, so no point is lost. */
  split(parent: Candidate, visit: (piece: Candidate) => void, directions: number = parent.directions, depth = 0): void {
    const i = (directions % RADIX) - 1;
    // A preset with fewer sections may take over boxes that another has planned.
    if (i < 0 || depth === this.cuts) {
      visit(parent);
      return;
    }
    const rest = Math.floor(directions / RADIX);
    const cut = this.cutOf(parent.box, i);
    if (Number.isNaN(cut)) {
      this.split(parent, visit, rest, depth);
      return;
    }
    const piece = this.pieces[depth];
    piece.inherit(parent).box[2 * i + 1] = cut;
    this.split(piece, visit, rest, depth + 1);
    piece.inherit(parent).box[2 * i] = cut;
    this.split(piece, visit, rest, depth + 1);
  }

  /** A double strictly inside the side, or NaN. */
  private cutOf(box: Float64Array, i: number): number {
    const lo = box[2 * i];
    const hi = box[2 * i + 1];
    const cut = between(lo, hi, this.share);
    if (lo < cut && cut < hi) return cut;
    const halfway = lo + 0.5 * (hi - lo);
    return lo < halfway && halfway < hi ? halfway : Number.NaN;
  }

  /** Zeroes the merits of the sides that are not to be split. Returns whether the rest can be compared. */
  private keepSplittable(box: Float64Array, resolution: number): boolean {
    const { merits } = this;
    let total = 0;
    for (let i = 0; i < merits.length; i++) {
      const isSmall = resolution > 0 && this.context.domain.relativeWidth(box, i) <= resolution;
      if (isSmall || Number.isNaN(this.cutOf(box, i))) merits[i] = 0;
      total += merits[i];
    }
    return total > 0 && total < Infinity;
  }
}
