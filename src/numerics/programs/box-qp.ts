import { factorCholesky, solveCholesky } from '../linear-algebra/dense-matrix.ts';

/** Makes a singular matrix factorable. Along a flat direction the step then runs into a bound, as it should. */
const DAMPING = 1e-13;

/** Minimizes ½·εᵀHε + gᵀε over [−1, 1]ⁿ, for H positive semidefinite, by a primal active-set method. Approximate. */
export class BoxQp {
  /** The lower triangle of H, by rows of n. */
  readonly hessian: Float64Array;
  readonly linear: Float64Array;
  /** Where the next solve starts, and the last one ended. */
  readonly point: Float64Array;
  private readonly n: number;
  private readonly gradient: Float64Array;
  private readonly factor: Float64Array;
  private readonly step: Float64Array;
  private readonly free: Int32Array;
  private readonly isHeld: Uint8Array;

  constructor(n: number) {
    this.n = n;
    this.hessian = new Float64Array(n * n);
    this.factor = new Float64Array(n * n);
    this.linear = new Float64Array(n);
    this.point = new Float64Array(n);
    this.gradient = new Float64Array(n);
    this.step = new Float64Array(n);
    this.free = new Int32Array(n);
    this.isHeld = new Uint8Array(n);
  }

  solve(): void {
    const { n, point, gradient, isHeld } = this;
    for (let j = 0; j < n; j++) isHeld[j] = Math.abs(point[j]) === 1 ? 1 : 0;
    for (let round = 0; round < 3 * n; round++) {
      if (this.advance()) continue;
      this.computeGradient();
      let released = -1;
      let pull = 0;
      for (let j = 0; j < n; j++) {
        if (!isHeld[j] || gradient[j] * point[j] <= pull) continue;
        released = j;
        pull = gradient[j] * point[j];
      }
      if (released < 0) return;
      isHeld[released] = 0;
    }
  }

  /** Moves towards the minimum over the free variables. Returns whether a bound stopped it. */
  private advance(): boolean {
    const { n, point, hessian, factor, step, free, isHeld, gradient } = this;
    this.computeGradient();
    let count = 0;
    for (let j = 0; j < n; j++) if (!isHeld[j]) free[count++] = j;
    for (let k = 0; k < count; k++) {
      for (let l = 0; l <= k; l++) factor[k * count + l] = hessian[free[k] * n + free[l]];
      factor[k * count + k] += DAMPING * (factor[k * count + k] + Math.abs(gradient[free[k]])) + 1e-200;
      step[k] = -gradient[free[k]];
    }
    if (!factorCholesky(factor, count)) return false;
    solveCholesky(factor, count, step);
    let length = 1;
    let blocking = -1;
    for (let k = 0; k < count; k++) {
      const allowed = (1 - Math.sign(step[k]) * point[free[k]]) / Math.abs(step[k]);
      if (!(allowed < length)) continue;
      length = allowed;
      blocking = k;
    }
    for (let k = 0; k < count; k++) point[free[k]] = Math.min(Math.max(point[free[k]] + length * step[k], -1), 1);
    if (blocking < 0) return false;
    point[free[blocking]] = Math.sign(step[blocking]);
    isHeld[free[blocking]] = 1;
    return true;
  }

  private computeGradient(): void {
    const { n, point, hessian, gradient, linear } = this;
    for (let i = 0; i < n; i++) {
      let sum = linear[i];
      for (let j = 0; j <= i; j++) sum += hessian[i * n + j] * point[j];
      for (let j = i + 1; j < n; j++) sum += hessian[j * n + i] * point[j];
      gradient[i] = sum;
    }
  }
}
