// Branch and prune: what happens to one box of a system.
import type { Candidate } from '../numerics/boxes/candidate.ts';
import { between, OFF_CENTRE } from '../numerics/boxes/domain.ts';
import { Step } from '../numerics/newton/gauss-seidel.ts';
import { named } from '../optimize/loop/parts.ts';
import type { Counters } from '../search/search.ts';
import type { Goal, IntervalSettings } from '../search/settings.ts';
import { Contractor } from './contractor.ts';
import { isolate, placeRoot, Verdict } from './isolate.ts';
import { METHODS } from './methods.ts';
import { Resolution } from './resolution.ts';
import type { System } from './system.ts';

/** A box this small, relative to the starting box, may have met the rounding errors before it meets the tolerance. */
const WORTH_A_PROOF: number = 2 ** -26;

export interface RootSettings extends Goal, Pick<IntervalSettings, 'onDiscard'> {
  /** A key of METHODS. */
  readonly operator: string;
}

/** Where the outcome of a box goes. Both may keep only a copy. */
export interface Sink {
  wait(piece: Candidate): void;
  /** Its `memo` is a `Verdict`. */
  settle(box: Candidate): void;
}

export class Pruner {
  readonly system: System;
  readonly resolution: Resolution;
  private readonly contractor: Contractor;
  private readonly onDiscard: RootSettings['onDiscard'];
  private readonly original: Float64Array;
  private readonly merits: Float64Array;
  private readonly rowSums: Float64Array;

  constructor(system: System, settings: RootSettings, counters: Counters) {
    const { domain } = system;
    this.system = system;
    this.resolution = new Resolution(domain, settings);
    const method = named(METHODS, settings.operator, 'operator')(domain.n);
    this.contractor = new Contractor(system, method, this.resolution, counters);
    this.onDiscard = settings.onDiscard;
    this.original = new Float64Array(2 * domain.n);
    this.merits = new Float64Array(domain.n);
    this.rowSums = new Float64Array(domain.n);
  }

  /** Discards the box, settles it, or splits it in two. */
  process(candidate: Candidate, sink: Sink): void {
    const { box } = candidate;
    this.original.set(box);
    candidate.memo = this.decide(box);
    if (candidate.memo === Verdict.empty) this.onDiscard?.(this.original, this.contractor.tally.test);
    else if (candidate.memo !== Verdict.undecided || this.resolution.isSmall(box)) sink.settle(candidate);
    else this.split(candidate, sink);
  }

  isolate(box: Float64Array): Verdict {
    return isolate(this.system, this.contractor, box);
  }

  private decide(box: Float64Array): Verdict {
    const { contractor, system } = this;
    const step = contractor.contract(box);
    if (step === Step.empty) return Verdict.empty;
    if (step === Step.unique) return placeRoot(system, box.slice(), box);
    if (!this.resolution.isSmall(box) && system.domain.largestRelativeWidth(box) > WORTH_A_PROOF) {
      return Verdict.undecided;
    }
    // No operator works at a pole or a jump, where f changes sign without a root. Propagation may.
    return contractor.propagate(box) ? this.isolate(box) : Verdict.empty;
  }

  private split(candidate: Candidate, sink: Sink): void {
    const { box } = candidate;
    const i = this.direction(box);
    const [lo, hi] = [box[2 * i], box[2 * i + 1]];
    box[2 * i] = between(lo, hi, OFF_CENTRE);
    sink.wait(candidate);
    box[2 * i + 1] = box[2 * i];
    box[2 * i] = lo;
    sink.wait(candidate);
  }

  /** The variable with the largest share in the equations' changes; without a Jacobian, the widest. */
  private direction(box: Float64Array): number {
    const { merits, resolution } = this;
    const hasShares = this.measureShares(box);
    let [best, bestMerit] = [0, -1];
    for (let i = 0; i < merits.length; i++) {
      const merit = hasShares ? merits[i] : this.system.domain.relativeWidth(box, i);
      if (merit > bestMerit && !resolution.isSmallSide(box, i)) [best, bestMerit] = [i, merit];
    }
    return best;
  }

  /** Sums |Jᵢⱼ|·w(Xⱼ) over the equations, each scaled to a total of 1 so that its unit does not matter. */
  private measureShares(box: Float64Array): boolean {
    const { merits, rowSums } = this;
    const { jacobian } = this.contractor;
    if (!jacobian) return false;
    const { rows, columns } = this.system.pattern;
    const change = (k: number): number =>
      Math.max(-jacobian[2 * k], jacobian[2 * k + 1]) * (box[2 * columns[k] + 1] - box[2 * columns[k]]);
    rowSums.fill(Number.MIN_VALUE);
    merits.fill(0);
    for (let k = 0; k < rows.length; k++) rowSums[rows[k]] += change(k);
    for (let k = 0; k < rows.length; k++) merits[columns[k]] += change(k) / rowSums[rows[k]];
    return merits.every(Number.isFinite);
  }
}
