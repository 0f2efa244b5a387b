// The local search: a trust-region method in a box, which slides along the faces that it meets.

import { dot, norm } from '../../numerics/arithmetic/vectors.ts';
import type { Box } from './box.ts';
import type { Landscape, Spot } from './landscape.ts';
import { QuadraticModel } from './quadratic-model.ts';

const LEAST_RADIUS = 1e-13;

/** When a search that has come down to some value has converged. */
export interface Accuracy {
  /** The decrease that is not worth a step. */
  negligibleDecrease(value: number): number;
  /** The distance that is not worth one. */
  negligibleDistance(value: number): number;
}

/** One step at a time, so that its caller can end it, and can pause between calls of a slow objective. */
export class TrustRegionSearch implements Spot {
  readonly point: Float64Array;
  value: number = Infinity;
  /** The largest norm of a gradient so far. */
  steepest: number = 0;
  /** Whether the way down leads through a face of the box that is not a face of the cube. */
  isBlocked: boolean = false;
  private readonly model: QuadraticModel;
  private readonly gradient: Float64Array;
  private readonly change: Float64Array;
  private readonly move: Float64Array;
  private readonly trial: Float64Array;
  private readonly isHeld: Uint8Array;
  private radius: number = 0;
  private startValue: number = 0;
  private lastDecrease: number = 0;
  private stepsLeft: number = 0;
  /** The gradient at a new point is put off, since the caller may end the search there. */
  private hasMoved: boolean = false;

  constructor(
    private readonly landscape: Landscape,
    private readonly accuracy: Accuracy,
  ) {
    const { n } = landscape;
    this.model = new QuadraticModel(n);
    this.point = new Float64Array(n);
    this.gradient = new Float64Array(n);
    this.change = new Float64Array(n);
    this.move = new Float64Array(n);
    this.trial = new Float64Array(n);
    this.isHeld = new Uint8Array(n);
  }

  begin({ point, value }: Spot, gradient: Float64Array, radius: number): void {
    this.point.set(point);
    this.gradient.set(gradient);
    this.value = this.startValue = value;
    this.radius = radius;
    this.steepest = norm(gradient);
    this.lastDecrease = Infinity;
    this.stepsLeft = 200 + 50 * point.length;
    this.hasMoved = this.isBlocked = false;
    this.model.reset(this.steepest / radius);
  }

  /** Tries one step within the box. False once the search has converged. */
  step(box: Box): boolean {
    const { model, point, move, trial, gradient } = this;
    if (this.hasMoved) this.learn();
    if (!this.aim(box) || this.stepsLeft-- === 0 || this.radius < LEAST_RADIUS || this.hasConverged()) return false;
    model.dogLeg(this.radius, move);
    for (let k = 0; k < point.length; k++) {
      trial[k] = Math.min(Math.max(point[k] + move[k], box.lo[k]), box.hi[k]);
      move[k] = trial[k] - point[k];
    }
    const predicted = model.decreaseOver(move, gradient);
    if (!(predicted > 0)) {
      // A face has spoilt the step. A shorter one turns towards the gradient.
      this.radius = Math.min(this.radius, norm(model.newton)) / 4;
      return true;
    }
    const value = this.landscape.value(trial);
    const decrease = this.value - value;
    this.resize(decrease, predicted);
    // When even so small a promise fails, the gradient is mostly error.
    if (!(decrease > 0)) return predicted > this.negligibleDecrease() / 100;
    point.set(trial);
    this.value = value;
    this.lastDecrease = decrease;
    this.hasMoved = true;
    return true;
  }

  private hasConverged(): boolean {
    const { promise, newton } = this.model;
    if (promise <= 4 * Number.EPSILON * Math.abs(this.value)) return true;
    // A young model may promise too little, so the last step must have gained little too.
    const isFlat = Math.max(promise, this.lastDecrease / 100) <= this.negligibleDecrease();
    return isFlat && norm(newton) <= this.accuracy.negligibleDistance(this.value);
  }

  /** On a function whose values are all tiny the tolerance is no guide, so the gain so far counts too. */
  private negligibleDecrease(): number {
    return Math.min(this.accuracy.negligibleDecrease(this.value), 1e-4 * (this.startValue - this.value));
  }

  private resize(decrease: number, predicted: number): void {
    const length = norm(this.move);
    if (decrease > 0.75 * predicted) this.radius = Math.max(this.radius, 2 * length);
    if (decrease >= 0.25 * predicted) return;
    // Towards the least point of the parabola through the two values and the slope.
    const slope = -dot(this.move, this.gradient);
    this.radius = length * Math.min(Math.max(slope / (2 * (slope - decrease)), 0.25), 0.5);
  }

  private learn(): void {
    const { gradient, change } = this;
    this.landscape.gradient(this.point, this.value, change);
    for (let k = 0; k < change.length; k++) {
      const slope = change[k];
      change[k] = this.isHeld[k] ? 0 : slope - gradient[k];
      gradient[k] = slope;
    }
    this.steepest = Math.max(this.steepest, norm(gradient));
    this.model.update(this.move, change);
    this.hasMoved = false;
  }

  /** Holds the axes on which the way down leads out of the box, and solves the model. False if no way is left. */
  private aim({ lo, hi }: Box): boolean {
    const { model, point, gradient, isHeld } = this;
    this.isBlocked = false;
    for (let k = 0; k < point.length; k++) {
      const isHeldHere = gradient[k] !== 0 && point[k] === (gradient[k] > 0 ? lo[k] : hi[k]);
      isHeld[k] = isHeldHere ? 1 : 0;
      this.isBlocked ||= isHeldHere && point[k] !== (gradient[k] > 0 ? 0 : 1);
    }
    if (model.solve(gradient, isHeld)) return true;
    model.reset(norm(gradient) / this.radius);
    return model.solve(gradient, isHeld);
  }
}
