import { Regularity } from '../../interval/regularity.ts';
import type { Callback } from '../../kernel/core/callback.core.ts';
import type { Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Domain } from '../../numerics/boxes/domain.core.ts';
import { type Constraints, Feasibility } from './constraints.core.ts';
import type { Sample } from './evaluator.core.ts';

/** For each so many guesses that have not helped, one more is skipped between two that are tried. */
const GUESSES_PER_SKIP: f64 = 128;
const MAX_GUESSES_PER_TRY: f64 = 16;
/** Likewise for the points that only the scalar arithmetic can decide, which is a hundred times as slow. */
const DOUBTS_PER_SKIP: f64 = 64;
/** The search for a proved point goes on until so many doubtful ones have been turned away... */
const MAX_REFUSALS: f64 = 30;
/** ...or until it has taken this many times the effort that the first of them did, and some hundredths of a second. */
const PATIENCE_FACTOR: f64 = 2;
const LEAST_PATIENCE: f64 = 2e7;

/** The best point so far. Its value, f̃ in the papers, is an upper bound of the minimum. */
export class Incumbent {
  value: f64 = Infinity;
  /** Under exact equalities, a double in a small box that is proved to hold a feasible point... */
  readonly point: Vector;
  /** ...unless this says that it only meets them within their bands. */
  isRelaxed: boolean = false;
  private refusals: f64 = 0;
  private patientUntil: f64 = 0;
  private guesses: f64 = 0;
  private nextGuess: f64 = 0;
  private doubts: f64 = 0;
  private nextDoubt: f64 = 0;

  constructor(
    private readonly domain: Domain,
    private readonly constraints: Constraints | null,
    private readonly provedUpper: Callback,
  ) {
    this.point = new StaticArray<f64>(domain.n);
  }

  /** Whether to spend an evaluation on one more guess. The longer none has helped, the fewer are tried. */
  isWorthTrying(): boolean {
    if (++this.guesses < this.nextGuess) return false;
    this.nextGuess = this.guesses + Math.min(1 + Math.floor(this.guesses / GUESSES_PER_SKIP), MAX_GUESSES_PER_TRY);
    return true;
  }

  /** Takes the sample if it is better, lies in the true box, and is proved feasible and in the objective's domain. */
  consider(sample: Sample): boolean {
    if (!(sample.lo < this.value) || sample.regularity === Regularity.nowhereDefined) return false;
    if (!this.domain.holds(sample.point)) return false;
    const constraints = this.constraints;
    const feasibility = constraints === null ? Feasibility.proved : constraints.feasibilityAt(sample.point);
    if (feasibility === Feasibility.refuted) return false;
    if (feasibility === Feasibility.proved && sample.regularity >= Regularity.defined) {
      return this.adopt(sample.hi, sample.point);
    }
    // The kernel's rounding can push an exact 0 out of a domain. The scalar arithmetic does not.
    if (++this.doubts < this.nextDoubt) return false;
    this.nextDoubt = this.doubts + 1 + Math.floor(this.doubts / DOUBTS_PER_SKIP);
    return this.considerTightly(sample.point);
  }

  /** As `consider`, by the scalar arithmetic. */
  considerTightly(point: Vector): boolean {
    return this.domain.holds(point) && this.adopt(this.provedUpper.callOn<Vector>(point), point);
  }

  /** Takes a point whose value is already proved. */
  adopt(value: f64, point: Vector): boolean {
    if (!(value < this.value)) return false;
    this.value = value;
    this.isRelaxed = false;
    for (let i = 0; i < point.length; i++) this.point[i] = point[i];
    this.guesses = 0;
    this.nextGuess = 0;
    return true;
  }

  /** Whether a doubtful point that only nearly meets the equalities may stand in: never for one that is proved. */
  hasWaitedInVain(effort: f64): boolean {
    if (this.value < Infinity) return this.isRelaxed;
    if (this.refusals++ === 0) this.patientUntil = PATIENCE_FACTOR * effort + LEAST_PATIENCE;
    return this.refusals > MAX_REFUSALS || effort > this.patientUntil;
  }

  adoptRelaxed(value: f64, point: Vector): boolean {
    if (!this.adopt(value, point)) return false;
    this.isRelaxed = true;
    return true;
  }
}
