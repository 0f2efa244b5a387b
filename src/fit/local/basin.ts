/**
 * Proves that within a region around a local fit p, no point outside a tiny box is as good as p.
 *
 * With θ − p = Cz, Taylor's theorem for each residual gives S(θ) − S(p) = 2wᵀz + zᵀMz, where w = (JC)ᵀr at p and
 * M = (J̄C)ᵀ(J̄C) + Cᵀ(Σ rᵢ(p)·∇²rᵢ)C for some slopes J̄ and second derivatives in the region. If every such M has its
 * eigenvalues above λ > 0, then S(θ) ≤ S(p) needs ‖z‖ ≤ 2‖w‖/λ, and S(θ) ≥ S(p) − ‖w‖²/λ. Unlike the Hessian of S, M has the
 * residuals at p alone, so it stays definite on a far larger region.
 *
 * An unknown that presses on a bound is *pinned*: p is on that bound, and a part g of the slope has gδ ≥ |g|·δ²/width
 * all over the region. So that part moves from w to M, as one more row of the Jacobian.
 */
import { add, mul, sub } from '../../interval/arithmetic.ts';
import { type Bounds, point } from '../../interval/bounds.ts';
import { addDown, addUp, divUp, mulUp, subDown } from '../../interval/rounding.ts';
import { mustStop } from '../../model/stopping.ts';
import { sumError } from '../algebra/sum-error.ts';
import { addMultiple, dot, lengthOf } from '../algebra/sums.ts';
import { type Columns, cholesky, rowLength, Triangulator } from '../algebra/triangles.ts';
import type { SeparableModel } from '../rows/separable-model.ts';
import { type IntervalVector, Linearization } from './linearization.ts';
import { boxAt, type LocalFit } from './local-fit.ts';

export interface Basin {
  readonly point: Float64Array;
  readonly region: Float64Array;
  /** Holds every point of the region at which the sum of squares is least there. */
  readonly enclosure: Float64Array;
  /** A lower bound of the sum of squares on the region. */
  readonly lower: number;
  /** Whether the enclosure is proved to hold exactly one local minimizer. */
  readonly isUnique: boolean;
}

/** A point, with what the proof needs to know of it. */
interface Centre {
  readonly point: Float64Array;
  /** Holds the real point p, whose pinned unknowns are exactly on their bounds. */
  readonly box: Float64Array;
  /** g: half the slope of S in the pinned unknowns, and 0 in the others. */
  readonly pressures: Float64Array;
  readonly triangle: Columns;
}

/** C, and the rows that the pinned unknowns add: a² ≤ 2|g|/width. */
interface Frame {
  readonly columns: Columns;
  readonly penalties: Float64Array;
}

const NEWTON_STEPS = 4;
const MAX_REGIONS = 14;
/** M is the identity at p. It must keep this much of that on the region. */
const LEAST_EIGENVALUE = 0.1;
/** The first region is as large as changes the model by this share of its size. */
const FIRST_REACH = 0.05;
/** Rounding, and the size of the final enclosure, in the same measure. */
const NOISE_REACH = 1e-13;
/** Below this cosine between the residual and an unknown's column, that unknown merely touches its bound. */
const LEAST_PRESSURE = 1e-7;
/** For the few roundings of a length or a quotient. */
const MARGIN = 1 + 1e-12;

export class BasinProver {
  private readonly linear: Linearization;
  private readonly residuals: IntervalVector;
  private readonly domain: Float64Array;
  private readonly qr: Triangulator;

  constructor(
    private readonly model: SeparableModel,
    private readonly local: LocalFit,
  ) {
    this.linear = new Linearization(model);
    this.residuals = this.linear.newVector();
    this.domain = model.domain();
    this.qr = new Triangulator(model.core, model.size, model.rowCount);
  }

  /** `start` should be near a local minimizer. Undefined if that is not isolated, or the model is not smooth there. */
  prove(start: Float64Array): Basin | undefined {
    const centre = this.polish(start);
    if (!centre) return undefined;
    const { linear, residuals } = this;
    residuals.mid.set(linear.residuals.mid);
    residuals.rad.set(linear.residuals.rad);
    const value = linear.dot(residuals, residuals);
    const size = this.sizeOfModel(centre);
    for (
      let tries = 0, reach = FIRST_REACH * size;
      tries < MAX_REGIONS && reach > NOISE_REACH * size && !mustStop();
      tries++
    ) {
      const frame = linear.encloseOn(centre.box) ? this.frameAt(centre, reach) : undefined;
      if (!frame) {
        reach /= 100;
        continue;
      }
      const slope = MARGIN * lengthOf(this.slopesIn(frame, centre).map(({ lo, hi }) => Math.max(-lo, hi)));
      const region = this.around(centre, (k) =>
        centre.pressures[k] === 0 ? reach * rowLength(frame.columns, k) : pinnedWidth(centre, k, reach),
      );
      const eigenvalue = linear.encloseOn(region) ? this.leastEigenvalue(frame, residuals) : -Infinity;
      if (eigenvalue >= LEAST_EIGENVALUE) return this.basinOf(centre, frame, region, { value, slope, eigenvalue });
      // What M loses grows about as the region does.
      reach *= Math.max(0.5 / (1 - eigenvalue), 0.02);
    }
    return undefined;
  }

  private basinOf(
    centre: Centre,
    frame: Frame,
    region: Float64Array,
    { value, slope, eigenvalue }: { value: Bounds; slope: number; eigenvalue: number },
  ): Basin | undefined {
    const { linear, domain } = this;
    const within = (least: number): Float64Array =>
      this.around(centre, (k) => (MARGIN * 2 * slope * rowLength(frame.columns, k)) / least);
    const first = within(eigenvalue);
    // Only then is the region's best point a local minimizer of the whole problem.
    const isInside = first.every(
      (end, i) => (i % 2 === 0 ? end > region[i] : end < region[i]) || (end === domain[i] && end === region[i]),
    );
    if (!isInside) return undefined;
    // On that small box M is nearly the identity, and the same argument gives a smaller one.
    const enclosure = linear.encloseOn(first)
      ? within(Math.max(eigenvalue, this.leastEigenvalue(frame, this.residuals)))
      : first;
    // Every local minimizer in it is on the bounds that it presses on, and on that face S is strictly convex.
    const presses = (g: number, k: number): boolean =>
      g === 0 || mul(linear.dot(linear.jacobian[k], linear.residuals), point(Math.sign(g))).lo > 0;
    const isUnique =
      linear.encloseOn(enclosure) &&
      centre.pressures.every(presses) &&
      this.leastEigenvalue(frame, linear.residuals) > 0;
    const lower = Math.max(subDown(value.lo, divUp(mulUp(slope, slope), eigenvalue)), 0);
    return { point: centre.point, region, enclosure, lower, isUnique };
  }

  /** Newton's method takes the last digits, which the values alone cannot tell. The linearization is left at the result. */
  private polish(start: Float64Array): Centre | undefined {
    const { inner } = this.local;
    let centre = this.centreAt(start);
    for (let step = 0; centre && step < NEWTON_STEPS; step++) {
      const noise = NOISE_REACH * this.sizeOfModel(centre);
      const frame = this.frameAt(centre, noise);
      if (!frame) return undefined;
      const slopes = this.slopesIn(frame, centre);
      if (slopes.every(({ lo, hi }) => lo <= 0 && hi >= 0)) break;
      const moved = centre.point.slice();
      for (const [c, { lo, hi }] of slopes.entries()) addMultiple(moved, -(lo / 2 + hi / 2), frame.columns[c]);
      const { point: from, pressures } = centre;
      if (!moved.every(Number.isFinite)) return undefined;
      centre = this.centreAt(
        moved.map((x, k) => (pressures[k] === 0 ? Math.min(Math.max(x, inner[2 * k]), inner[2 * k + 1]) : from[k])),
      );
    }
    return centre;
  }

  private centreAt(at: Float64Array): Centre | undefined {
    const { linear, domain, model } = this;
    const { inner } = this.local;
    const box = boxAt(at);
    for (let i = 0; i < box.length; i++) if (box[i] === inner[i]) box[i] = domain[i];
    if (!linear.encloseOn(box)) return undefined;
    const { jacobian, residuals } = linear;
    const norm = Math.sqrt(dot(residuals.mid, residuals.mid));
    const pressures = at.map((x, k) => {
      const { lo, hi } = linear.dot(jacobian[k], residuals);
      const least = LEAST_PRESSURE * norm * Math.sqrt(dot(jacobian[k].mid, jacobian[k].mid));
      return (x === inner[2 * k] && lo > least) || (x === inner[2 * k + 1] && hi < -least) ? lo / 2 + hi / 2 : 0;
    });
    for (const [k, column] of this.qr.columns.entries()) column.set(jacobian[k].mid);
    return { point: at, box, pressures, triangle: this.qr.factorize(model.rowCount) };
  }

  /** The length of the residuals, or of what an unknown contributes to them if that is more. */
  private sizeOfModel({ point: at, triangle }: Centre): number {
    const { mid } = this.linear.residuals;
    return Math.max(Math.sqrt(dot(mid, mid)), ...triangle.map((column, k) => Math.abs(at[k]) * lengthOf(column))) || 1;
  }

  /** The frame in which M is the identity at the centre, where the linearization must be. */
  private frameAt(centre: Centre, reach: number): Frame | undefined {
    const { size } = this.model;
    const penalties = centre.pressures.map((g, k) => {
      const width =
        pinnedWidth(centre, k, reach) +
        8 * Number.EPSILON * Math.abs(centre.point[k]) +
        (centre.box[2 * k + 1] - centre.box[2 * k]);
      return g === 0 ? 0 : Math.sqrt(Math.abs(g) / width);
    });
    const triangle = this.qr.factorizeStacked(centre.triangle, penalties);
    if (!triangle.every((column, k) => column[k] > 0)) return undefined;
    const rough = this.qr.inverseOf(triangle);
    const curvature = this.linear.curvature(this.linear.residuals, rough);
    const factor = cholesky(curvature.map((row, c) => row.map(({ lo, hi }, d) => lo / 2 + hi / 2 + Number(c === d))));
    const columns =
      factor &&
      this.qr.inverseOf(factor).map((combination) => {
        const column = new Float64Array(size);
        for (const [c, share] of combination.entries()) addMultiple(column, share, rough[c]);
        return column;
      });
    return columns?.every((column) => column.every(Number.isFinite)) ? { columns, penalties } : undefined;
  }

  /** w, without the pressures. */
  private slopesIn({ columns }: Frame, { pressures }: Centre): Bounds[] {
    const { linear } = this;
    linear.transform(columns);
    return linear.transformed.map((column, c) =>
      [...pressures].reduce(
        (rest, g, k) => sub(rest, mul(point(g), point(columns[c][k]))),
        linear.dot(column, linear.residuals),
      ),
    );
  }

  /** A lower bound for every M on the box of the linearization, by Gershgorin's circles. */
  private leastEigenvalue({ columns, penalties }: Frame, weights: IntervalVector): number {
    const { linear } = this;
    linear.transform(columns);
    const mids = linear.transformed.map(({ mid }) => mid);
    const rounding = sumError(this.model.rowCount, this.model.size);
    const gram = mids.map((x) => mids.map((y) => dot(x, y)));
    const gramError = rounding * gram.reduce((trace, row, c) => trace + row[c], 0);
    // ‖(A + E)z‖² ≥ ‖Az‖² − 2‖A‖‖E‖‖z‖², for the midpoints A and any E within the radii.
    const normSquared =
      Math.max(...gram.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0))) + gramError;
    const spreadSquared = linear.transformed.reduce((sum, { rad }) => sum + dot(rad, rad), 0);
    const loss = MARGIN * (2 * Math.sqrt(normSquared * spreadSquared) * (1 + rounding) + gramError) + Number.EPSILON;
    if (!(loss < Infinity)) return -Infinity;
    const circles = linear.curvature(weights, columns).map((row, c) =>
      row.reduce((least, curvature, d) => {
        const penalty = (k: number): Bounds =>
          mul(mul(point(penalties[k]), point(columns[c][k])), mul(point(penalties[k]), point(columns[d][k])));
        const { lo, hi } = [...penalties.keys()]
          .filter((k) => penalties[k] > 0)
          .map(penalty)
          .reduce(add, add(curvature, point(gram[c][d])));
        return addDown(least, c === d ? lo : -Math.max(-lo, hi));
      }, 0),
    );
    return subDown(Math.min(...circles), loss);
  }

  private around({ box }: Centre, reachOf: (k: number) => number): Float64Array {
    return box.map((end, i) =>
      i % 2 === 0
        ? Math.max(subDown(end, reachOf(i >> 1)), this.domain[i])
        : Math.min(addUp(end, reachOf(i >> 1)), this.domain[i]),
    );
  }
}

function pinnedWidth({ triangle, pressures }: Centre, k: number, reach: number): number {
  return pressures[k] === 0 ? 0 : reach / lengthOf(triangle[k]);
}
