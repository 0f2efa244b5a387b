// Rows that hold only on one box. Each is written from a recipe, which gives the like row on any other box. So a basis can
// be handed down without its rows, and no row outlives the ranges that it rests on.
import { greater, type Indices, lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { LinearProgram } from '../../numerics/programs/linear-program.core.ts';

/** A cut must be broken by this share of the reach of its terms, or the simplex method would not notice it... */
const LEAST_DEPTH: f64 = 1e-8;
/** ...and by this share of their size, or it may be broken by rounding alone. */
const ROUNDING_DEPTH: f64 = 1e-13;

/** A family of cuts. */
export abstract class Separator {
  /** Its place among the relaxation's separators. */
  id: i32 = 0;

  /** Writes those of its cuts that the point may break. */
  abstract separate(cuts: Cuts, point: Vector): void;

  /** Writes a cut, if the ranges allow it. `kind` and `at` are the recipe. */
  abstract write(cuts: Cuts, kind: i32, at: f64): void;
}

export class Cuts {
  /** The recipe of each row of the program that is a cut. */
  readonly owners: Indices;
  readonly kinds: Indices;
  readonly points: Vector;
  /** If so, only cuts that `point` breaks are kept. */
  isSelective: boolean = false;
  /** And only those that it breaks by this share of the reach of their terms. */
  depth: f64 = 0;

  /** `units` are the lengths against which the columns' values count as small. */
  constructor(
    readonly program: LinearProgram,
    private readonly point: Vector,
    private readonly units: Vector,
  ) {
    this.owners = new StaticArray<i32>(program.sides.n);
    this.kinds = new StaticArray<i32>(program.sides.n);
    this.points = new StaticArray<f64>(program.sides.n);
  }

  get ranges(): Box {
    return this.program.columns;
  }

  /** Ends the row that is being written, as row ≥ least. */
  finish(owner: Separator, kind: i32, at: f64, least: f64): void {
    const program = this.program;
    const row = program.rows;
    program.endRow(least, Infinity);
    this.owners[row] = owner.id;
    this.kinds[row] = kind;
    this.points[row] = at;
    let value: f64 = 0;
    let size = Math.abs(least);
    let reach: f64 = 0;
    for (let e = program.starts[row]; e < program.starts[row + 1]; e++) {
      const j = program.indices[e];
      const term = program.coefficients[e] * (this.isSelective ? this.point[j] : 1);
      value += term;
      size += Math.abs(term) + program.radii[e];
      reach = greater(reach, Math.abs(program.coefficients[e]) * lesser(this.units[j], program.columns.width(j)));
    }
    const isDeep = least - value > greater(this.depth, LEAST_DEPTH) * reach + ROUNDING_DEPTH * size;
    // A number that is not finite proves nothing.
    if (!(size < Infinity) || (this.isSelective && !isDeep)) program.truncate(row);
  }
}
