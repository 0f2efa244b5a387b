// The proof that an exactly feasible point lies near one that meets the equalities only within their tolerance:
// hold all but m variables fixed, and let interval Newton solve m equations.
import type { Bounds } from '../../interval/bounds.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { Regularity } from '../../model/regularity.ts';
import { boundsOfBox } from '../../numerics/boxes/domain.ts';
import { GaussSeidel, Step } from '../../numerics/newton/gauss-seidel.ts';
import { middle } from '../../numerics/rounding-error.ts';
import type { Context } from '../context/device.ts';
import type { Constraints } from './constraints.ts';

/** How far from the point to look, relative to its coordinates. */
const REACHES: readonly number[] = [1e-11, 1e-9, 1e-7, 1e-5, 1e-3];
const NEWTON_STEPS = 6;
const MAX_VARIABLES = 1000;

export interface ExactPoint {
  /** Holds a point that meets every constraint exactly. */
  readonly box: Float64Array;
  /** Of the objective on the box. */
  readonly value: Bounds;
}

/** For each variable, the row that is solved for it; 0 if the variable stays fixed. */
type Basis = Int32Array;

export function proveExactPoint(context: Context, constraints: Constraints): ExactPoint | undefined {
  const { task, domain, incumbent } = context;
  const point = Float64Array.from(domain.outer, (_, k) => incumbent.point[k >> 1]);
  const verify = (box: Float64Array, basis: Basis): ExactPoint | undefined => {
    const { values, regularity } = encloseTightly(task.graph, constraints.rows, boundsOfBox(box));
    // A row that was solved is zero at the point. Every other must hold on the whole box.
    const holds = ({ relation }: { relation: string }, i: number): boolean =>
      basis.includes(i + 1) || (values[i + 1].hi <= 0 && (relation !== 'zero' || values[i + 1].lo >= 0));
    return regularity >= Regularity.defined && task.constraints.every(holds) ? { box, value: values[0] } : undefined;
  };

  let proof = verify(point, new Int32Array(domain.n));
  for (const reach of domain.n <= MAX_VARIABLES ? REACHES : []) {
    if (proof) break;
    const around = point.map((x, k) => x + (k % 2 === 0 ? -reach : reach) * (1 + Math.abs(x)));
    const basis = chooseBasis(context, constraints, around);
    const box = around.map((end, k) => (basis[k >> 1] > 0 ? end : point[k]));
    if (solveWithin(context, constraints, box, basis)) proof = verify(box, basis);
  }
  return proof;
}

/** Gaussian elimination over the equalities, and then over the inequalities that a step within `around` could break. */
function chooseBasis({ task, domain, incumbent }: Context, constraints: Constraints, around: Float64Array): Basis {
  const { n } = domain;
  const basis: Basis = new Int32Array(n);
  constraints.enclose(around.map((end, k) => domain.clamp(end, k >> 1)));
  const rows = task.constraints.map((_, i) => i + 1).filter((row) => !(constraints.values[2 * row + 1] < 0));
  const isEquality = (row: number): number => Number(task.constraints[row - 1].relation === 'zero');
  rows.sort((a, b) => isEquality(b) - isEquality(a));

  constraints.encloseAt(incumbent.point);
  const pass = constraints.jacobian();
  const slopes = new Map(rows.map((row) => [row, new Float64Array(n)]));
  for (const [k, j] of pass.columns.entries()) {
    const slope = middle(pass.results[2 * k], pass.results[2 * k + 1]) * (around[2 * j + 1] - around[2 * j]);
    slopes.get(pass.rows[k])?.fill(domain.touchesFace(around, j) ? 0 : slope, j, j + 1);
  }
  const largest = (own: Float64Array): number =>
    own.reduce((best, x, j) => (Math.abs(x) > Math.abs(own[best]) ? j : best), 0);
  const pivots: [column: number, row: Float64Array][] = [];
  for (const [row, own] of slopes) {
    const size = Math.abs(own[largest(own)]);
    for (const [column, earlier] of pivots) {
      const factor = own[column] / earlier[column];
      for (let j = 0; j < n; j++) own[j] = j === column ? 0 : own[j] - factor * earlier[j];
    }
    const column = largest(own);
    if (!(Math.abs(own[column]) > 1e-9 * size)) continue;
    basis[column] = row;
    pivots.push([column, own]);
  }
  return basis;
}

/** Whether the basis's rows are proved to vanish together in the box, which is then narrowed around that point. */
function solveWithin({ domain }: Context, constraints: Constraints, box: Float64Array, basis: Basis): boolean {
  const { n } = domain;
  const free = Int32Array.from(basis.keys()).filter((j) => basis[j] > 0);
  const variableOfRow = new Map(Array.from(free, (j) => [basis[j], j]));
  const solver = new GaussSeidel(n);
  const [jacobian, centre, residual] = [2 * n * n, n, 2 * n].map((length) => new Float64Array(length));
  for (let step = 0; step < NEWTON_STEPS; step++) {
    if (constraints.enclose(box) !== Regularity.smooth) return step > 0;
    const { results, rows, columns } = constraints.jacobian();
    for (const [k, row] of rows.entries()) {
      const i = variableOfRow.get(row);
      if (i !== undefined) jacobian.set(results.subarray(2 * k, 2 * k + 2), 2 * (i * n + columns[k]));
    }
    domain.centre(box, centre);
    constraints.encloseAt(centre);
    for (const j of free) residual.set(constraints.values.subarray(2 * basis[j], 2 * basis[j] + 2), 2 * j);
    if (solver.step(jacobian, centre, residual, free, free.length, box) !== Step.unique && step === 0) return false;
  }
  return true;
}
