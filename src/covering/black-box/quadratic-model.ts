// A quadratic model of the objective: BFGS updates, and Powell's dog-leg step (Žilinskas 2002, section 3.2).

import { dot, multiply, norm } from '../../numerics/arithmetic/vectors.ts';
import { factorCholesky, solveCholesky } from '../../numerics/linear-algebra/dense-matrix.ts';

export class QuadraticModel {
  /** The step to the model's minimizer, and the decrease that it promises. */
  readonly newton: Float64Array;
  promise: number = 0;
  private isFresh: boolean = true;
  private readonly hessian: Float64Array;
  private readonly factor: Float64Array;
  private readonly downhill: Float64Array;
  private readonly product: Float64Array;

  constructor(private readonly n: number) {
    this.hessian = new Float64Array(n * n);
    this.factor = new Float64Array(n * n);
    this.newton = new Float64Array(n);
    this.downhill = new Float64Array(n);
    this.product = new Float64Array(n);
  }

  reset(curvature: number): void {
    this.hessian.fill(0);
    for (let i = 0; i < this.n; i++) this.hessian[i * this.n + i] = curvature;
    this.isFresh = true;
  }

  /** Learns that the gradient changed so over a step. It overwrites `change`. */
  update(step: Float64Array, change: Float64Array): void {
    const { hessian, n } = this;
    const measured = dot(step, change);
    // The first step tells the scale.
    if (this.isFresh && measured > 0) this.reset(dot(change, change) / measured);
    const expected = multiply(hessian, step, this.product);
    const modelled = dot(step, expected);
    if (!(modelled > 0)) return;
    // Powell's damping keeps the matrix positive definite where the objective is not convex.
    const trust = measured >= 0.2 * modelled ? 1 : (0.8 * modelled) / (modelled - measured);
    for (let i = 0; i < n; i++) change[i] = trust * change[i] + (1 - trust) * expected[i];
    const damped = dot(step, change);
    for (let i = 0; i < n; i++) {
      const gain = change[i] / damped;
      const loss = expected[i] / modelled;
      for (let j = 0; j < n; j++) hessian[i * n + j] += gain * change[j] - loss * expected[j];
    }
    this.isFresh = false;
  }

  /** Finds the model's minimizer with some axes held. False if the matrix has degenerated. */
  solve(gradient: Float64Array, isHeld: Uint8Array): boolean {
    const { hessian, factor, newton, downhill, n } = this;
    for (let i = 0; i < n; i++) {
      downhill[i] = newton[i] = isHeld[i] ? 0 : -gradient[i];
      for (let j = 0; j <= i; j++) factor[i * n + j] = isHeld[i] || isHeld[j] ? Number(i === j) : hessian[i * n + j];
    }
    if (!factorCholesky(factor, n)) return false;
    solveCholesky(factor, n, newton);
    this.promise = dot(newton, downhill) / 2;
    return this.promise < Infinity;
  }

  /** After `solve`: goes downhill to the model's least point on that line, then towards its minimizer, up to a radius. */
  dogLeg(radius: number, step: Float64Array): void {
    const { newton, downhill, n, product: leg } = this;
    if (norm(newton) <= radius) {
      step.set(newton);
      return;
    }
    const slope = norm(downhill);
    for (let i = 0; i < n; i++) step[i] = downhill[i] / slope;
    const length = Math.min(radius, slope / dot(step, multiply(this.hessian, step, leg)));
    for (let i = 0; i < n; i++) {
      step[i] *= length;
      leg[i] = newton[i] - step[i];
    }
    if (length === radius) return;
    const along = dot(step, leg);
    const room = radius * radius - length * length;
    const share = room / (along + Math.sqrt(along * along + dot(leg, leg) * room));
    for (let i = 0; i < n; i++) step[i] += share * leg[i];
  }

  decreaseOver(step: Float64Array, gradient: Float64Array): number {
    return -dot(step, gradient) - dot(step, multiply(this.hessian, step, this.product)) / 2;
  }
}
