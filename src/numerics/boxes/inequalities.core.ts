// Every t at which a polynomial of degree one or two can be at most zero, when its slope is known only to an interval.
import {
  addDown,
  addUp,
  divDown,
  divUp,
  mulDown,
  mulUp,
  sqrtDown,
  sqrtUp,
  subDown,
  subUp,
} from '../../interval/rounding.ts';
import { negative } from '../arithmetic/interval-pairs.core.ts';
import { first, type Pair, second } from '../arithmetic/pairs.core.ts';
import { SideSolutions } from './side-solutions.core.ts';

/** a + b·t ≤ 0 for some b in the slope. */
export function solveLinear(a: f64, slope: Pair, solutions: SideSolutions): void {
  solutions.divide(f64x2(-Infinity, Number.isFinite(a) ? -a : Infinity), slope);
}

export class QuadraticInequality {
  readonly solutions: SideSolutions = new SideSolutions();
  private readonly branch: SideSolutions = new SideSolutions();

  /** a + b·t + c·t² ≤ 0 for some b in the slope. Its upper end is least for t < 0, its lower for t > 0. */
  solve(a: f64, slopeLo: f64, slopeHi: f64, c: f64): SideSolutions {
    const branch = this.branch;
    this.solutions.clear();
    this.solveParabola(a, -slopeHi, c);
    for (let k = 0; k < branch.count; k++) this.solutions.add(negative(this.pieceAhead(k)));
    this.solveParabola(a, slopeLo, c);
    for (let k = 0; k < branch.count; k++) this.solutions.add(this.pieceAhead(k));
    return this.solutions;
  }

  /** The part of a piece in which t ≥ 0. */
  private pieceAhead(k: i32): Pair {
    return f64x2(Math.max(this.branch.pieces.lo(k), 0), this.branch.pieces.hi(k));
  }

  private solveParabola(a: f64, b: f64, c: f64): void {
    const branch = this.branch;
    if (c === 0 && Number.isFinite(b)) {
      solveLinear(a, f64x2.splat(b), branch);
      return;
    }
    branch.clear();
    const isBounded = Number.isFinite(a + b + c);
    const leastDiscriminant = subDown(mulDown(b, b), mulUp(4, mulUp(a, c)));
    const greatestDiscriminant = subUp(mulUp(b, b), mulDown(4, mulDown(a, c)));
    if (isBounded && c > 0 && greatestDiscriminant < 0) return;
    // The roots are q/c and a/q, where q = −(b ± √discriminant)/2 with the sign at which nothing cancels.
    const sign: f64 = b < 0 ? 1 : -1;
    const leastSize = mulDown(0.5, addDown(Math.abs(b), sqrtDown(Math.max(leastDiscriminant, 0))));
    const greatestSize = mulUp(0.5, addUp(Math.abs(b), sqrtUp(greatestDiscriminant)));
    if (!isBounded || (c < 0 && leastDiscriminant <= 0) || !(leastSize > 0 && greatestSize < Infinity)) {
      branch.add(f64x2(-Infinity, Infinity));
      return;
    }
    const one = quotients(leastSize, sign * c, greatestSize, sign * c);
    const other = quotients(sign * a, leastSize, sign * a, greatestSize);
    if (c > 0) {
      branch.add(f64x2(Math.min(first(one), first(other)), Math.max(second(one), second(other))));
      return;
    }
    branch.add(f64x2(-Infinity, Math.min(second(one), second(other))));
    branch.add(f64x2(Math.max(first(one), first(other)), Infinity));
  }
}

/** The hull of x/y and u/v. */
function quotients(x: f64, y: f64, u: f64, v: f64): Pair {
  return f64x2(Math.min(divDown(x, y), divDown(u, v)), Math.max(divUp(x, y), divUp(u, v)));
}
