// The proof that a small box holds a point which meets equalities exactly: hold
// all but m variables fixed, and let interval Newton solve m rows. An inequality that would be broken joins those rows,
// and a variable that would leave its range is held at the bound.
import { Regularity } from '../../interval/regularity.ts';
import type { Callback } from '../../kernel/core/callback.core.ts';
import { offsetFrom } from '../../numerics/arithmetic/interval-pairs.core.ts';
import { greater, type Indices, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { middle } from '../../numerics/arithmetic/rounding-error.ts';
import { Box, IntervalMatrix } from '../../numerics/boxes/box.core.ts';
import { Gap } from '../../numerics/boxes/gap.core.ts';
import { invert } from '../../numerics/linear-algebra/dense-matrix.ts';
import { GaussSeidel } from '../../numerics/newton/gauss-seidel.core.ts';
import { Step } from '../../numerics/newton/step.ts';
import { Budget } from '../../search/budget.core.ts';
import { type Constraints, OBJECTIVE_ROW } from '../context/constraints.core.ts';
import type { Context } from '../context/context.core.ts';
import { NO_PLACE, ProofBasis } from './proof-basis.core.ts';
import { snapToVertex } from './vertex.core.ts';

/** The matrices are dense. */
const MAX_EQUATIONS: i32 = 1000;
/** Each round but the last holds more variables, or solves more rows. */
const MAX_ROUNDS: i32 = 8;
/** From a point that is nearly feasible, Newton's method needs two or three, unless the rows are singular. */
const MAX_NEWTON_STEPS: i32 = 10;
/** The box reaches this many times as far as the rounding errors can put the zero, and has an interior even at 0. */
const INFLATION: f64 = 4;
const LEAST_RADIUS: f64 = 1e-290;
/** A spared equality holds within this share of its size. Data that were rounded to 15 digits leave less. */
const SPARED_SHARE: f64 = 1e-12;
const FIRST_REASONING_EFFORT: f64 = 1e7;
const REASONING_SHARE: f64 = 0.1;
/** The scalar arithmetic takes about this many times as long as the kernel. */
export const SCALAR_SLOWNESS: f64 = 200;

enum Round {
  failed = 0,
  again = 1,
  passed = 2,
}

export class FeasibilityProof {
  /** After a proof: a box with a feasible point, a double in it, and an upper bound of the objective on it. */
  readonly box: Box;
  readonly point: Vector;
  upper: f64 = Infinity;
  /** While this is set, an equality that depends on the solved rows need only all but hold, and is marked as spared. */
  private maySpare: boolean = false;
  private readonly spared: StaticArray<boolean>;
  private readonly sizes: Vector;
  /** The fractions are slow, so failures with them may take only a share of the work. */
  private readonly reasoningBudget: Budget = new Budget(FIRST_REASONING_EFFORT, Infinity);
  private isAtVertex: boolean = false;
  private readonly basis: ProofBasis;
  private readonly isHeld: StaticArray<boolean>;
  /** Whether a row is to be solved, and for which value. */
  private readonly isActive: StaticArray<boolean>;
  private readonly targets: Vector;
  private readonly matrix: Vector;
  private readonly inverse: Vector;
  /** The square system of the basis, as Newton's operator takes it. */
  private readonly jacobian: IntervalMatrix;
  private readonly residual: Box;
  private readonly unknowns: Box;
  private readonly centre: Vector;
  private readonly firstPlaces: Indices;
  private readonly newton: GaussSeidel;
  private system: Constraints;

  /**
   * Each row must lie in its side of `ranges`. `equalities` are the same rows with all others set to 0: they may be
   * smooth where those are not. `checkTightly` does the work of `check` by the scalar arithmetic, and returns the bound.
   */
  constructor(
    private readonly context: Context,
    private readonly ranges: Box,
    private readonly equalities: Constraints,
    private readonly checkTightly: Callback,
  ) {
    const n = context.domain.n;
    const rowCount = ranges.n;
    const size = min(min(n, rowCount - 1), MAX_EQUATIONS);
    const basis = new ProofBasis(context, ranges, size);
    const firstPlaces = new StaticArray<i32>(size);
    for (let k = 0; k < size; k++) firstPlaces[k] = k;
    this.box = new Box(n);
    this.point = new StaticArray<f64>(n);
    this.spared = new StaticArray<boolean>(rowCount);
    this.sizes = new StaticArray<f64>(rowCount);
    this.isHeld = basis.isHeld;
    this.isActive = basis.isActive;
    this.basis = basis;
    this.targets = new StaticArray<f64>(rowCount);
    this.matrix = new StaticArray<f64>(size * size);
    this.inverse = new StaticArray<f64>(size * size);
    this.jacobian = new IntervalMatrix(size);
    this.residual = new Box(size);
    this.unknowns = new Box(size);
    this.centre = new StaticArray<f64>(size);
    this.firstPlaces = firstPlaces;
    this.newton = new GaussSeidel(size, new Gap());
    this.system = equalities;
  }

  /** For `checkTightly`. */
  isSolved(row: i32): boolean {
    return this.basis.placesOfRows[row] !== NO_PLACE;
  }

  isSpared(row: i32): boolean {
    return this.spared[row];
  }

  /** For `checkTightly`: whether it may derive other rows from the solved ones. */
  get mayReason(): boolean {
    return this.reasoningBudget.allows(REASONING_SHARE * this.context.meter.effort);
  }

  /** Looks near a point of the true box. */
  holdsNear(start: Vector): boolean {
    this.maySpare = false;
    return this.searchNear(start);
  }

  /** The same, with each variable that is all but on a bound, or all but a round number, held exactly there. */
  holdsAtVertexNear(start: Vector): boolean {
    this.maySpare = false;
    return this.searchAtVertex(start);
  }

  /** Either, but for the equalities that it spares. This is no proof of feasibility. */
  nearlyHoldsNear(start: Vector): boolean {
    this.maySpare = true;
    return this.searchAtVertex(start) || this.searchNear(start);
  }

  private searchNear(start: Vector): boolean {
    this.isAtVertex = false;
    for (let j = 0; j < start.length; j++) {
      this.point[j] = start[j];
      this.isHeld[j] = this.context.domain.isInteger(j);
    }
    return this.search();
  }

  private searchAtVertex(start: Vector): boolean {
    this.isAtVertex = true;
    const atBounds = snapToVertex(this.context.domain, start, this.point, this.isHeld, false);
    if (atBounds > 0 && this.search()) return true;
    return snapToVertex(this.context.domain, start, this.point, this.isHeld, true) > atBounds && this.search();
  }

  private search(): boolean {
    const constraints = this.context.constraints as Constraints;
    for (let row = 0; row < this.ranges.n; row++) {
      this.isActive[row] = this.ranges.width(row) === 0;
      this.targets[row] = this.ranges.lo(row);
    }
    this.system = constraints;
    let outcome = Round.again;
    for (let round = 0; round < MAX_ROUNDS && outcome === Round.again; round++) {
      this.chooseBasis();
      outcome = this.approach();
      if (outcome === Round.passed) outcome = this.surround();
      if (outcome === Round.passed) outcome = this.check();
    }
    return outcome === Round.passed;
  }

  /**
   * Sets the box to the point. At a vertex, a bound that is no double is enclosed: Newton's proof then holds for every
   * value in that side, and so for the bound itself.
   */
  private encloseAtPoint(): Regularity {
    const inner = this.context.domain.inner;
    const outer = this.context.domain.outer;
    this.box.setToPoint(this.point);
    for (let j = 0; j < inner.n && this.isAtVertex; j++) {
      if (!this.isHeld[j]) continue;
      if (this.point[j] === inner.lo(j)) this.box.setLo(j, outer.lo(j));
      else if (this.point[j] === inner.hi(j)) this.box.setHi(j, outer.hi(j));
    }
    return this.system.enclose(this.box);
  }

  private chooseBasis(): void {
    if (this.encloseAtPoint() !== Regularity.smooth) {
      this.system = this.equalities;
      this.encloseAtPoint();
    }
    this.basis.choose(this.system.jacobian(), this.point);
  }

  /** Newton's method in plain doubles, until its steps are rounding noise. It leaves `unknowns` around the point. */
  private approach(): Round {
    const count = this.basis.count;
    for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
      if (step > 0) this.encloseAtPoint();
      this.readResidual();
      this.readJacobian();
      this.context.meter.charge(this.newton.effortFor(count));
      if (!invert(this.matrix, count, this.inverse)) return Round.failed;
      let hasConverged = true;
      let isInside = true;
      for (let k = 0; k < count; k++) {
        const j = this.basis.variables[k];
        let correction: f64 = 0;
        let noise = Number.EPSILON * Math.abs(this.point[j]) + LEAST_RADIUS;
        for (let l = 0; l < count; l++) {
          correction += this.inverse[k * count + l] * middle(this.residual.lo(l), this.residual.hi(l));
          noise += Math.abs(this.inverse[k * count + l]) * this.residual.width(l);
        }
        if (!Number.isFinite(correction + noise)) return Round.failed;
        if (Math.abs(correction) > noise) hasConverged = false;
        if (!this.move(k, this.point[j] - correction, INFLATION * noise)) isInside = false;
      }
      if (!isInside) return Round.again;
      if (hasConverged) return Round.passed;
    }
    return Round.failed;
  }

  /** False if the unknown leaves the true box, beyond which no point is feasible. It is then held at the bound. */
  private move(k: i32, x: f64, radius: f64): boolean {
    const domain = this.context.domain;
    const j = this.basis.variables[k];
    const isBelow = x - radius < domain.inner.lo(j);
    const isAbove = x + radius > domain.inner.hi(j);
    this.unknowns.set(k, x - radius, x + radius);
    this.point[j] = domain.clamp(isBelow ? -Infinity : isAbove ? Infinity : x, j);
    this.isHeld[j] = isBelow || isAbove;
    return !this.isHeld[j];
  }

  /** A Newton step that maps the unknowns into their own interior proves that the solved rows vanish together there. */
  private surround(): Round {
    this.encloseAtPoint();
    if (this.basis.count === 0) return Round.passed;
    this.readResidual();
    for (let k = 0; k < this.basis.count; k++) {
      this.centre[k] = this.point[this.basis.variables[k]];
      this.box.setSide(this.basis.variables[k], this.unknowns.side(k));
    }
    if (this.system.enclose(this.box) !== Regularity.smooth) {
      const wasWhole = this.system !== this.equalities;
      this.system = this.equalities;
      return wasWhole ? Round.again : Round.failed;
    }
    this.readJacobian();
    this.context.meter.charge(this.newton.effortFor(this.basis.count));
    if (!this.newton.prepare(this.jacobian, this.firstPlaces, this.basis.count)) return Round.failed;
    if (this.newton.step(this.centre, this.residual, this.unknowns) !== Step.unique) return Round.failed;
    for (let k = 0; k < this.basis.count; k++) {
      this.box.setSide(this.basis.variables[k], this.unknowns.side(k));
      this.point[this.basis.variables[k]] = middle(this.unknowns.lo(k), this.unknowns.hi(k));
    }
    return Round.passed;
  }

  /** The place of the zero is not known, so every row that was not solved must hold on the whole box. */
  private check(): Round {
    const constraints = this.context.constraints as Constraints;
    const ranges = this.ranges;
    let isProved = constraints.enclose(this.box) >= Regularity.defined;
    let isRefuted = false;
    let hasActivated = false;
    const values = constraints.values;
    this.spare();
    for (let row = 1; row < ranges.n; row++) {
      if (this.spared[row]) continue;
      if (
        this.basis.placesOfRows[row] !== NO_PLACE ||
        (values.lo(row) >= ranges.lo(row) && values.hi(row) <= ranges.hi(row))
      )
        continue;
      isProved = false;
      if (values.lo(row) > ranges.hi(row) || values.hi(row) < ranges.lo(row)) isRefuted = true;
      if (this.isActive[row] || this.system !== constraints) continue;
      this.isActive[row] = true;
      this.targets[row] = values.hi(row) > ranges.hi(row) ? ranges.hi(row) : ranges.lo(row);
      hasActivated = true;
    }
    if (hasActivated) return Round.again;
    this.upper = isProved ? values.hi(OBJECTIVE_ROW) : Infinity;
    // The kernel's rounding hides an exact 0, as that of a row whose variables all lie on faces.
    if (!isProved && !isRefuted) {
      const meter = this.context.meter;
      meter.charge(SCALAR_SLOWNESS * constraints.cost);
      const effort = meter.effort;
      this.upper = this.checkTightly.callOn<FeasibilityProof>(this);
      if (this.upper === Infinity) this.reasoningBudget.charge(meter.effort - effort);
    }
    return this.upper < Infinity ? Round.passed : Round.failed;
  }

  /** A row is measured by Σ |xⱼ·∂h/∂xⱼ| over its continuous variables. So one in integers alone is never spared. */
  private spare(): void {
    const constraints = this.context.constraints as Constraints;
    this.spared.fill(false);
    if (!this.maySpare) return;
    const jacobian = constraints.jacobian();
    this.sizes.fill(0);
    for (let k = 0; k < jacobian.values.n; k++) {
      const j = jacobian.columns[k];
      const least = greater(greater(jacobian.values.lo(k), -jacobian.values.hi(k)), 0);
      if (!this.context.domain.isInteger(j)) this.sizes[jacobian.rows[k]] += least * Math.abs(this.point[j]);
    }
    for (let row = 1; row < this.ranges.n; row++)
      this.spared[row] =
        this.basis.placesOfRows[row] === NO_PLACE &&
        this.ranges.width(row) === 0 &&
        constraints.values.magnitude(row) < SPARED_SHARE * this.sizes[row];
  }

  /** Of the solved rows, where the system was last enclosed. */
  private readResidual(): void {
    for (let k = 0; k < this.basis.count; k++) {
      const row = this.basis.rows[k];
      this.residual.setSide(k, offsetFrom(this.system.values.side(row), this.targets[row]));
    }
  }

  private readJacobian(): void {
    const count = this.basis.count;
    for (let k = 0; k < count; k++) this.jacobian.row(k).fill(0, 0);
    for (let k = 0; k < count * count; k++) this.matrix[k] = 0;
    const jacobian = this.system.jacobian();
    const entries = jacobian.values;
    for (let k = 0; k < entries.n; k++) {
      const row = this.basis.placesOfRows[jacobian.rows[k]];
      const column = this.basis.placesOfVariables[jacobian.columns[k]];
      if (row === NO_PLACE || column === NO_PLACE) continue;
      this.jacobian.row(row).setSide(column, entries.side(k));
      this.matrix[row * count + column] = middle(entries.lo(k), entries.hi(k));
    }
  }
}
