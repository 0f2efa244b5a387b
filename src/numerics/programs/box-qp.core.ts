// Minimizes ½·εᵀHε + gᵀε over [−1, 1]ⁿ, for H positive semidefinite, by principal pivoting. A variable is either held,
// or free: the slope by the free ones is zero, and they are swept into the matrix. One held variable at a time moves
// downhill, and the free ones follow. Along a flat direction it runs into a bound, so a singular H needs no damping.
// Approximate: the bounds that rest on it are proved afterwards.
import { clamped, dotPairs, evenMatrix, evenVector, scalePairs, type Vector } from '../arithmetic/pairs.core.ts';
import { sweep } from '../linear-algebra/sweep.core.ts';

/** A variable enters about twice; more than this means that rounding errors have made it cycle. */
const MAX_MOVES_PER_VARIABLE: i32 = 4;
/** Below this share of a variable's own curvature, what the free variables leave of it is rounding error. */
const FLAT_SHARE: f64 = 1e-14;
const NONE: i32 = -1;

export class BoxQp {
  readonly hessian: StaticArray<Vector>;
  readonly linear: Vector;
  /** Where the next solve starts, and the last one ended. */
  readonly point: Vector;
  /** Of the last solve. */
  moves: i32 = 0;
  private readonly n: i32;
  private readonly swept: StaticArray<Vector>;
  /** Zero by the free variables. */
  private readonly gradient: Vector;
  private readonly isFree: StaticArray<boolean>;

  constructor(n: i32) {
    this.n = n;
    this.hessian = evenMatrix(n, n);
    this.swept = evenMatrix(n, n);
    this.linear = evenVector(n);
    this.point = evenVector(n);
    this.gradient = evenVector(n);
    this.isFree = new StaticArray<boolean>(n);
  }

  solve(): void {
    for (let j = 0; j < this.n; j++) {
      scalePairs(this.swept[j], 1, this.hessian[j]);
      this.gradient[j] = this.linear[j] + dotPairs(this.hessian[j], this.point);
      this.isFree[j] = false;
    }
    for (this.moves = 0; this.moves < MAX_MOVES_PER_VARIABLE * this.n; this.moves++) {
      const entering = this.steepest();
      if (entering === NONE) return;
      this.move(entering);
    }
  }

  /** The held variable whose slope, times the room that it has downhill, is greatest. */
  private steepest(): i32 {
    const gradient = this.gradient;
    const point = this.point;
    let best = NONE;
    let bestFall: f64 = 0;
    for (let j = 0; j < this.n; j++) {
      const fall = Math.abs(gradient[j]) + gradient[j] * point[j];
      if (!(fall > bestFall)) continue;
      best = j;
      bestFall = fall;
    }
    return best;
  }

  /** Moves variable k downhill until its slope is zero, or it or a free variable meets a bound. */
  private move(k: i32): void {
    const gradient = this.gradient;
    const point = this.point;
    const isFree = this.isFree;
    // For each unit that k moves, a free variable moves by minus its entry, and a held one's slope by its entry.
    const rates = this.swept[k];
    const direction: f64 = gradient[k] > 0 ? -1 : 1;
    let length = 1 - direction * point[k];
    let blocking = k;
    if (rates[k] > FLAT_SHARE * this.hessian[k][k] && Math.abs(gradient[k]) < length * rates[k]) {
      length = Math.abs(gradient[k]) / rates[k];
      blocking = NONE;
    }
    for (let j = 0; j < this.n; j++) {
      if (!isFree[j] || !(Math.abs(point[j] - direction * length * rates[j]) > 1)) continue;
      length = ((direction * rates[j] > 0 ? 1 + point[j] : 1 - point[j]) as f64) / Math.abs(rates[j]);
      blocking = j;
    }
    const step = direction * length;
    for (let j = 0; j < this.n; j++) {
      if (isFree[j]) point[j] = clamped(point[j] - step * rates[j], -1, 1);
      else gradient[j] += step * rates[j];
    }
    point[k] = blocking === k ? direction : clamped(point[k] + step, -1, 1);
    if (blocking === k) return;
    const switching = blocking === NONE ? k : blocking;
    if (blocking !== NONE) point[blocking] = point[blocking] > 0 ? 1 : -1;
    gradient[switching] = 0;
    sweep(this.swept, switching, isFree[switching]);
    isFree[switching] = !isFree[switching];
  }
}
