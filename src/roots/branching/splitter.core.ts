// Which side of a system's box to split.
import { greater, type Indices, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { leastSize, type Resolution } from '../system/resolution.core.ts';
import type { System } from '../system/system.core.ts';

/** Independent parts of a system are split one after the other, each down to this relative width. */
const PART_RESOLUTION: f64 = 2 ** -16;
/** A side counts as narrow below this share of its position, or of its variable's unit. */
const NARROW: f64 = 0.1;
/** Of an entry of the Jacobian, in units of one interval operation. */
const ENTRY_EFFORT: f64 = 4;
const ANY_PART: i32 = -1;

export class SmearSplitter {
  private readonly merits: Vector;
  private readonly rowSums: Vector;

  /** `parts` numbers the independent part of the system that each variable belongs to. */
  constructor(
    private readonly system: System,
    private readonly resolution: Resolution,
    private readonly parts: Indices,
  ) {
    this.merits = new StaticArray<f64>(parts.length);
    this.rowSums = new StaticArray<f64>(parts.length);
  }

  /** The variable with the largest share in the equations' changes; without a Jacobian, the widest. */
  direction(box: Box, jacobian: Box | null): i32 {
    const part = this.openPart(box);
    const hasShares = jacobian !== null && this.measureShares(box, jacobian);
    let best = 0;
    let bestMerit: f64 = -1;
    for (let i = 0; i < box.n; i++) {
      if (part !== ANY_PART && this.parts[i] !== part) continue;
      const merit = hasShares ? this.merits[i] * this.discount(box, i) : this.system.domain.relativeWidth(box, i);
      if (!(merit > bestMerit) || this.resolution.isSmallSide(box, i)) continue;
      best = i;
      bestMerit = merit;
    }
    return best;
  }

  /** The first part with a wide side. To take turns would multiply the parts' searches. */
  private openPart(box: Box): i32 {
    let part = ANY_PART;
    for (let i = 0; i < box.n; i++) {
      if ((part !== ANY_PART && this.parts[i] >= part) || this.resolution.isSmallSide(box, i)) continue;
      if (this.system.domain.relativeWidth(box, i) > PART_RESOLUTION) part = this.parts[i];
    }
    return part;
  }

  /** Sums |Jᵢⱼ|·w(Xⱼ) over the equations, each scaled to a total of 1 so that its unit does not matter. */
  private measureShares(box: Box, jacobian: Box): boolean {
    const rows = this.system.pattern.rows;
    const columns = this.system.pattern.columns;
    this.system.meter.charge(ENTRY_EFFORT * rows.length);
    for (let i = 0; i < box.n; i++) {
      this.rowSums[i] = Number.MIN_VALUE;
      this.merits[i] = 0;
    }
    for (let k = 0; k < rows.length; k++) this.rowSums[rows[k]] += jacobian.magnitude(k) * box.width(columns[k]);
    for (let k = 0; k < rows.length; k++) {
      this.merits[columns[k]] += (jacobian.magnitude(k) * box.width(columns[k])) / this.rowSums[rows[k]];
    }
    for (let i = 0; i < box.n; i++) if (!Number.isFinite(this.merits[i])) return false;
    return true;
  }

  /** A variable in many equations keeps the largest share however narrow it gets, and would starve the wide ones. */
  private discount(box: Box, i: i32): f64 {
    const unit = lesser(this.system.domain.outer.width(i), greater(1, leastSize(box, i)));
    return lesser(1, box.width(i) / (NARROW * unit));
  }
}
