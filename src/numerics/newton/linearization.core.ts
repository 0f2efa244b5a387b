// What the operators of Newton and Krawczyk share: g(x) ∈ g(c) + J·(x − c), multiplied by an approximate inverse Y of
// J's midpoint. Any matrix is a valid Y; the better it is, the nearer Y·J comes to the identity.
import { addDown, addUp } from '../../interval/rounding.ts';
import { watchForStop } from '../../kernel/core/callback.core.ts';
import { first, greater, type Indices, lesser, type Pair, second, type Vector } from '../arithmetic/pairs.core.ts';
import { above, below } from '../arithmetic/rounding-error.ts';
import type { Box, IntervalMatrix } from '../boxes/box.core.ts';
import { eliminateColumn, setToIdentity } from '../linear-algebra/dense-matrix.ts';
import { MidRadVector, midRadMatrix } from '../linear-algebra/mid-rad.core.ts';
import { Step } from './step.ts';

/** Beside the products of matrices, for each entry of one and for each row, in units of one interval operation. */
const ENTRY_EFFORT: f64 = 4;
const ROW_EFFORT: f64 = 30;

/** Maps a box to one that holds all its zeros of g, and proves that there is exactly one if that lies in its interior. */
export abstract class NewtonOperator {
  protected readonly system: Linearization;

  constructor(n: i32) {
    this.system = new Linearization(n);
  }

  /** Of `prepare` and one `step`, with that many equations. Zeros are skipped, so a diagonal J needs no products. */
  effortFor(count: f64, isDiagonal: boolean = false): f64 {
    return count * (ROW_EFFORT + this.system.n * (ENTRY_EFFORT + (isDiagonal ? 1 : count)));
  }

  /** Takes the first `count` equations in `free`, as `Linearization` does. False if nothing can be done with them. */
  abstract prepare(jacobian: IntervalMatrix, free: Indices, count: i32): boolean;

  /** Narrows the box to the zeros of the equations. `residual` encloses them at the centre. */
  abstract step(centre: Vector, residual: Box, box: Box): Step;
}

/** Of some equations in n variables, each of which is solved for the variable of its own number. */
export class Linearization {
  readonly n: i32;
  /** The numbers of the equations, of which there are `count`. */
  free: Indices;
  count: i32 = 0;
  /** X − c, and then 1 as the factor of g(c). */
  readonly offsets: MidRadVector;
  /** The equations' rows of J, each with g(c) as one more column. */
  private readonly rows: StaticArray<MidRadVector>;
  private readonly midpoint: Vector;
  private readonly preconditioner: Vector;

  constructor(n: i32) {
    this.n = n;
    this.free = new StaticArray<i32>(0);
    this.offsets = new MidRadVector(n + 1);
    this.rows = midRadMatrix(n, n + 1);
    this.midpoint = new StaticArray<f64>(n * n);
    this.preconditioner = new StaticArray<f64>(n * n);
  }

  /** J must be enclosed on a box that holds both the centre and the box to narrow. False if it is unbounded. */
  setJacobian(jacobian: IntervalMatrix, free: Indices, count: i32): boolean {
    this.free = free;
    this.count = count;
    for (let k = 0; k < count; k++) {
      const row = this.rows[k];
      const source = jacobian.row(free[k]);
      for (let j = 0; j < this.n; j++) if (!row.enclose(j, source.side(j))) return false;
      for (let l = 0; l < count; l++) this.midpoint[k * count + l] = row.mid(free[l]);
      row.allowForSum(0, this.n, count);
    }
    return true;
  }

  /** False if the midpoint is singular. Y is then the identity. */
  choosePreconditioner(): boolean {
    const count = this.count;
    setToIdentity(this.preconditioner, count);
    for (let column = 0; column < count; column++) {
      watchForStop(count * count);
      if (eliminateColumn(this.midpoint, count, column, this.preconditioner)) continue;
      setToIdentity(this.preconditioner, count);
      return false;
    }
    return true;
  }

  /** `residual` encloses g(c). False if it or the box is unbounded. */
  setCentre(centre: Vector, residual: Box, box: Box): boolean {
    const n = this.n;
    for (let k = 0; k < this.count; k++) {
      if (!this.rows[k].enclose(n, residual.side(this.free[k]))) return false;
      this.rows[k].allowForSum(n, n + 1, this.count);
    }
    for (let j = 0; j < n; j++) if (!this.offsets.encloseOffset(j, box, centre)) return false;
    this.offsets.put(n, f64x2(1, 0));
    return true;
  }

  /** Encloses some columns of row k of Y·(J, g(c)). */
  precondition(k: i32, from: i32, to: i32, row: MidRadVector): void {
    row.combine(from, to, this.preconditioner, k * this.count, this.rows, this.count);
  }
}

/** The interval that a midpoint and a radius stand for. */
export function endsOf(x: Pair): Pair {
  return f64x2(below(first(x) - second(x)), above(first(x) + second(x)));
}

/** Cuts side i to c − correction. `unique` says that this lies in its interior. An overflow changes nothing. */
export function correctSide(box: Box, i: i32, centre: f64, correction: Pair): Step {
  if (!Number.isFinite(second(correction) - first(correction))) return Step.narrowed;
  const lo = addDown(centre, -second(correction));
  const hi = addUp(centre, -first(correction));
  if (lo > box.hi(i) || hi < box.lo(i)) return Step.empty;
  const isInterior = lo > box.lo(i) && hi < box.hi(i);
  box.set(i, greater(box.lo(i), lo), lesser(box.hi(i), hi));
  return isInterior ? Step.unique : Step.narrowed;
}
