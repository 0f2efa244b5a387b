// Armijo's rule on the function that newton-system.core.ts minimizes, with second-order corrections for curved rows.
import { lesser } from '../../../numerics/arithmetic/pairs.core.ts';
import type { Meter } from '../../../search/ledger.core.ts';
import { OBJECTIVE_ROW } from '../../context/constraints.core.ts';
import type { SmoothRows } from '../../context/smooth-rows.core.ts';
import type { BarrierRow } from './iterate.core.ts';
import type { NewtonSystem } from './newton-system.core.ts';

const SUFFICIENT_DECREASE: f64 = 1e-4;
const SHRINK: f64 = 0.4;
const MAX_BACKTRACKS: i32 = 20;
const MAX_CORRECTIONS: i32 = 3;
/** A step goes at most this share of the way to a bound. */
const BOUNDARY_SHARE: f64 = 0.99;
/** A slack may follow its row, unless that would leave it less than this share of its distance to a bound. */
const LEAST_FOLLOWING_SHARE: f64 = 0.1;
/** Of one logarithm, and the arithmetic around it. */
const BARRIER_EFFORT: f64 = 10;

export class LineSearch {
  /** The share of the Newton step that was taken last, and how often it had to be cut back. */
  share: f64 = 0;
  backtracks: i32 = 0;
  private mu: f64 = 0;

  constructor(
    private readonly model: SmoothRows,
    private readonly system: NewtonSystem,
    private readonly meter: Meter,
  ) {}

  /** Takes the step that the system has aimed, or a part, and leaves the model evaluated there. False if none descends. */
  run(mu: f64, slope: f64): boolean {
    this.mu = mu;
    const allowed = this.meritNow();
    const longest = this.longestShare();
    this.backtracks = 0;
    this.share = longest;
    const merit = this.meritAt(longest);
    if (merit <= allowed + SUFFICIENT_DECREASE * longest * slope) return this.advance();
    if (merit < Infinity && this.system.rowCount > 0) {
      if (this.correct(allowed + SUFFICIENT_DECREASE * longest * slope, merit)) return this.advance();
      for (let i = 0; i < this.system.rowCount; i++) this.system.rows[i].bend = 0;
      this.system.aim(mu);
    }
    for (this.share = longest; ++this.backtracks <= MAX_BACKTRACKS; ) {
      this.share *= SHRINK;
      if (this.meritAt(this.share) <= allowed + SUFFICIENT_DECREASE * this.share * slope) return this.advance();
    }
    for (let k = 0; k < this.system.size; k++)
      this.system.point[this.system.sources[k]] = this.system.variables[k].value;
    return false;
  }

  /** Aims again, allowing for how far the rows have bent away from their tangents, for as long as that helps. */
  private correct(wanted: f64, first: f64): boolean {
    const system = this.system;
    let last = first;
    for (let round = 0; round < MAX_CORRECTIONS; round++) {
      for (let i = 0; i < system.rowCount; i++) {
        const row = system.rows[i];
        const change = row.slack.step + row.softness * row.multiplierStep - row.residual - row.bend;
        row.bend = (this.model.values[row.index] - row.value) / this.share - change;
      }
      system.aim(this.mu);
      this.share = lesser(this.share, this.longestShare());
      const merit = this.meritAt(this.share);
      if (merit <= wanted) return true;
      if (!(merit < last)) return false;
      last = merit;
    }
    return false;
  }

  private longestShare(): f64 {
    const system = this.system;
    let reach = Infinity;
    for (let k = 0; k < system.size; k++) reach = lesser(reach, system.variables[k].reach);
    for (let i = 0; i < system.rowCount; i++) reach = lesser(reach, system.rows[i].slack.reach);
    return lesser(1, BOUNDARY_SHARE * reach);
  }

  /** With its rounding errors added. */
  private meritNow(): f64 {
    const system = this.system;
    const model = this.model;
    let merit = model.values[OBJECTIVE_ROW] + model.noiseOf(OBJECTIVE_ROW);
    for (let k = 0; k < system.size; k++) merit += this.mu * system.variables[k].barrierAt(system.variables[k].value);
    for (let i = 0; i < system.rowCount; i++) {
      const row = system.rows[i];
      merit += row.meritAt(row.value, row.slack.value, this.mu) + Math.abs(row.multiplier) * model.noiseOf(row.index);
    }
    this.meter.charge(BARRIER_EFFORT * (system.size + system.rowCount));
    return merit;
  }

  private meritAt(share: f64): f64 {
    const system = this.system;
    let merit: f64 = 0;
    for (let k = 0; k < system.size; k++) {
      const variable = system.variables[k];
      variable.trial = system.point[system.sources[k]] = variable.value + share * variable.step;
      merit += this.mu * variable.barrierAt(variable.trial);
    }
    this.meter.charge(BARRIER_EFFORT * (system.size + 2 * system.rowCount));
    if (!(merit < Infinity) || !this.model.evaluate(system.point)) return Infinity;
    for (let i = 0; i < system.rowCount; i++) merit += this.placeSlack(system.rows[i], share);
    return merit + this.model.values[OBJECTIVE_ROW];
  }

  /** Returns the row's merit. A slack that follows its row spares the step a penalty for the row's curvature. */
  private placeSlack(row: BarrierRow, share: f64): f64 {
    const slack = row.slack;
    const value = this.model.values[row.index];
    const stepped = slack.value + share * slack.step;
    const merit = row.meritAt(value, stepped, this.mu);
    slack.trial = stepped;
    const hasRoom =
      value - slack.lower >= LEAST_FOLLOWING_SHARE * (stepped - slack.lower) &&
      slack.upper - value >= LEAST_FOLLOWING_SHARE * (slack.upper - stepped);
    const following = !row.isEquality && hasRoom ? row.meritAt(value, value, this.mu) : Infinity;
    if (following < merit) slack.trial = value;
    return lesser(merit, following);
  }

  private advance(): boolean {
    const system = this.system;
    const mu = this.mu;
    let reach = Infinity;
    for (let k = 0; k < system.size; k++) reach = lesser(reach, system.variables[k].aimMultipliers(mu));
    for (let i = 0; i < system.rowCount; i++)
      if (!system.rows[i].isEquality) reach = lesser(reach, system.rows[i].slack.aimMultipliers(mu));
    const dualShare = lesser(1, BOUNDARY_SHARE * reach);
    for (let k = 0; k < system.size; k++) system.variables[k].advance(dualShare, mu);
    for (let i = 0; i < system.rowCount; i++) {
      const row = system.rows[i];
      row.value = this.model.values[row.index];
      if (row.isEquality) row.multiplier += this.share * row.multiplierStep;
      else {
        row.slack.advance(dualShare, mu);
        row.multiplier = row.slack.upperMultiplier - row.slack.lowerMultiplier;
      }
      system.multipliers[row.index] = row.multiplier;
    }
    return true;
  }
}
