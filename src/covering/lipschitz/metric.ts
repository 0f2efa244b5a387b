import { hiOf, loOf } from '../../interval/packed.ts';
import { addUp, divUp, mulUp, sqrtUp } from '../../interval/rounding.ts';
import { factorCholesky, solveCholesky } from '../../numerics/linear-algebra/dense-matrix.ts';
import type { Region } from '../region.ts';
import type { Simplex } from './simplex.ts';

/** Far more than the relative error of a length, which takes some thirty roundings at the most. */
const ROUNDED_UP: number = 1 + 2 ** -44;
/** Far more than what underflow can take from a length. */
const UNDERFLOW: number = 2 ** -500;

/** Euclidean lengths, with each variable measured in a unit of its own. Lipschitz constants refer to these lengths. */
export class Metric {
  /** A place is at most this far from where it should be. */
  readonly slack: number;
  /** The length of each of the cube's edges: at most 1. */
  private readonly weights: Float64Array;

  /** The variables' own norm, up to a factor, which is `units[0]`. */
  static euclidean(region: Region): Metric {
    return new Metric(
      region,
      region.widths.map(() => Math.max(...region.widths)),
    );
  }

  /** The norm in which the box is a cube, whatever the variables' units. */
  static cubic(region: Region): Metric {
    return new Metric(region, region.widths);
  }

  private constructor(
    region: Region,
    readonly units: Float64Array,
  ) {
    this.weights = units.map((unit, k) => divUp(region.widths[k], unit));
    this.slack = addUp(normUp(units.map((unit, k) => divUp(region.slack[k], unit))), UNDERFLOW);
  }

  /** Bounds the gradient's norm, from enclosures (lo, hi, lo, hi, ...) of the derivatives by the variables. */
  constantOf(slopes: ArrayLike<number>): number {
    const { units } = this;
    let [largest, sum] = [0, 0];
    const size = (k: number): number => mulUp(Math.max(-loOf(slopes, k), hiOf(slopes, k)), units[k]);
    for (let k = 0; k < units.length; k++) largest = Math.max(largest, size(k));
    if (!(largest > 0 && largest < Infinity)) return largest === 0 ? 0 : Infinity;
    // Scaled, the squares can neither overflow nor all vanish.
    for (let k = 0; k < units.length; k++) {
      const share = size(k) / largest;
      sum += share * share;
    }
    return mulUp(largest, Math.sqrt(sum) * ROUNDED_UP);
  }

  /** Bounds the distance from the place of a point to each point of the box in the simplex. The farthest is a vertex. */
  reach(simplex: Simplex, unit: Float64Array, offset: number): number {
    let farthest = 0;
    for (let v = 0; v <= simplex.n; v++) {
      farthest = Math.max(farthest, this.squaredDistance(simplex.row, simplex.offsetOf(v), unit, offset));
    }
    return (Math.sqrt(farthest) + this.slack) * ROUNDED_UP;
  }

  /** Its two vertices and its length. Among equals, the first. */
  longestEdge(simplex: Simplex): { a: number; b: number; length: number } {
    let [first, second, longest] = [0, 0, 0];
    for (let a = 0; a < simplex.n; a++) {
      for (let b = a + 1; b <= simplex.n; b++) {
        const squared = this.squaredDistance(simplex.row, simplex.offsetOf(a), simplex.row, simplex.offsetOf(b));
        if (squared > longest) [first, second, longest] = [a, b, squared];
      }
    }
    return { a: first, b: second, length: Math.sqrt(longest) };
  }

  /**
   * Writes a point of the simplex that is near all of it (Žilinskas 2002, section 2.3): the centre of the sphere through
   * the vertices, or if that lies outside, through those of the face that it lies beyond.
   */
  centre(simplex: Simplex, into: Float64Array): void {
    const { row, n } = simplex;
    const face = Array.from({ length: n + 1 }, (_, v) => simplex.offsetOf(v));
    let shares = this.sphereShares(row, face);
    while (Math.min(...shares) < 0) {
      face.splice(shares.indexOf(Math.min(...shares)), 1);
      shares = this.sphereShares(row, face);
    }
    for (let k = 0; k < n; k++) {
      const u = face.reduce((sum, offset, v) => sum + shares[v] * row[offset + k], 0);
      into[k] = Math.min(Math.max(u, simplex.least(k)), simplex.greatest(k));
    }
  }

  /** The barycentric coordinates of the point that is equally far from some vertices. */
  private sphereShares(row: Float64Array, [first, ...others]: readonly number[]): number[] {
    const m = others.length;
    const squared = (a: number, b: number): number => this.squaredDistance(row, a, row, b);
    const gram = new Float64Array(m * m).map((_, entry) => {
      const [a, b] = [others[Math.floor(entry / m)], others[entry % m]];
      return squared(first, a) + squared(first, b) - squared(a, b);
    });
    if (!factorCholesky(gram, m)) return new Array(m + 1).fill(1 / (m + 1));
    const shares = Float64Array.from(others, (other) => squared(first, other));
    solveCholesky(gram, m, shares);
    return [shares.reduce((rest, share) => rest - share, 1), ...shares];
  }

  private squaredDistance(first: Float64Array, from: number, second: Float64Array, to: number): number {
    let sum = 0;
    for (let k = 0; k < this.weights.length; k++) {
      const difference = (first[from + k] - second[to + k]) * this.weights[k];
      sum += difference * difference;
    }
    return sum;
  }
}

function normUp(vector: Float64Array): number {
  return sqrtUp(vector.reduce((sum, x) => addUp(sum, mulUp(x, x)), 0));
}
