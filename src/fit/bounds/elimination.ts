/**
 * Encloses the linear unknowns, so that they need no branching and no bounds. For any vector v, a point whose sum of
 * squares is at most f̃ has |vᵀr| ≤ ‖v‖·√f̃. With the rows of the basis's pseudo-inverse for v, these inequalities are a
 * linear system in β whose matrix is nearly diagonal.
 */
import { add, div, mul, sub } from '../../interval/arithmetic.ts';
import { type Bounds, contains, intersect, isEmpty, point } from '../../interval/bounds.ts';
import { addUp, divUp, mulUp, sqrtDown, sqrtUp, subDown, subUp } from '../../interval/rounding.ts';
import { sumError } from '../algebra/sum-error.ts';
import { addMultiple, dot, viewsOf } from '../algebra/sums.ts';
import { Triangulator } from '../algebra/triangles.ts';
import type { normalizeEntries, VectorList } from '../algebra/vectors.core.ts';
import type { SeparableModel } from '../rows/separable-model.ts';
import type { DualBound } from './dual-bound.core.ts';
import type { Expansion } from './expansion.ts';

const GAUSS_SEIDEL_SWEEPS = 2;

/** Σⱼ matrix[j]·(βⱼ − anchorⱼ) + atAnchor holds vᵀr. */
interface Inequality {
  readonly matrix: readonly Bounds[];
  readonly atAnchor: Bounds;
  /** At least ‖v‖. */
  readonly length: number;
}

export class Elimination {
  private readonly probes: Float64Array[];
  private readonly weights: Float64Array;
  private readonly basis: Triangulator;
  private readonly anchor: Float64Array;
  private readonly rounding: number;
  private inequalities: Inequality[] = [];

  constructor(
    private readonly model: SeparableModel,
    private readonly expansion: Expansion,
    private readonly dual: DualBound,
  ) {
    const { core, linearCount, rowCount } = model;
    this.probes = viewsOf(core.create<typeof VectorList>('VectorList', linearCount, rowCount), linearCount, rowCount);
    this.weights = new Float64Array(rowCount);
    this.basis = new Triangulator(core, linearCount, rowCount);
    this.anchor = new Float64Array(linearCount);
    this.rounding = sumError(rowCount, 4);
  }

  /** Forms the inequalities, about a β in the core. Rows whose errors are large beside the noise get little weight. */
  prepare(beta: Float64Array, cutoff: number): void {
    const { probes, weights, basis, expansion } = this;
    const { core, linearCount, rowCount } = this.model;
    const { ranges, fit } = this.dual;
    const { errors } = fit;
    const noise = Math.sqrt(cutoff / rowCount) || Number.MIN_VALUE;
    for (let i = 0; i < rowCount; i++) weights[i] = noise / (noise + errors[i]);
    for (let j = 0; j < linearCount; j++) {
      const [target, values] = [basis.columns[j], expansion.coefficients[j]];
      for (let i = 0; i < rowCount; i++) target[i] = weights[i] * values[i];
    }
    const triangle = basis.factorize(rowCount);
    const inverse = basis.inverseOf(triangle);
    this.anchor.set(beta);
    this.inequalities = probes.map((probe, k) => {
      // Row k of R⁻¹QᵀW.
      probe.fill(0);
      for (let j = k; j < linearCount; j++) addMultiple(probe, inverse[j][k] / triangle[j][j] || 0, basis.columns[j]);
      for (let i = 0; i < rowCount; i++) probe[i] *= weights[i];
      core.call<typeof normalizeEntries>('normalizeEntries', probe, rowCount);
      expansion.rows.combine(probe);
      const matrix = probes.map((_, j) => {
        ranges.encloseColumn(j);
        return { lo: ranges.lo, hi: ranges.hi };
      });
      ranges.encloseAt(beta);
      return {
        matrix,
        atAnchor: { lo: ranges.lo, hi: ranges.hi },
        length: sqrtUp(dot(probe, probe) * (1 + this.rounding)),
      };
    });
  }

  /** Narrows the box's β to those of the points whose sum of squares is at most the cutoff. False if there are none. */
  narrow(box: Float64Array, cutoff: number): boolean {
    const { inequalities, anchor } = this;
    const n = this.model.nonlinearCount;
    const side = (j: number): Bounds => ({ lo: box[2 * (n + j)], hi: box[2 * (n + j) + 1] });
    const targets = inequalities.map(({ atAnchor }, k) => sub(this.rangeOfProbe(k, cutoff), atAnchor));
    const steps = inequalities.map((_, j) => sub(side(j), point(anchor[j])));
    if (steps.some(({ lo, hi }) => hi - lo === Infinity)) this.boundByDominance(targets, steps);
    for (let sweep = 0; sweep < GAUSS_SEIDEL_SWEEPS; sweep++) {
      for (const [k, { matrix }] of inequalities.entries()) {
        if (isEmpty(steps[k])) return false;
        if (contains(matrix[k], 0)) continue;
        let rest = targets[k];
        for (let j = 0; j < steps.length; j++) if (j !== k) rest = sub(rest, mul(matrix[j], steps[j]));
        steps[k] = intersect(steps[k], div(rest, matrix[k]));
        if (isEmpty(steps[k])) return false;
      }
    }
    for (const [j, step] of steps.entries()) {
      const narrowed = intersect(side(j), add(step, point(anchor[j])));
      if (isEmpty(narrowed)) return false;
      box[2 * (n + j)] = narrowed.lo;
      box[2 * (n + j) + 1] = narrowed.hi;
    }
    return true;
  }

  /** The residual's part along u has a length from √lower to √f̃, which leaves at most √(f̃ − lower) for the rest. */
  private rangeOfProbe(k: number, cutoff: number): Bounds {
    const { lower } = this.dual;
    const multipliers = (this.dual.multipliers as Float64Array).subarray(0, this.model.rowCount);
    const { length } = this.inequalities[k];
    const across = mulUp(length, sqrtUp(subUp(cutoff, lower)));
    if (lower === 0) return { lo: -across, hi: across };
    const cosine = dot(this.probes[k], multipliers) / Math.sqrt(dot(multipliers, multipliers));
    const slack = 2 * this.rounding * length;
    const along = mul({ lo: cosine - slack, hi: cosine + slack }, { lo: sqrtDown(lower), hi: sqrtUp(cutoff) });
    return add(along, { lo: -across, hi: across });
  }

  /**
   * Gauss–Seidel cannot leave infinity. But with scales s, the largest |δₖ|/sₖ of the unbounded steps is some z with
   * z ≤ aₖ + qₖ·z for that k, where qₖ weighs the row's other entries against its diagonal. So z ≤ max aₖ/(1 − qₖ).
   */
  private boundByDominance(targets: readonly Bounds[], steps: Bounds[]): void {
    const { inequalities } = this;
    const size = ({ lo, hi }: Bounds): number => Math.max(-lo, hi);
    const open = [...steps.keys()].filter((j) => size(steps[j]) === Infinity);
    const pivots = inequalities.map(({ matrix }, k) => Math.max(matrix[k].lo, -matrix[k].hi, 0));
    const scales = inequalities.map(({ length }, k) => length / pivots[k]);
    let largest = 0;
    for (const k of open) {
      let [free, coupled] = [size(targets[k]), 0];
      for (const [j, entry] of inequalities[k].matrix.entries()) {
        if (j === k) continue;
        if (open.includes(j)) coupled = addUp(coupled, mulUp(size(entry), scales[j]));
        else free = addUp(free, mulUp(size(entry), size(steps[j])));
      }
      const margin = subDown(-mulUp(-pivots[k], scales[k]), coupled);
      if (!(margin > 0 && scales[k] < Infinity)) return;
      largest = Math.max(largest, divUp(free, margin));
    }
    for (const k of open)
      steps[k] = intersect(steps[k], { lo: -mulUp(largest, scales[k]), hi: mulUp(largest, scales[k]) });
  }
}
