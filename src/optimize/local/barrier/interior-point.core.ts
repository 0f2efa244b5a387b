// A primal–dual interior-point method with exact Hessians, for a local minimizer in a box under the rows. It follows
// Wächter and Biegler (2006), but an augmented Lagrangian takes the place of their filter and their restoration phase.
// It proves nothing. Its constants were tuned on runs from random points of a hundred small models.
import { clamped, greater, lesser, type Vector } from '../../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../../numerics/boxes/box.core.ts';
import { OBJECTIVE_ROW } from '../../context/constraints.core.ts';
import type { Context } from '../../context/context.core.ts';
import { NEGLIGIBLE_SLOPE, type SmoothRows } from '../../context/smooth-rows.core.ts';
import { HELD } from './iterate.core.ts';
import { LineSearch } from './line-search.core.ts';
import { ENTRY_EFFORT, NewtonSystem } from './newton-system.core.ts';

/** The boldness of a start from a feasible point, which the method should only polish. */
export const POLISHING_BOLDNESS: f64 = 1e-3;
/** With smaller residuals than this, an iterate's value is about that of a feasible point nearby. */
const NEARLY_FEASIBLE: f64 = 1e-6;

// Each variable, each row and the objective has a unit, so that scaling the problem changes little.

/** A start keeps this far from the bounds, and μ begins at this, each times the boldness. */
const FIRST_MARGIN: f64 = 0.1;
const FIRST_MU: f64 = 0.3;
/** The slack of a broken inequality starts this share of the violation inside its bound. */
const VIOLATION_SHARE: f64 = 0.5;
/** From the central path, μ falls to this share of itself, or to μ times this power of it if that is less. */
const MU_SHARE: f64 = 0.2;
const MU_POWER: f64 = 0.3;
/** It ends where the gap is this share of the tolerance; or of the value and the unit, if the tolerance is tiny. */
const TOLERANCE_SHARE: f64 = 1e-3;
const VALUE_SHARE: f64 = 1e-14;
const UNIT_SHARE: f64 = 1e-20;
/** δ follows μ between these. Below the least, rounding would drown the curvature along the rows. */
const LEAST_SOFTNESS: f64 = 1e-8;
const MOST_SOFTNESS: f64 = 0.1;
/** δ falls by this factor if the residuals lag behind μ, and rises by it if the rows' curvature cuts a step short. */
const HARDENING: f64 = 4;
const RECOVERY: f64 = 2;
const MAX_LAG: f64 = 2;
const BRISK_SHARE: f64 = 0.5;
const FEASIBLE: f64 = 1e-9;
/** It gives up after so many steps that leave the residuals at more than this share of their least. */
const MAX_STALLS: i32 = 20;
const STALLED_SHARE: f64 = 0.9;
const FAR_FROM_FEASIBLE: f64 = 1e-4;
/** A longer step comes from a flat direction, and would leave the line search no part of its other components. */
const LONGEST_STEP: f64 = 20;
const MAX_STEPS: i32 = 150;
/** A side this narrow is as good as a point, and one this wide says nothing of its variable's unit. */
const PINNED_WIDTH: f64 = 1e-11;
const VAGUE_WIDTH: f64 = 1e7;

export class InteriorPoint {
  readonly point: Vector;
  readonly system: NewtonSystem;
  /** Whether the last step began near the central path. */
  isCentred: boolean = false;
  hasConverged: boolean = false;
  /** The largest residual of a row, in its unit. */
  private infeasibility: f64 = 0;
  private readonly search: LineSearch;
  /** By variable of the task; 0 for one that is held. */
  private readonly units: Vector;
  private objectiveUnit: f64 = 1;
  private mu: f64 = 0;
  private boundCount: i32 = 0;
  /** μ / δ */
  private hardness: f64 = 1;
  private isLagging: boolean = false;
  private leastInfeasibility: f64 = 0;
  private steps: i32 = 0;
  private stalls: i32 = 0;

  constructor(
    private readonly context: Context,
    readonly model: SmoothRows,
  ) {
    const n = context.domain.n;
    const system = new NewtonSystem(model, n, context.meter);
    this.point = system.point;
    this.system = system;
    this.search = new LineSearch(model, system, context.meter);
    this.units = new StaticArray<f64>(n);
  }

  get value(): f64 {
    return this.model.values[OBJECTIVE_ROW];
  }

  /** About how far a centred point's value is above the local minimum. */
  get gap(): f64 {
    return this.mu * this.boundCount;
  }

  get isNearlyFeasible(): boolean {
    return this.infeasibility < NEARLY_FEASIBLE;
  }

  /**
   * Each row must lie in its side of `ranges`. `boldness`, at most 1, says how far the start may be from the answer: a
   * small one keeps the search near it. False if the rows are not defined at the start.
   */
  begin(box: Box, ranges: Box, start: Vector, boldness: f64): boolean {
    const system = this.system;
    this.beginVariables(box, start, FIRST_MARGIN * boldness);
    if (!this.model.evaluate(this.point)) return false;
    this.model.differentiate();
    this.measureVariables();
    this.objectiveUnit = this.firstUnitOf(OBJECTIVE_ROW);
    this.mu = FIRST_MU * boldness * this.objectiveUnit;
    this.boundCount = 1;
    for (let k = 0; k < system.size; k++) {
      system.variables[k].centreMultipliers(this.mu);
      this.boundCount += system.variables[k].boundCount;
    }
    this.beginRows(ranges, FIRST_MARGIN * boldness);
    system.forgetCurvature();
    this.search.backtracks = 0;
    this.steps = 0;
    this.stalls = 0;
    this.hardness = 1;
    this.infeasibility = Infinity;
    this.leastInfeasibility = Infinity;
    this.isCentred = false;
    this.hasConverged = false;
    return true;
  }

  /** False once it has converged or given up. The model is left at the point, with its first derivatives. */
  step(): boolean {
    const system = this.system;
    this.rescale();
    if (++this.steps > MAX_STEPS || this.stalls > MAX_STALLS || !system.factor()) return false;
    let slope = system.aim(this.mu);
    while (this.stepLength() > LONGEST_STEP && system.stiffen()) slope = system.aim(this.mu);
    // Newton's decrement needs no units.
    this.isCentred = -slope <= this.gap;
    if (this.isCentred && !this.isLagging) {
      this.lowerMu();
      slope = system.aim(this.mu);
    }
    const hasMoved = this.search.run(this.mu, slope);
    if (!hasMoved) this.model.evaluate(this.point);
    this.model.differentiate();
    return hasMoved && !this.hasConverged;
  }

  finish(): void {
    for (let goesOn = true; goesOn; ) goesOn = this.step();
  }

  /** The point, with each variable on the bound that seems to hold it: one whose multiplier outweighs its distance. */
  writeVertex(vertex: Vector): void {
    const system = this.system;
    for (let j = 0; j < vertex.length; j++) vertex[j] = this.point[j];
    for (let k = 0; k < system.size; k++) {
      const variable = system.variables[k];
      if (variable.stiffness < system.metric[k]) continue;
      vertex[system.sources[k]] = variable.lowerMultiplier > variable.upperMultiplier ? variable.lower : variable.upper;
    }
  }

  /** In units, and as far as the bounds let each variable go. */
  private stepLength(): f64 {
    const system = this.system;
    let length: f64 = 0;
    for (let k = 0; k < system.size; k++) {
      const variable = system.variables[k];
      length = greater(length, (Math.abs(variable.step) * lesser(1, variable.reach)) / this.units[system.sources[k]]);
    }
    return length;
  }

  private lowerMu(): void {
    const value = this.value;
    const tolerance = this.context.toleranceAt(value);
    const leastGap = VALUE_SHARE * Math.abs(value) + UNIT_SHARE * this.objectiveUnit;
    const last = greater(TOLERANCE_SHARE * tolerance, leastGap) / this.boundCount;
    const share = lesser(MU_SHARE, (this.mu / this.objectiveUnit) ** MU_POWER);
    // The last μ moves a little with the value.
    this.hasConverged = MU_SHARE * this.mu <= last && this.infeasibility < FEASIBLE;
    this.mu = clamped(last, share * this.mu, this.mu);
  }

  private beginVariables(box: Box, start: Vector, margin: f64): void {
    const system = this.system;
    system.size = 0;
    for (let j = 0; j < box.n; j++) {
      const x = clamped(start[j], box.lo(j), box.hi(j));
      if (isPinned(box, j, this.context.domain.outer)) {
        system.places[j] = HELD;
        this.point[j] = simplestIn(box.lo(j), box.hi(j));
        continue;
      }
      const variable = system.variables[system.size];
      const unit = unitOf(x, box.width(j));
      system.places[j] = system.size;
      system.sources[system.size++] = j;
      variable.lower = box.lo(j);
      variable.upper = box.hi(j);
      variable.begin(x, margin * unit, unit);
      this.point[j] = variable.value;
    }
  }

  private beginRows(ranges: Box, margin: f64): void {
    const system = this.system;
    system.multipliers.fill(0);
    system.multipliers[OBJECTIVE_ROW] = 1;
    system.rowCount = 0;
    for (let index = OBJECTIVE_ROW + 1; index < ranges.n; index++) {
      if ((ranges.lo(index) === -Infinity && ranges.hi(index) === Infinity) || !this.canMove(index)) continue;
      const row = system.rows[system.rowCount++];
      const slack = row.slack;
      row.index = index;
      row.value = this.model.values[index];
      const violation = greater(ranges.lo(index) - row.value, row.value - ranges.hi(index));
      // A row that is flat beside its violation would otherwise get a huge multiplier.
      row.unit = greater(this.firstUnitOf(index), violation);
      row.isEquality = ranges.width(index) === 0;
      row.multiplier = 0;
      slack.lower = slack.value = ranges.lo(index);
      slack.upper = ranges.hi(index);
      if (row.isEquality) continue;
      slack.begin(row.value, greater(margin * row.unit, VIOLATION_SHARE * violation), row.unit);
      slack.centreMultipliers(this.mu);
      system.multipliers[index] = row.multiplier = slack.upperMultiplier - slack.lowerMultiplier;
      this.boundCount += slack.boundCount;
    }
  }

  /** Whether the row has a variable that is not held. */
  private canMove(row: i32): boolean {
    const model = this.model;
    for (let k = model.starts[row]; k < model.starts[row + 1]; k++)
      if (this.system.places[model.columns[k]] !== HELD) return true;
    return false;
  }

  private measureVariables(): void {
    const system = this.system;
    this.units.fill(0);
    for (let k = 0; k < system.size; k++) {
      const variable = system.variables[k];
      this.units[system.sources[k]] = unitOf(variable.value, variable.upper - variable.lower);
    }
  }

  /** The most that a row changes if one variable moves by its unit. */
  private reachOf(row: i32): f64 {
    const model = this.model;
    let reach: f64 = 0;
    for (let k = model.starts[row]; k < model.starts[row + 1]; k++)
      reach = greater(reach, Math.abs(model.slopes[k]) * this.units[model.columns[k]]);
    return reach;
  }

  private firstUnitOf(row: i32): f64 {
    const reach = this.reachOf(row);
    return reach > NEGLIGIBLE_SLOPE ? reach : 1;
  }

  /** The units of rows only grow: one that followed a vanishing gradient would make its row ever harder. */
  private rescale(): void {
    const system = this.system;
    const before = this.infeasibility;
    this.measureVariables();
    this.objectiveUnit = clamped(this.reachOf(OBJECTIVE_ROW), this.objectiveUnit, RECOVERY * this.objectiveUnit);
    for (let k = 0; k < system.size; k++) {
      const unit = this.units[system.sources[k]];
      system.metric[k] = this.objectiveUnit / (unit * unit);
    }
    const mu = this.mu / this.objectiveUnit;
    const softness = clamped(mu / this.hardness, LEAST_SOFTNESS, MOST_SOFTNESS);
    this.infeasibility = 0;
    for (let i = 0; i < system.rowCount; i++) {
      const row = system.rows[i];
      row.unit = greater(this.reachOf(row.index), row.unit);
      row.softness = (softness * row.unit * row.unit) / this.objectiveUnit;
      this.infeasibility = greater(this.infeasibility, Math.abs(row.residual) / row.unit);
    }
    this.isLagging = this.infeasibility > greater(MAX_LAG * mu, FEASIBLE) && softness > LEAST_SOFTNESS;
    this.judgeProgress(before);
    this.context.meter.charge(this.model.slopes.length + ENTRY_EFFORT * (system.size + system.rowCount));
  }

  private judgeProgress(before: f64): void {
    const now = this.infeasibility;
    if (now < STALLED_SHARE * this.leastInfeasibility) {
      this.leastInfeasibility = now;
      this.stalls = 0;
    } else if (now > (this.isCentred ? FEASIBLE : FAR_FROM_FEASIBLE)) this.stalls++;
    const wasFree = this.search.share === 1 || this.isCentred;
    if (this.search.backtracks > 0) this.hardness /= HARDENING;
    else if (this.isLagging && wasFree && now > BRISK_SHARE * before) this.hardness *= HARDENING;
    else if (this.hardness < 1) this.hardness = lesser(1, RECOVERY * this.hardness);
  }
}

/** Between the size of a variable and the width of its side. */
function unitOf(x: f64, width: f64): f64 {
  const size = lesser(width, greater(1, Math.abs(x)));
  return width < VAGUE_WIDTH ? Math.sqrt(size) * Math.sqrt(width) : size;
}

/** Whether a side is as good as a point, as one is that integers have switched off. */
export function isPinned(box: Box, j: i32, outer: Box): boolean {
  const width = box.width(j);
  return width < Infinity && width <= PINNED_WIDTH * (box.magnitude(j) + lesser(1, outer.width(j)));
}

/** The number with the fewest bits, where that is easily found: rows may hold exactly there, and nowhere near. */
export function simplestIn(lo: f64, hi: f64): f64 {
  const middle = lo + 0.5 * (hi - lo);
  const short = lo <= 0 && hi >= 0 ? 0 : f64(f32(middle));
  return short >= lo && short <= hi ? short : middle;
}
