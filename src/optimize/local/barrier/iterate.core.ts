import type { Indices, Vector } from '../../../numerics/arithmetic/pairs.core.ts';
import { Bounded } from './bounded.core.ts';

export const HELD: i32 = -1;

/** A constraint that takes part. The slack of an equality stays at its bound. */
export class BarrierRow {
  index: i32 = 0;
  readonly slack: Bounded = new Bounded();
  isEquality: boolean = false;
  /** The row's value at the point. */
  value: f64 = 0;
  /** How much it changes in a step of length 1. */
  unit: f64 = 1;
  /** δ */
  softness: f64 = 0;
  multiplier: f64 = 0;
  multiplierStep: f64 = 0;
  /** δ, plus the give of the slack. */
  compliance: f64 = 0;
  /** What the row's curvature adds to it over the step. */
  bend: f64 = 0;

  get residual(): f64 {
    return this.value - this.slack.value;
  }

  /** Its part in the function that is minimized. */
  meritAt(value: f64, slack: f64, mu: f64): f64 {
    const residual = value - slack;
    const penalty = residual * (this.multiplier + (0.5 * residual) / this.softness);
    return this.isEquality ? penalty : penalty + mu * this.slack.barrierAt(slack);
  }
}

/** Where the interior-point method stands. */
export class Iterate {
  /** All variables of the task. */
  readonly point: Vector;
  /** The first `size` variables can move. */
  readonly variables: StaticArray<Bounded>;
  size: i32 = 0;
  /** For each variable of the task, its place among those, or `HELD`; and the other way. */
  readonly places: Indices;
  readonly sources: Indices;
  /** The first `rowCount` take part. */
  readonly rows: StaticArray<BarrierRow>;
  rowCount: i32 = 0;
  /** By row of the task. That of the objective is 1. */
  readonly multipliers: Vector;

  constructor(n: i32, rowCount: i32) {
    const variables = new StaticArray<Bounded>(n);
    const rows = new StaticArray<BarrierRow>(rowCount);
    for (let j = 0; j < n; j++) variables[j] = new Bounded();
    for (let i = 0; i < rowCount; i++) rows[i] = new BarrierRow();
    this.point = new StaticArray<f64>(n);
    this.variables = variables;
    this.places = new StaticArray<i32>(n);
    this.sources = new StaticArray<i32>(n);
    this.rows = rows;
    this.multipliers = new StaticArray<f64>(rowCount);
  }
}
