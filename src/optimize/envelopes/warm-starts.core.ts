// The bases of waiting boxes, kept beside the list under a hash of the box. Any basis is a sound start, so a collision, a
// box from another rank or one from a checkpoint costs only pivots.
import type { Indices, Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import { Held } from '../../numerics/programs/basis.core.ts';

/** Any large odd number spreads the bits. */
const HASH_FACTOR: i64 = (i64(0x5851f42d) << 32) | 0x4c957f2d;

export class WarmStart {
  key: i64 = 0;
  nextSpare: WarmStart | null = null;
  /** For each column, and then for each row that is no cut. */
  readonly held: Indices;
  /** The recipes of the cuts that are held. */
  cuts: i32 = 0;
  readonly owners: Indices;
  readonly kinds: Indices;
  readonly points: Vector;

  constructor(columns: i32, rows: i32) {
    this.held = new StaticArray<i32>(columns + rows).fill(Held.atLower, 0, columns);
    this.owners = new StaticArray<i32>(columns);
    this.kinds = new StaticArray<i32>(columns);
    this.points = new StaticArray<f64>(columns);
  }

  copyFrom(other: WarmStart): void {
    for (let k = 0; k < this.held.length; k++) this.held[k] = other.held[k];
    this.cuts = other.cuts;
    for (let k = 0; k < other.cuts; k++) {
      this.owners[k] = other.owners[k];
      this.kinds[k] = other.kinds[k];
      this.points[k] = other.points[k];
    }
  }
}

export class WarmStarts {
  private readonly table: StaticArray<WarmStart | null>;
  /** Those whose boxes have been taken. A new one is allocated only when there is none. */
  private spare: WarmStart | null = null;

  constructor(
    private readonly columns: i32,
    private readonly rows: i32,
    bytes: f64,
  ) {
    this.table = new StaticArray<WarmStart | null>(1 + i32(bytes / (200 + 20 * columns + 4 * rows)));
  }

  keep(box: Box, start: WarmStart): void {
    const key = keyOf(box);
    let kept = this.table[this.placeOf(key)];
    if (kept === null) kept = this.fresh();
    this.table[this.placeOf(key)] = kept;
    kept.key = key;
    kept.copyFrom(start);
  }

  /** Moves the basis of a box into `start`. False if none was kept. */
  take(box: Box, start: WarmStart): boolean {
    const key = keyOf(box);
    const kept = this.table[this.placeOf(key)];
    if (kept === null || kept.key !== key) return false;
    start.copyFrom(kept);
    this.table[this.placeOf(key)] = null;
    kept.nextSpare = this.spare;
    this.spare = kept;
    return true;
  }

  private fresh(): WarmStart {
    const spare = this.spare;
    if (spare === null) return new WarmStart(this.columns, this.rows);
    this.spare = spare.nextSpare;
    return spare;
  }

  private placeOf(key: i64): i32 {
    return i32((key >>> 33) % this.table.length);
  }
}

function keyOf(box: Box): i64 {
  let key: i64 = 0;
  for (let k = 0; k < box.ends.length; k++)
    key = (key ^ (key >>> 29) ^ load<i64>(changetype<usize>(box) + 8 * k)) * HASH_FACTOR;
  return (key ^ (key >>> 29)) * HASH_FACTOR;
}
