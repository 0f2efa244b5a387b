// Solving an equation or an inequality for one side of a box, in the offset t = xᵢ − c from a centre.
import { addDown, addUp } from '../../interval/rounding.ts';
import { holdsZero, negative, quotientByPositive } from '../arithmetic/interval-pairs.core.ts';
import { first, greater, lesser, type Pair, second } from '../arithmetic/pairs.core.ts';
import { Box } from './box.core.ts';
import type { Gap } from './gap.core.ts';

/** A quadratic inequality has up to two pieces on each side of the centre. */
const MAX_PIECES: i32 = 4;

/** Intervals that hold every solution, in the order of their lower ends. */
export class SideSolutions {
  count: i32 = 0;
  /** Whether the last `narrow` found them all strictly inside the side. */
  wereInterior: boolean = false;
  readonly pieces: Box = new Box(MAX_PIECES);

  clear(): void {
    this.count = 0;
  }

  /** An empty piece is left out. */
  add(piece: Pair): void {
    if (first(piece) > second(piece)) return;
    let place = this.count++;
    for (; place > 0 && this.pieces.lo(place - 1) > first(piece); place--) {
      this.pieces.setSide(place, this.pieces.side(place - 1));
    }
    this.pieces.setSide(place, piece);
  }

  /** Extended division: every t with y·t = x for some members of x and y. */
  divide(x: Pair, y: Pair): void {
    this.clear();
    if (holdsZero(x) && holdsZero(y)) {
      this.add(f64x2(-Infinity, Infinity));
      return;
    }
    if (second(y) > 0) this.add(quotientByPositive(x, f64x2(greater(first(y), 0), second(y))));
    if (first(y) < 0) this.add(quotientByPositive(negative(x), f64x2(greater(-second(y), 0), -first(y))));
  }

  /** Narrows side i to the hull of the solutions in it, and notes the gaps between them. False if there is none. */
  narrow(box: Box, i: i32, centre: f64, gap: Gap): boolean {
    let hullLo = Infinity;
    let hullHi = -Infinity;
    this.wereInterior = true;
    for (let k = 0; k < this.count; k++) {
      const from = addDown(centre, this.pieces.lo(k));
      const to = addUp(centre, this.pieces.hi(k));
      if (!(from > box.lo(i) && to < box.hi(i))) this.wereInterior = false;
      const lo = greater(from, box.lo(i));
      const hi = lesser(to, box.hi(i));
      if (lo > hi) continue;
      if (hullLo > hullHi) hullLo = lo;
      else gap.note(i, hullHi, lo, (lo - hullHi) / box.width(i));
      hullHi = greater(hullHi, hi);
    }
    if (hullLo > hullHi) return false;
    box.set(i, hullLo, hullHi);
    return true;
  }
}
