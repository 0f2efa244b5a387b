// The range of a function of one argument on any interval, in constant time: a sparse table, whose level k holds the
// hull of every run of 2^k cells.
import { type Bounds, EMPTY, hull, isEmpty } from '../interval/bounds.ts';
import type { Node } from '../model/graph.ts';
import type { Arena } from './arena.ts';
import { ETA, flip, isInverted, join, meet } from './lanes/lanes.ts';
import type { Routine, Scope } from './lanes/routine.ts';
import { type Code, control, f64, f64x2, i32, type Local, ValueType, v128 } from './wasm/instructions.ts';
import { INTERVAL_BYTES } from './wasm/layout.ts';

/** Equal cells that cover an interval. The width is a power of two, so the cell that holds a number is found exactly. */
export interface Grid {
  readonly cellWidth: number;
  /** Cell i is [first + i, first + i + 1] · cellWidth. */
  readonly first: number;
  readonly cells: number;
}

export interface RangeLookup {
  /** What the grid covers. */
  readonly domain: Bounds;
  /** On the whole grid. */
  readonly range: Bounds;
  /** From the argument's enclosure to the function's. */
  readonly forward: Routine;
  /** From the argument's enclosure and the function's, to the hull of the cells in which the two can agree. */
  readonly backward: Routine;
}

/** For a node that depends on the variables only through one other, its argument. */
export interface RangeTable {
  readonly argument: Node;
  /** Nodes that are the same function of their arguments share one. */
  readonly lookup: RangeLookup;
}

/** `values` encloses the function on each cell; it is empty where the function is nowhere defined. */
export function buildLookup(arena: Arena, grid: Grid, values: readonly Bounds[]): RangeLookup {
  const { cells } = grid;
  const levels = 32 - Math.clz32(cells);
  const table = arena.array(levels * cells);
  for (const [i, value] of values.entries()) {
    table[2 * i] = isEmpty(value) ? -Number.MAX_VALUE : -value.lo;
    table[2 * i + 1] = isEmpty(value) ? -Number.MAX_VALUE : value.hi;
  }
  for (let level = 1; level < levels; level++) {
    const [below, end] = [2 * cells * (level - 1), 2 * (cells - (1 << level) + 1)];
    for (let i = 0; i < end; i++) {
      table[below + 2 * cells + i] = Math.max(table[below + i], table[below + i + (1 << level)]);
    }
  }
  return {
    domain: { lo: grid.first * grid.cellWidth, hi: (grid.first + cells) * grid.cellWidth },
    range: values.reduce(hull, EMPTY),
    forward: { parameters: 1, body: (scope, x) => new Cells(scope, grid, table.byteOffset).enclose(x) },
    backward: { parameters: 2, body: (scope, x, z) => new Cells(scope, grid, table.byteOffset).narrow(x, z) },
  };
}

/** Code for the cells from `from` up to, but without, `to`. */
class Cells {
  private readonly from: Local;
  private readonly to: Local;
  private readonly level: Local;

  constructor(
    private readonly scope: Scope,
    private readonly grid: Grid,
    private readonly address: number,
  ) {
    [this.from, this.to, this.level] = [0, 1, 2].map(() => scope.local(ValueType.i32));
  }

  enclose(x: Local): Code {
    const { from, to } = this;
    return [this.cover(x), this.setTopLevel(), join(this.run(from), this.run(i32.sub(to, this.length())))];
  }

  /** Drops runs of cells that miss z from each end, the longest first. */
  narrow(x: Local, z: Local): Code {
    const { scope, grid, from, to, level } = this;
    const misses = (start: Code): Code => scope.let(meet(this.run(start), z), isInverted);
    const trim = (start: () => Code, drop: () => Code): Code => [
      level.set(i32.const(0)),
      control.if(
        misses(start()),
        this.setTopLevel(),
        control.while(
          i32.ge(level, i32.const(0)),
          control.if(i32.le(this.length(), i32.sub(to, from)), control.if(misses(start()), drop())),
          level.set(i32.sub(level, i32.const(1))),
        ),
        control.if(i32.eq(from, to), control.return(scope.constant(-Number.MAX_VALUE))),
      ),
    ];
    const lastRun = (): Code => i32.sub(to, this.length());
    const ends = f64x2.replace(f64x2.splat(f64.fromInteger(from)), 1, f64.fromInteger(to));
    const sides = f64x2.mul(f64x2.add(ends, scope.constant(grid.first)), scope.constant(grid.cellWidth));
    return [
      this.cover(x),
      trim(
        () => from,
        () => from.set(i32.add(from, this.length())),
      ),
      trim(lastRun, () => to.set(lastRun())),
      f64x2.add(flip(scope, sides), scope.constant(ETA)),
    ];
  }

  private cover(x: Local): Code {
    const { scope, grid, from, to } = this;
    const scaled = f64x2.floor(f64x2.mul(flip(scope, x), scope.constant(1 / grid.cellWidth)));
    const offset = f64x2.sub(scaled, scope.constant(grid.first));
    const clamped = f64x2.min(f64x2.max(offset, scope.constant(0)), scope.constant(grid.cells - 1));
    return scope.let(clamped, (ends) => [
      from.set(i32.truncate(f64x2.lane(ends, 0))),
      // Not before `from`, even if the argument is inverted, so that the loads stay within the table.
      to.set(i32.add(i32.truncate(f64x2.lane(f64x2.max(ends, f64x2.shuffle(ends, ends, 0, 0)), 1)), i32.const(1))),
    ]);
  }

  private setTopLevel(): Code {
    return this.level.set(i32.sub(i32.const(31), i32.leadingZeros(i32.sub(this.to, this.from))));
  }

  private length(): Code {
    return i32.shl(i32.const(1), this.level);
  }

  private run(start: Code): Code {
    const index = i32.add(i32.mul(this.level, i32.const(this.grid.cells)), start);
    return v128.load(i32.mul(index, i32.const(INTERVAL_BYTES)), this.address);
  }
}
