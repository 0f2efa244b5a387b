import { type Bounds, point as pointBounds } from '../../interval/bounds.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { Regularity } from '../../model/regularity.ts';
import type { Constraints } from '../constraints/constraints.ts';
import type { Sample } from './evaluator.ts';
import type { Task } from './task.ts';

const MAX_GUESSES_PER_TRY = 16;

/** The best point so far. Its value, f̃ in the papers, is an upper bound of the minimum. */
export class Incumbent {
  value: number = Infinity;
  readonly point: Float64Array;
  /** How often it has improved. */
  version = 0;
  private readonly task: Task;
  private readonly constraints: Constraints | undefined;
  private doubtful = 0;
  private guesses = 0;

  constructor(task: Task, constraints?: Constraints) {
    this.constraints = constraints;
    this.task = task;
    this.point = new Float64Array(task.domain.n);
  }

  /** Whether to spend an evaluation on one more guess. The longer none has helped, the fewer are tried. */
  isWorthTrying(): boolean {
    return ++this.guesses % Math.min(1 + (this.guesses >> 7), MAX_GUESSES_PER_TRY) === 0;
  }

  /** Takes the sample if it is better, lies in the true box, and is proved feasible and in the objective's domain. */
  consider(sample: Sample): boolean {
    if (!(sample.lo < this.value) || sample.regularity === Regularity.nowhereDefined) return false;
    if (!this.task.domain.holds(sample.point)) return false;
    const isFeasible = this.constraints ? this.constraints.holdAt(sample.point) : true;
    if (isFeasible === false) return false;
    if (isFeasible && sample.regularity >= Regularity.defined) return this.adopt(sample.hi, sample.point);
    // The kernel's rounding can push an exact 0 out of a domain. The scalar arithmetic does not, but it is slow, so
    // the more often it is asked in vain, the more rarely it is.
    this.doubtful++;
    return this.doubtful % (1 + (this.doubtful >> 6)) === 0 && this.considerTightly(sample.point);
  }

  /** As `consider`, by the scalar arithmetic. */
  considerTightly(point: Float64Array): boolean {
    return this.adopt(this.proveValueAt(point)?.hi ?? Infinity, point);
  }

  /** Encloses the objective by the scalar arithmetic, if the point is proved feasible and in its domain. */
  proveValueAt(point: Float64Array): Bounds | undefined {
    const { graph, objective, domain } = this.task;
    if (!domain.holds(point) || this.constraints?.holdTightlyAt(point) === false) return undefined;
    const { values, regularity } = encloseTightly(graph, [objective], Array.from(point, pointBounds));
    return regularity >= Regularity.defined ? values[0] : undefined;
  }

  /** Takes a point whose value is already proved. */
  adopt(value: number, point: Float64Array): boolean {
    if (!(value < this.value)) return false;
    this.value = value;
    this.point.set(point);
    this.version++;
    this.guesses = 0;
    return true;
  }
}
