/**
 * Encloses, for each unknown, the values that it takes in the region where the sum of squares is at most a threshold.
 *
 * Local searches *claim* intervals, a little wider than they have reached. A branch and bound then proves that no point
 * of the region has an unknown outside its claims, and widens them where it finds one. A box that straddles the region's
 * edge becomes one task for each unknown, without what is claimed of that. So the proof never has to cover the edge.
 */
import { mustStop } from '../../model/stopping.ts';
import type { Range } from '../../search/search.ts';
import { type Examiner, examinerFor } from '../bounds/examiner.ts';
import { cutOf } from '../bounds/split-rule.ts';
import { LocalFit, type Trial } from '../local/local-fit.ts';
import type { SeparableModel } from '../rows/separable-model.ts';
import { StoppingRule } from '../search/stopping-rule.ts';
import { walkProfile } from './profile-walk.ts';

export interface Projections {
  /** By unknown: disjoint intervals, in order. */
  readonly pieces: Range[][];
  /** Whether every end is a bound, or within `CLAIM_MARGIN` of its piece's width from a value that the region has. */
  readonly isTight: boolean;
}

export interface RegionSpec {
  readonly threshold: number;
  /** Points of the region, by unknown. */
  readonly starts: readonly Float64Array[];
  /** By unknown: about how far the region reaches. */
  readonly scales: readonly number[];
  readonly maxBoxes: number;
}

interface Task {
  readonly box: Float64Array;
  readonly beta: Float64Array;
  /** The one unknown that this task answers for; all of them if undefined. */
  readonly subject?: number;
}

export const CLAIM_MARGIN = 1e-3;
const DESCENT_STEPS = 30;

export function projectRegion(model: SeparableModel, spec: RegionSpec): Projections {
  return new RegionSearch(model, spec).run();
}

class RegionSearch {
  private readonly claims: Range[][];
  private readonly local: LocalFit;
  private readonly examiner: Examiner;
  private readonly rule: StoppingRule;
  private readonly domain: Float64Array;
  private readonly tasks: Task[] = [];
  private isTight = true;

  constructor(
    private readonly model: SeparableModel,
    private readonly spec: RegionSpec,
  ) {
    this.claims = model.unknowns.map(() => []);
    this.local = new LocalFit(model);
    this.examiner = examinerFor(model);
    this.rule = new StoppingRule(model, { tol: 0, relTol: 0 });
    this.domain = model.domain();
  }

  run(): Projections {
    const { spec, tasks, model } = this;
    for (const start of spec.starts) this.claimAround(this.local.descend(start, DESCENT_STEPS));
    tasks.push({ box: this.domain.slice(), beta: spec.starts[0].slice(model.nonlinearCount) });
    // Breadth first, so that what is left at a limit is small.
    for (let boxes = 0; tasks.length > 0; ) {
      for (const task of tasks.splice(0)) {
        if (boxes++ < spec.maxBoxes && !mustStop()) this.work(task);
        else this.concede(task);
      }
    }
    return { pieces: this.claims, isTight: this.isTight };
  }

  private work(task: Task): void {
    const { box, beta, subject } = task;
    const { examiner, tasks, spec } = this;
    if (this.openUnknowns(task).length === 0) return;
    if (subject !== undefined) {
      const [first, ...others] = this.unclaimed(box, subject);
      for (const side of others) tasks.push(withSide(task, subject, side));
      box.set(first, 2 * subject);
    }
    if (examiner.examine(box, beta, spec.threshold) > spec.threshold || this.openUnknowns(task).length === 0) return;

    const { point, value } = examiner.promisingPoint();
    const meetsRegion = value <= spec.threshold;
    const k = examiner.splitDirection((side) => this.rule.isWide(box, side));
    const isNews = meetsRegion && this.openUnknowns(task).some((open) => !this.isClaimed(open, point[open]));
    if (isNews && this.claimAround(this.local.descend(point, DESCENT_STEPS, this.withinBounds(box)))) tasks.push(task);
    else if (subject === undefined && (meetsRegion || k < 0)) {
      for (const open of this.openUnknowns(task)) tasks.push({ box: box.slice(), beta: beta.slice(), subject: open });
    } else if (k >= 0) {
      const [lo, hi] = box.subarray(2 * k);
      tasks.push(withSide(task, k, [lo, cutOf(lo, hi)]), withSide(task, k, [cutOf(lo, hi), hi]));
    } else {
      this.rule.noteUnsplittable();
      this.concede(task);
    }
  }

  /** Claims the profile interval of each unknown that the point has outside the claims. Returns whether there was one. */
  private claimAround(trial: Trial): boolean {
    const { local, spec } = this;
    const open = [...trial.point.keys()].filter(
      (k) => trial.value <= spec.threshold && !this.isClaimed(k, trial.point[k]),
    );
    for (const k of open) {
      const [down, up] = [-1, 1].map((sign) => walkProfile(local, trial, k, sign * spec.scales[k], spec.threshold));
      // Half the margin is left for the walk's own error. The doubles next to the point are claimed in any case.
      const margin = (CLAIM_MARGIN / 2) * (up.inside - down.inside) + 4 * Number.EPSILON * Math.abs(trial.point[k]);
      const isCut = ({ outside }: { outside: number }): boolean => !Number.isFinite(outside) && mustStop();
      if (isCut(down) || isCut(up)) this.isTight = false;
      this.claim(k, [down.outside - margin, up.outside + margin]);
    }
    return open.length > 0;
  }

  /** What is not ruled out is claimed. */
  private concede(task: Task): void {
    for (const k of this.openUnknowns(task)) {
      this.isTight = false;
      this.claim(k, [task.box[2 * k], task.box[2 * k + 1]]);
    }
  }

  private claim(k: number, [lo, hi]: Range): void {
    const meets = ([from, to]: Range): boolean => from <= hi && lo <= to;
    const ends = [
      Math.max(lo, this.domain[2 * k]),
      Math.min(hi, this.domain[2 * k + 1]),
      ...this.claims[k].filter(meets).flat(),
    ];
    const merged: Range = [Math.min(...ends), Math.max(...ends)];
    this.claims[k] = [...this.claims[k].filter((piece) => !meets(piece)), merged].sort((a, b) => a[0] - b[0]);
  }

  private isClaimed(k: number, x: number): boolean {
    return this.claims[k].some(([lo, hi]) => lo <= x && x <= hi);
  }

  private openUnknowns({ box, subject }: Task): number[] {
    return (subject === undefined ? [...this.claims.keys()] : [subject]).filter(
      (k) => this.unclaimed(box, k).length > 0,
    );
  }

  /** The closures of the parts of a side that are not claimed. */
  private unclaimed(box: Float64Array, k: number): Range[] {
    const parts: Range[] = [];
    let [lo, hi] = box.subarray(2 * k);
    for (const [from, to] of this.claims[k]) {
      if (to < lo || from > hi) continue;
      if (from > lo) parts.push([lo, from]);
      if (to >= hi) return parts;
      lo = to;
    }
    return [...parts, [lo, hi]];
  }

  private withinBounds(box: Float64Array): Float64Array {
    const { inner } = this.local;
    return box.map((end, i) => Math.min(Math.max(end, inner[i & ~1]), inner[i | 1]));
  }
}

function withSide({ box, beta, subject }: Task, k: number, side: Range): Task {
  const part = box.slice();
  part.set(side, 2 * k);
  return { box: part, beta: beta.slice(), subject };
}
