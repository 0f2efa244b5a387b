// The proof that a box on which constraints may be active holds exactly one local minimizer.
//
// 1. The gradients of all that may be active are independent on the box. So each local minimizer has multipliers, and a
//    linear system encloses them.
// 2. Those of the inequalities and the faces have a strict sign. So each is active at every local minimizer.
// 3. Interval Newton proves that the optimality conditions, now equations, have exactly one solution.
// 4. The Lagrangian curves up along the constraints there, so that solution is a minimizer.
import { add, mul } from '../../interval/arithmetic.ts';
import { type Bounds, intersect, isEmpty, point } from '../../interval/bounds.ts';
import { ZERO } from '../../interval/constants.ts';
import { Regularity } from '../../interval/regularity.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { middle } from '../../numerics/arithmetic/rounding-error.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { readSides, writeSides } from '../../numerics/boxes/starting-box.ts';
import { invert } from '../../numerics/linear-algebra/dense-matrix.ts';
import { nodesOfRows } from '../context/task.ts';
import type { TaskSearch } from '../loop/task-search.ts';
import { Lagrangian } from './lagrangian.ts';
import { SquareSystem } from './square-system.ts';

/** The hull is widened by a share of its width, and by each margin in turn, relative to its position or to 1. */
const WIDTH_SHARE = 0.25;
const MARGINS: readonly number[] = [1e-12, 1e-8, 1e-4];
/** The scalar arithmetic is slow. A continuum of minimizers, or a crowd, gets so many attempts, less for each variable. */
const MAX_VARIABLES = 100;
const ATTEMPTS_TIMES_VARIABLES = 600;
const POLISHING_STEPS = 5;
/** The multipliers are looked for this many times as far out as the first-order estimate puts them. */
const INFLATION = 4;
const LEAST_RADIUS = 1e-290;
/** The weights of the constraints' squares that are tried, relative to the Hessian's size. */
const PENALTIES: readonly number[] = [1, 1e3, 1e6];

const midpoint = ({ lo, hi }: Bounds): number => middle(lo, hi);
const magnitude = ({ lo, hi }: Bounds): number => Math.max(-lo, hi);

export class ConstrainedUniqueness {
  private readonly lagrangians: Map<string, Lagrangian | undefined> = new Map();
  private system: SquareSystem | undefined;
  private attempts: number;

  constructor(private readonly search: TaskSearch) {
    const { constraints, domain } = search.task;
    const hasBands = constraints.some(({ relation, isExact }) => relation === 'zero' && !isExact);
    this.attempts = hasBands || domain.n > MAX_VARIABLES || domain.n === 0 ? 0 : ATTEMPTS_TIMES_VARIABLES / domain.n;
  }

  /** As `UniquenessProof.isolate`. */
  isolate(hull: Candidate): boolean {
    const { task, incumbent, context } = this.search;
    if (!context.domain.areIntegersFixed(hull.box)) return false;
    for (const margin of hull.box.isBounded() ? MARGINS : []) {
      const sides = this.attempts-- > 0 ? this.minimizerIn(this.surround(readSides(hull.box), margin)) : undefined;
      if (!sides) continue;
      const [value] = encloseTightly(task.graph, [task.objective], sides).values;
      writeSides(hull.box, sides);
      hull.raiseLower(value.lo);
      // The minimizer is feasible. Without equalities, though, the point that is reported must itself be so.
      const centre = sides.map((side, j) => task.domain.clamp(midpoint(side), j));
      if (task.constraints.some(({ isExact }) => isExact)) incumbent.adopt(value.hi, this.search.inCore(centre));
      return true;
    }
    return false;
  }

  private surround(hull: readonly Bounds[], margin: number): Bounds[] {
    return hull.map((side, j) => {
      if (this.search.task.domain.faces[j].isInteger) return side;
      const outer = this.search.task.domain.outer[j];
      const size = magnitude(side);
      const extra = WIDTH_SHARE * (side.hi - side.lo) + margin * (size + margin * Math.min(1, outer.hi - outer.lo));
      return intersect({ lo: side.lo - extra, hi: side.hi + extra }, outer);
    });
  }

  private minimizerIn(box: readonly Bounds[]): Bounds[] | undefined {
    const { task, core } = this.search;
    const { n, inner, faces } = task.domain;
    const { values, regularity } = encloseTightly(task.graph, nodesOfRows(task), box);
    if (regularity !== Regularity.smooth) return undefined;
    // A row that fixed integers make 0 on the whole box restricts nothing there.
    const isVoid = (i: number): boolean => task.domain.hasIntegers && values[i + 1].lo === 0 && values[i + 1].hi === 0;
    const active = [...task.constraints.keys()].filter(
      (i) => !task.constraints[i].isImplied && !isVoid(i) && (task.constraints[i].isExact || !(values[i + 1].hi < 0)),
    );
    const free = [...box.keys()].filter(
      (j) => !faces[j].isInteger && box[j].lo > inner[j].lo && box[j].hi < inner[j].hi,
    );
    if (active.length > free.length) return undefined;
    if (!this.lagrangians.has(`${active}`)) this.lagrangians.set(`${active}`, Lagrangian.of(task, active));
    const lagrangian = this.lagrangians.get(`${active}`);
    this.system ??= new SquareSystem(core, n + Math.min(n, task.constraints.length));
    const multipliers = lagrangian && this.multipliersOn(lagrangian, box, free, active.length);
    if (!multipliers) return undefined;
    if (!active.every((i, k) => task.constraints[i].isExact || multipliers[k].lo > 0)) return undefined;

    let unknowns: Bounds[] | undefined = [...box, ...multipliers];
    const slopes = lagrangian.gradient(unknowns);
    for (const j of box.keys()) {
      if (free.includes(j) || faces[j].isInteger) continue;
      // The box must hold the whole enclosure of the bound, so that it surely holds the true face.
      const face = slopes[j].lo > 0 ? faces[j].lower : slopes[j].hi < 0 ? faces[j].upper : undefined;
      if (!face || !(box[j].lo <= face.lo && face.hi <= box[j].hi) || isEmpty(slopes[j])) return undefined;
      unknowns[j] = face;
    }
    const moving = [...free, ...active.map((_, k) => n + k)];
    unknowns = this.newtonStep(lagrangian, unknowns, moving);
    for (let step = 0, next = unknowns; next && step < POLISHING_STEPS; step++) {
      next = this.newtonStep(lagrangian, next, moving);
      unknowns = next ?? unknowns;
    }
    if (!unknowns) return undefined;
    const isMinimizer = active.length === free.length || this.curvesUp(lagrangian.hessian(unknowns), free, n);
    return isMinimizer ? unknowns.slice(0, n) : undefined;
  }

  /** Holds the solution of ∂L/∂xⱼ = 0, over as many free variables as there are multipliers, at every point of the box. */
  private multipliersOn(
    lagrangian: Lagrangian,
    box: readonly Bounds[],
    free: number[],
    m: number,
  ): Bounds[] | undefined {
    if (m === 0) return [];
    const at = (multipliers: number[]): Bounds[] => [...box, ...multipliers.map(point)];
    const zeros: number[] = Array(m).fill(0);
    const columns = lagrangian.hessian(at(zeros)).map((row) => row.slice(box.length));
    const basis = pivotsOf(free.map((j) => columns[j].map(midpoint))).map((place) => free[place]);
    const matrix = basis.map((j) => columns[j]);
    const inverse = new Float64Array(m * m);
    if (!invert(Float64Array.from(matrix.flat(), midpoint), m, inverse)) return undefined;
    const residualAt = (multipliers: number[]): Bounds[] => {
      const slopes = lagrangian.gradient(at(multipliers));
      return basis.map((j) => slopes[j]);
    };
    const start = residualAt(zeros);
    const centre = zeros.map((_, k) => start.reduce((sum, r, l) => sum - inverse[k * m + l] * midpoint(r), 0));
    if (!centre.every(Number.isFinite)) return undefined;
    const residual = residualAt(centre);
    const around = centre.map((x, k) => {
      const reach = residual.reduce((sum, r, l) => sum + Math.abs(inverse[k * m + l]) * magnitude(r), 0);
      const radius = INFLATION * reach + MARGINS[0] * Math.abs(x) + LEAST_RADIUS;
      return { lo: x - radius, hi: x + radius };
    });
    return this.system?.isolate(matrix, centre, residual, around) && around;
  }

  private newtonStep(lagrangian: Lagrangian, box: readonly Bounds[], moving: number[]): Bounds[] | undefined {
    const pick = <Item>(items: readonly Item[]): Item[] => moving.map((j) => items[j]);
    const withSides = (sides: Bounds[]): Bounds[] => box.map((side, j) => sides[moving.indexOf(j)] ?? side);
    const centre = pick(box).map(midpoint);
    const residual = pick(lagrangian.gradient(withSides(centre.map(point))));
    const sides = this.system?.isolate(pick(lagrangian.hessian(box)).map(pick), centre, residual, pick(box));
    return sides && withSides(sides);
  }

  /** If H + JᵀWJ is positive definite for some weights W, then H is so on the null space of J. */
  private curvesUp(hessian: Bounds[][], free: number[], n: number): boolean {
    const sizeOf = (row: Bounds[]): number => Math.max(...free.map((j) => magnitude(row[j])));
    const size = Math.max(...free.map((i) => sizeOf(hessian[i])));
    const normals = hessian.slice(n).map((row) => ({ row, weight: size / sizeOf(row) ** 2 }));
    if (!normals.every(({ weight }) => Number.isFinite(weight))) return false;
    const square = (i: number, j: number): Bounds =>
      normals.reduce((sum, { row, weight }) => add(sum, mul(point(weight), mul(row[i], row[j]))), ZERO);
    const squares = free.map((i) => free.map((j) => square(i, j)));
    return PENALTIES.some((penalty) =>
      this.system?.isPositiveDefinite(
        free.map((i, k) => free.map((j, l) => add(hessian[i][j], mul(point(penalty), squares[k][l])))),
      ),
    );
  }
}

/** For each column, the row that Gaussian elimination takes as its pivot. It destroys the rows. */
function pivotsOf(rows: number[][]): number[] {
  const pivots: number[] = [];
  for (const k of rows[0].keys()) {
    const open = [...rows.keys()].filter((i) => !pivots.includes(i));
    const pivot = open.reduce((best, i) => (Math.abs(rows[i][k]) > Math.abs(rows[best][k]) ? i : best));
    for (const i of open.filter((other) => other !== pivot)) {
      const factor = rows[i][k] / rows[pivot][k];
      rows[i] = rows[i].map((entry, l) => entry - factor * rows[pivot][l]);
    }
    pivots.push(pivot);
  }
  return pivots;
}
