/** The best point so far, and the basins of the local fits that are as good. */
import { mustStop } from '../../model/stopping.ts';
import { type Basin, BasinProver } from '../local/basin.ts';
import { boxAt, LocalFit } from '../local/local-fit.ts';
import type { SeparableModel } from '../rows/separable-model.ts';
import { holds } from './boxes.ts';

/** A descent that has not beaten the best point in so many steps is given up. One that has goes on. */
const TRIAL_STEPS = 25;
const FULL_STEPS = 400;
/** A fit that is this much worse, relatively, needs no basin: the bounds will rule it out. */
const RIVAL_SHARE = 1e-5;

export class BestFit {
  /** A proved upper bound of the sum of squares at a point within the bounds, and that point. Replaced, never changed. */
  row: Float64Array;
  readonly basins: Basin[] = [];
  readonly local: LocalFit;
  private readonly prover: BasinProver;
  /** After each proof that fails, twice as many are passed over. */
  private failures = 0;
  private proofsToSkip = 0;

  constructor(
    model: SeparableModel,
    /** Values below this are all as good. */
    private readonly absoluteTolerance: number,
  ) {
    this.row = new Float64Array(1 + model.size).fill(Infinity, 0, 1);
    this.local = new LocalFit(model);
    this.prover = new BasinProver(model, this.local);
  }

  get value(): number {
    return this.row[0];
  }

  get point(): Float64Array {
    return this.row.subarray(1);
  }

  get isIsolated(): boolean {
    return this.basins.some(({ lower }) => lower <= this.value);
  }

  basinHolding(box: Float64Array): Basin | undefined {
    return this.basins.find(({ region }) => holds(region, box));
  }

  adopt(row: Float64Array): void {
    if (row[0] < this.value) this.row = row.slice();
  }

  /** Descends from a point, and keeps what is worth keeping. With `insists`, the proof of a basin is tried in any case. */
  explore(start: ArrayLike<number>, insists: boolean = false): void {
    const isRival = (value: number): boolean => value <= this.value * (1 + RIVAL_SHARE) + this.absoluteTolerance;
    if (mustStop()) return;
    const trial = this.local.descend(start, TRIAL_STEPS);
    if (trial.value === Infinity || !isRival(trial.value) || this.basinHolding(boxAt(trial.point))) return;
    const { point, value } = trial.isFinished ? trial : this.local.descend(trial.point, FULL_STEPS);
    const isNew = value < this.value * (1 - RIVAL_SHARE);
    this.consider(point);
    if (!(insists || isNew || this.proofsToSkip-- <= 0) || this.basinHolding(boxAt(point))) return;
    const basin = this.prover.prove(point);
    // In a very flat valley, a descent can end outside the basin that it belongs to.
    if (basin && !this.basinHolding(basin.enclosure)) this.basins.push(basin);
    else this.proofsToSkip = 2 ** ++this.failures;
  }

  private consider(point: Float64Array): void {
    const value = this.local.upperBoundAt(point);
    if (value < this.value) this.row = Float64Array.of(value, ...point);
  }
}
