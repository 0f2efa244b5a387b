// A local search under constraints, by successive linear programs in a trust region.
// It proves nothing. Its points are offered to the incumbent, which does.
import { Regularity } from '../../model/regularity.ts';
import { DualSimplex } from '../../numerics/programs/dual-simplex.ts';
import { middle } from '../../numerics/rounding-error.ts';
import type { Context } from '../context/device.ts';
import { Sample } from '../context/evaluator.ts';
import type { Constraints } from './constraints.ts';

const MAX_RESTORING_STEPS = 14;
const MAX_POLISHING_STEPS = 60;
/** The least share of an equality's band that a step keeps clear of, for the curvature that it cannot see. */
const BAND_MARGIN = 1e-3;

export class FeasibleSearch {
  private readonly context: Context;
  private readonly constraints: Constraints;
  private readonly simplex: DualSimplex;
  private readonly sample: Sample;
  /** The rows' gradients at the point, each variable in units of its scale. */
  private readonly slopes: Float64Array;
  private readonly scales: Float64Array;

  constructor(context: Context, constraints: Constraints) {
    const { n } = context.domain;
    this.context = context;
    this.constraints = constraints;
    this.simplex = new DualSimplex(n, constraints.rows.length);
    this.sample = new Sample(n);
    this.slopes = new Float64Array(n * constraints.rows.length);
    this.scales = new Float64Array(n);
  }

  /** Moves from a point to a feasible one nearby, and if that improves f̃, on to a local minimizer. */
  run(start: ArrayLike<number>): void {
    const { domain, incumbent, settings } = this.context;
    const { point } = this.sample;
    for (let i = 0; i < domain.n; i++) point[i] = domain.clamp(start[i], i);
    if (!this.restore()) return;
    let radius = 1e-2;
    for (let step = 0; step < MAX_POLISHING_STEPS && radius > 1e-10; step++) {
      const { value } = incumbent;
      point.set(incumbent.point);
      this.constraints.encloseAt(point);
      this.linearize();
      const gain = this.move(radius);
      if (!(gain > 1e-3 * settings.tol + 1e-15 * Math.abs(value))) return;
      const isBetter = this.restore();
      radius *= !isBetter ? 0.2 : value - incumbent.value > 0.5 * gain ? 2.5 : 0.5;
    }
  }

  /** Newton's method for the constraints: steps as short as the violation allows. Returns whether f̃ improved. */
  private restore(): boolean {
    const { evaluator, incumbent } = this.context;
    const { constraints, sample } = this;
    for (let step = 0; step <= MAX_RESTORING_STEPS; step++) {
      const holds = constraints.holdAt(sample.point);
      if (holds) return incumbent.consider(evaluator.sample(sample, false));
      if (holds === undefined && incumbent.consider(evaluator.sample(sample, false))) return true;
      if (step === MAX_RESTORING_STEPS || constraints.encloseAt(sample.point) < Regularity.defined) break;
      const distance = this.linearize();
      // Close to feasible, the value will hardly change any more.
      if (distance < 1e-7 && constraints.values[0] - this.reachOf(0) * 100 * distance > incumbent.value) break;
      let radius = 2 * distance;
      while (radius < 20 && Number.isNaN(this.move(radius))) radius *= 8;
      if (!(radius < 20)) break;
    }
    return false;
  }

  /** Reads the gradients. Returns the length of the step that the most violated constraint asks for on its own. */
  private linearize(): number {
    const { domain } = this.context;
    const { slopes, scales } = this;
    const { values, proved } = this.constraints;
    for (let j = 0; j < domain.n; j++) scales[j] = Math.min(domain.scale(0, j), 1 + Math.abs(this.sample.point[j]));
    const { results, rows, columns } = this.constraints.jacobian();
    for (let k = 0; k < rows.length; k++) {
      const slope = middle(results[2 * k], results[2 * k + 1]) * scales[columns[k]];
      slopes[rows[k] * domain.n + columns[k]] = Number.isFinite(slope) ? slope : 0;
    }
    let distance = 1e-15;
    for (let row = 1; row < proved.length; row++) {
      const violation = Math.max(proved[row].lo - values[2 * row], values[2 * row + 1] - proved[row].hi);
      if (violation > 0) distance = Math.max(distance, (violation + this.marginOf(row)) / this.reachOf(row));
    }
    return distance;
  }

  /** Takes the best step that the linearized constraints allow. Returns the gain that it predicts; NaN if there is none. */
  private move(radius: number): number {
    const { domain, evaluator } = this.context;
    const { simplex, scales, slopes } = this;
    const { point } = this.sample;
    // Where the constraints leave no interior, as two opposite ones do, there is no room for margins.
    const isFound = this.solve(radius, 1) || this.solve(radius, 0);
    evaluator.effort += simplex.effort;
    simplex.effort = 0;
    if (!isFound) return Number.NaN;
    let gain = 0;
    for (let j = 0; j < domain.n; j++) {
      const step = simplex.point[j];
      const isAtBound = Math.abs(step) < 1 && (step === simplex.lower[j] || step === simplex.upper[j]);
      const bound = domain.inner[2 * j + Number(step !== simplex.lower[j])];
      point[j] = isAtBound ? bound : domain.clamp(point[j] + radius * scales[j] * step, j);
      gain -= radius * slopes[j] * step;
    }
    return gain;
  }

  private solve(radius: number, margins: number): boolean {
    const { n, inner } = this.context.domain;
    const { simplex, scales, slopes } = this;
    const { values, proved } = this.constraints;
    const { point } = this.sample;
    simplex.clear();
    for (let j = 0; j < n; j++) {
      simplex.lower[j] = Math.max(-1, (inner[2 * j] - point[j]) / (radius * scales[j]));
      simplex.upper[j] = Math.min(1, (inner[2 * j + 1] - point[j]) / (radius * scales[j]));
    }
    for (let row = 1; row < proved.length; row++) {
      const value = middle(values[2 * row], values[2 * row + 1]);
      const margin = margins * this.marginOf(row);
      simplex.addRow(
        slopes,
        row * n,
        (proved[row].lo + margin - value) / radius,
        (proved[row].hi - margin - value) / radius,
      );
    }
    simplex.effort += 2 * n * proved.length;
    return simplex.minimize(slopes, 0) === 'optimal';
  }

  /** How far inside its range a step aims a row: past its rounding error, and past the spacing of the doubles. */
  private marginOf(row: number): number {
    const { values, proved } = this.constraints;
    const noise = 2 * (values[2 * row + 1] - values[2 * row]) + 2 * Number.EPSILON * this.reachOf(row);
    const band = proved[row].hi - proved[row].lo;
    return band === Infinity ? noise : Math.min(noise + BAND_MARGIN * band, 0.5 * band);
  }

  /** The most that a row changes in a step of length 1. */
  private reachOf(row: number): number {
    const { n } = this.context.domain;
    let reach = 0;
    for (let j = 0; j < n; j++) reach += Math.abs(this.slopes[row * n + j]);
    return reach;
  }
}
