// Minimizes ½·εᵀHε + gᵀε over [−1, 1]ⁿ, for H positive semidefinite, by principal pivoting. A variable is either held,
// or free: the slope by the free ones is zero, and they are swept into the matrix. One held variable at a time moves
// downhill, and the free ones follow. Along a flat direction it runs into a bound, so a singular H needs no damping.
// Approximate: the bounds that rest on it are proved afterwards.
import {
  clamped,
  dotPairs,
  evenMatrix,
  evenVector,
  first,
  pairAt,
  plusProduct,
  scalePairs,
  setPairAt,
  swapped,
  type Vector,
} from '../arithmetic/pairs.core.ts';
import { sweep } from '../linear-algebra/sweep.core.ts';

/** A variable enters about twice; more than this means that rounding errors have made it cycle. */
const MAX_MOVES_PER_VARIABLE: i32 = 4;
/** Below this share of a variable's own curvature, what the free variables leave of it is rounding error. */
const FLAT_SHARE: f64 = 1e-14;
const NONE: i32 = -1;

export class BoxQp {
  readonly linear: Vector;
  /** Where the next solve starts, and the last one ended. */
  readonly point: Vector;
  /** Of the last solve. */
  moves: i32 = 0;
  private readonly n: i32;
  private readonly hessian: StaticArray<Vector>;
  private readonly swept: StaticArray<Vector>;
  /** Zero by the free variables. */
  private readonly gradient: Vector;
  /** 1 for a free variable and 0 for a held one, so that a move needs no branch. */
  private readonly freedom: Vector;

  constructor(n: i32) {
    this.n = n;
    this.hessian = evenMatrix(n, n);
    this.swept = evenMatrix(n, n);
    this.linear = evenVector(n);
    this.point = evenVector(n);
    this.gradient = evenVector(n);
    this.freedom = evenVector(n);
  }

  hessianRow(i: i32): Vector {
    return this.hessian[i];
  }

  solve(): void {
    for (let j = 0; j < this.n; j++) {
      scalePairs(this.swept[j], 1, this.hessian[j]);
      this.gradient[j] = this.linear[j] + dotPairs(this.hessian[j], this.point);
      this.freedom[j] = 0;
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
    let places = f64x2(0, 1);
    let best = f64x2.splat(NONE);
    let bestFalls = f64x2.splat(0);
    for (let j = 0, n = this.n; j < n; j += 2) {
      const falls = plusProduct(f64x2.abs(pairAt(gradient, j)), pairAt(gradient, j), pairAt(point, j));
      best = v128.bitselect(places, best, f64x2.gt(falls, bestFalls));
      bestFalls = f64x2.pmax(bestFalls, falls);
      places = f64x2.add(places, f64x2.splat(2));
    }
    return i32(first(v128.bitselect(swapped(best), best, f64x2.gt(swapped(bestFalls), bestFalls))));
  }

  /** Moves variable k downhill until its slope is zero, or it or a free variable meets a bound. */
  private move(k: i32): void {
    const gradient = this.gradient;
    const point = this.point;
    const freedom = this.freedom;
    // For each unit that k moves, a free variable moves by minus its entry, and a held one's slope by its entry.
    const rates = this.swept[k];
    const direction: f64 = gradient[k] > 0 ? -1 : 1;
    let length = 1 - direction * point[k];
    let blocking = k;
    if (rates[k] > FLAT_SHARE * this.hessian[k][k] && Math.abs(gradient[k]) < length * rates[k]) {
      length = Math.abs(gradient[k]) / rates[k];
      blocking = NONE;
    }
    const isBlocked = this.wouldLeaveBox(rates, direction * length);
    for (let j = 0; isBlocked && j < this.n; j++) {
      if (freedom[j] === 0 || !(Math.abs(point[j] - direction * length * rates[j]) > 1)) continue;
      length = ((direction * rates[j] > 0 ? 1 + point[j] : 1 - point[j]) as f64) / Math.abs(rates[j]);
      blocking = j;
    }
    const step = direction * length;
    for (let j = 0, n = this.n; j < n; j += 2) {
      const changes = f64x2.mul(f64x2.splat(step), pairAt(rates, j));
      const shifts = f64x2.mul(changes, pairAt(freedom, j));
      const moved = f64x2.sub(pairAt(point, j), shifts);
      setPairAt(point, j, f64x2.pmin(f64x2.pmax(moved, f64x2.splat(-1)), f64x2.splat(1)));
      setPairAt(gradient, j, f64x2.add(pairAt(gradient, j), f64x2.sub(changes, shifts)));
    }
    point[k] = blocking === k ? direction : clamped(point[k] + step, -1, 1);
    if (blocking === k) return;
    const switching = blocking === NONE ? k : blocking;
    if (blocking !== NONE) point[blocking] = point[blocking] > 0 ? 1 : -1;
    gradient[switching] = 0;
    sweep(this.swept, switching, freedom[switching] === 1);
    freedom[switching] = 1 - freedom[switching];
  }

  /** Whether such a step would take some free variable beyond a bound. */
  private wouldLeaveBox(rates: Vector, step: f64): boolean {
    let furthest = f64x2.splat(0);
    for (let j = 0, n = this.n; j < n; j += 2) {
      const shifts = f64x2.mul(pairAt(rates, j), pairAt(this.freedom, j));
      furthest = f64x2.pmax(furthest, f64x2.abs(plusProduct(pairAt(this.point, j), f64x2.splat(-step), shifts)));
    }
    return v128.any_true(f64x2.gt(furthest, f64x2.splat(1)));
  }
}
