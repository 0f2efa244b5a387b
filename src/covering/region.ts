import { addUp, subDown, subUp } from '../interval/rounding.ts';
import { InputError } from '../model/input-error.ts';
import type { Problem } from '../model/problem.ts';
import { facesOf, StartingBox } from '../numerics/boxes/starting-box.ts';

/**
 * The box as the image of the unit cube, in which both searches work. Axis k of the cube is the variable `axes[k]`,
 * which equals lo + u·width there. Fixed variables have no axis. The image holds the true box, decimal bounds and all.
 */
export class Region {
  readonly domain: StartingBox;
  /** The outer box as lo, hi, lo, hi, ... */
  readonly ends: Float64Array;
  readonly axes: readonly number[];
  /** The number of axes. */
  readonly n: number;
  readonly widths: Float64Array;
  /** For each axis: `place` errs by less than this, rounding and the gap between a decimal bound and a double included. */
  readonly slack: Float64Array;
  private readonly names: readonly string[];

  constructor(problem: Problem, method: string) {
    if (problem.constraints.length > 0) {
      throw new InputError(`${problem.name} has constraints, and the ${method} method takes only bounds`);
    }
    this.names = problem.variables.map(({ name }) => name);
    this.domain = new StartingBox(problem.variables.map((variable) => facesOf(problem.graph, variable)));
    const { outer: bounds, inner } = this.domain;
    this.ends = Float64Array.from(bounds.flatMap(({ lo, hi }) => [lo, hi]));
    const unbounded = bounds.findIndex(({ lo, hi }) => !(subUp(hi, lo) < Infinity));
    if (unbounded >= 0) {
      throw new InputError(`the ${method} method needs a finite range for ${this.names[unbounded]}`);
    }
    this.axes = [...bounds.keys()].filter((i) => inner[i].lo < inner[i].hi);
    this.n = this.axes.length;
    this.widths = Float64Array.from(this.axes, (i) => subUp(bounds[i].hi, bounds[i].lo));
    this.slack = Float64Array.from(this.axes, (i) => {
      const { lo, hi } = bounds[i];
      const gap = Math.max(subUp(inner[i].lo, lo), subUp(hi, inner[i].hi));
      // The product and the sum each err by half an ulp of at most twice the larger end.
      return addUp(gap, 4 * Number.EPSILON * Math.max(-lo, hi) + 4 * Number.MIN_VALUE);
    });
  }

  /** A point whose fixed variables are set. */
  newPoint(): Float64Array {
    return this.domain.centre();
  }

  /** The variable's value at u, which never decreases with u. What lies outside the box is moved to its nearest face. */
  coordinate(u: number, axis: number): number {
    const i = this.axes[axis];
    const { outer, inner } = this.domain;
    return Math.min(Math.max(outer[i].lo + u * this.widths[axis], inner[i].lo), inner[i].hi) + 0;
  }

  /** Sets the variables of `point` that have an axis, from the n numbers at `offset`. */
  place(unit: Float64Array, offset: number, point: Float64Array): Float64Array {
    for (let k = 0; k < this.n; k++) point[this.axes[k]] = this.coordinate(unit[offset + k], k);
    return point;
  }

  /** Sets one side of `box` so that it holds all of the true box between two coordinates of the cube, and their places. */
  encloseSide(from: number, to: number, axis: number, box: Float64Array): void {
    const i = this.axes[axis];
    const { outer } = this.domain;
    box[2 * i] = Math.max(subDown(this.coordinate(from, axis), this.slack[axis]), outer[i].lo);
    box[2 * i + 1] = Math.min(addUp(this.coordinate(to, axis), this.slack[axis]), outer[i].hi);
  }

  toUnit(point: ArrayLike<number>): Float64Array {
    const share = (i: number, k: number): number => (point[i] - this.domain.outer[i].lo) / this.widths[k];
    return Float64Array.from(this.axes, (i, k) => Math.min(Math.max(share(i, k), 0), 1));
  }

  describe(point: ArrayLike<number>): string {
    return this.names.map((name, i) => `${name} = ${point[i]}`).join(', ');
  }
}
