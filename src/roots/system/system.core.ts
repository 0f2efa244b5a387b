import { Regularity } from '../../interval/regularity.ts';
import { holdsZero } from '../../numerics/arithmetic/interval-pairs.core.ts';
import type { Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Domain } from '../../numerics/boxes/domain.core.ts';
import type { SparsePattern } from '../../numerics/linear-algebra/sparse-pattern.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { Pass } from '../../search/pass.core.ts';

/** The square part f(x) = 0 of a system, compiled. With fewer equations than unknowns it is empty. */
export class System {
  /** Every box must lie in this one. It is a little wider than the domain, so that a root on a face can be isolated. */
  readonly reach: Box;
  private regularity: Regularity = Regularity.unknown;

  /** The passes read `box`. The derivatives are the entries of the pattern. */
  constructor(
    readonly domain: Domain,
    readonly pattern: SparsePattern,
    readonly box: Box,
    private readonly values: Pass,
    private readonly derivatives: Pass,
    readonly meter: Meter,
  ) {
    this.reach = new Box(domain.n);
  }

  /** Encloses f on a box. False if it is nowhere defined there, or one of its components is nowhere zero. */
  focus(box: Box): boolean {
    this.box.copyFrom(box);
    const results = this.evaluate();
    if (results === null) return false;
    for (let i = 0; i < results.n; i++) if (!holdsZero(results.side(i))) return false;
    return true;
  }

  /**
   * Right after `focus`: the Jacobian's entries on that box. Null unless f is smooth on all of it, for across a pole,
   * a kink or a hole in the domain no mean value theorem holds.
   */
  jacobian(): Box | null {
    if (this.regularity !== Regularity.smooth) return null;
    this.meter.ledger.gradient++;
    return this.derivatives.run(this.meter) === Regularity.nowhereDefined ? null : this.derivatives.values;
  }

  /** Encloses f at a point, until the next call. */
  residual(point: Vector): Box | null {
    this.box.setToPoint(point);
    return this.evaluate();
  }

  private evaluate(): Box | null {
    this.meter.ledger.f++;
    this.regularity = this.values.run(this.meter);
    return this.regularity === Regularity.nowhereDefined ? null : this.values.values;
  }
}
