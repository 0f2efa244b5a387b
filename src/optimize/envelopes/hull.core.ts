// Bound tightening by optimization (Gleixner, Berthold, Müller and Weltge 2017): each end of a variable that is under a
// term is pushed as far as the polytope allows, below the cut-off.
import { greater, type Indices } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import { NONE } from '../../numerics/programs/dual-simplex.core.ts';
import { OBJECTIVE_ROW } from '../context/constraints.core.ts';
import type { LiftedRelaxation } from './relaxation.core.ts';

/** An end that some vertex has come within this share of cannot be moved enough to be worth a linear program. */
const NEARLY_REACHED: f64 = 0.03;

export class LiftedHull {
  /** For each end of each side, whether a linear program could still move it: 1 or 0. */
  private readonly openEnds: Box;
  private isUpper: boolean = false;

  constructor(
    private readonly relaxation: LiftedRelaxation,
    private readonly variables: Indices,
  ) {
    this.openEnds = new Box(relaxation.n);
  }

  /** After a feasible `bound` of this box. False if nothing is left. */
  narrow(box: Box, cutoff: f64): boolean {
    const relaxation = this.relaxation;
    const simplex = relaxation.simplex;
    relaxation.program.sides.setHi(OBJECTIVE_ROW, cutoff);
    simplex.scaled.takeSides(OBJECTIVE_ROW);
    for (let k = 0; k < this.variables.length; k++) {
      const j = this.variables[k];
      this.openEnds.setSide(j, f64x2.splat(f64(box.width(j) > 0 && simplex.scaled.places[j] !== NONE)));
    }
    for (let j = this.nearestEnd(box); j !== NONE; j = this.nearestEnd(box)) {
      simplex.aimAtColumn(j, this.isUpper ? -1 : 1);
      simplex.descend();
      relaxation.meter.charge(simplex.takeEffort());
      if (!(this.distanceToEnd(box, j, this.isUpper) > NEARLY_REACHED)) continue;
      // The combination of the rows is at most 0 at each feasible point, and its slope is nearly that of variable j alone.
      relaxation.prove(0, j);
      if (!relaxation.proof.narrow(box, 0)) return false;
    }
    return true;
  }

  /** Closes the ends that the present vertex has nearly reached, and the nearest other one, which takes the fewest pivots. */
  private nearestEnd(box: Box): i32 {
    const open = this.openEnds.ends;
    let nearest = NONE;
    let least = Infinity;
    for (let end = 0; end < open.length; end++) {
      if (open[end] === 0) continue;
      const distance = this.distanceToEnd(box, end >> 1, (end & 1) === 1);
      if (!(distance > NEARLY_REACHED)) open[end] = 0;
      else if (distance < least) {
        nearest = end;
        least = distance;
      }
    }
    if (nearest === NONE) return NONE;
    open[nearest] = 0;
    this.isUpper = (nearest & 1) === 1;
    return nearest >> 1;
  }

  /** As a share of the side. */
  private distanceToEnd(box: Box, j: i32, isUpper: boolean): f64 {
    const x = this.relaxation.point[j];
    const distance = greater(isUpper ? box.hi(j) - x : x - box.lo(j), 0);
    if (box.width(j) < Infinity) return distance / box.width(j);
    return distance === Infinity ? 1 : distance / (1 + Math.abs(x) + distance);
  }
}
