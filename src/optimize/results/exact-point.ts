// The proof that an exactly feasible point lies near one that meets the equalities only within their tolerance:
// hold all but m variables fixed, and let interval Newton solve m equations.
import { type Bounds, intersect, point as pointBounds } from '../../interval/bounds.ts';
import { Regularity } from '../../interval/regularity.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { middle } from '../../numerics/arithmetic/rounding-error.ts';
import type { IntervalMatrix } from '../../numerics/boxes/box.core.ts';
import type { Gap } from '../../numerics/boxes/gap.core.ts';
import { boxIn, readSides } from '../../numerics/boxes/starting-box.ts';
import type { GaussSeidel } from '../../numerics/newton/gauss-seidel.core.ts';
import { Step } from '../../numerics/newton/step.ts';
import type { CompiledRows } from '../context/rows.ts';
import type { TaskSearch } from '../loop/task-search.ts';

/** How far from the point to look, relative to its coordinates. */
const REACHES: readonly number[] = [1e-11, 1e-9, 1e-7, 1e-5, 1e-3];
const NEWTON_STEPS = 6;
const MAX_VARIABLES = 1000;
/** A row of which elimination leaves less than this share depends on the others. */
const DEPENDENT_SHARE = 1e-9;

export interface ExactPoint {
  /** Holds a point that meets every constraint exactly. */
  readonly box: readonly Bounds[];
  /** Of the objective on the box. */
  readonly value: Bounds;
}

/** For each variable, the row that is solved for it; 0 if the variable stays fixed. */
type Basis = Int32Array;

/** For a task with constraints. */
export function proveExactPoint(search: TaskSearch): ExactPoint | undefined {
  const { graph, constraints, domain } = search.task;
  const rows = search.rows as CompiledRows;
  const point = Array.from(search.incumbent.point, pointBounds);
  const verify = (box: readonly Bounds[], basis: Basis): ExactPoint | undefined => {
    const { values, regularity } = encloseTightly(graph, rows.nodes, box);
    // A row that was solved is zero at the point. Every other must hold on the whole box.
    const holds = ({ relation }: { relation: string }, i: number): boolean =>
      basis.includes(i + 1) || (values[i + 1].hi <= 0 && (relation !== 'zero' || values[i + 1].lo >= 0));
    return regularity >= Regularity.defined && constraints.every(holds) ? { box, value: values[0] } : undefined;
  };
  let proof = verify(point, new Int32Array(domain.n));
  for (const reach of domain.n <= MAX_VARIABLES ? REACHES : []) {
    if (proof) break;
    // Beyond the starting box a point would not be feasible, nor the kernel valid.
    const around = point.map(({ lo: x }, j) =>
      intersect({ lo: x - reach * (1 + Math.abs(x)), hi: x + reach * (1 + Math.abs(x)) }, domain.inner[j]),
    );
    const basis = chooseBasis(search, rows, around);
    const box = solveWithin(
      search,
      rows,
      point.map((side, j) => (basis[j] > 0 ? around[j] : side)),
      basis,
    );
    proof = box && verify(box, basis);
  }
  return proof;
}

/** Gaussian elimination over the equalities, and then over the inequalities that a step within `around` could break. */
function chooseBasis(
  { task, core, incumbent }: TaskSearch,
  { constraints }: CompiledRows,
  around: readonly Bounds[],
): Basis {
  const { n, inner } = task.domain;
  const basis: Basis = new Int32Array(n);
  constraints.enclose(boxIn(core, around));
  const values = readSides(constraints.values);
  const rows = task.constraints.map((_, i) => i + 1).filter((row) => !(values[row].hi < 0));
  const isEquality = (row: number): number => Number(task.constraints[row - 1].relation === 'zero');
  rows.sort((a, b) => isEquality(b) - isEquality(a));
  constraints.encloseAt(incumbent.point);
  const jacobian = constraints.jacobian();
  const slopes = new Map(rows.map((row) => [row, new Float64Array(n)]));
  for (const [k, { lo, hi }] of readSides(jacobian.values).entries()) {
    const j = jacobian.columns[k];
    const touchesFace = around[j].lo <= inner[j].lo || around[j].hi >= inner[j].hi;
    slopes.get(jacobian.rows[k])?.fill(touchesFace ? 0 : middle(lo, hi) * (around[j].hi - around[j].lo), j, j + 1);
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
    if (!(Math.abs(own[column]) > DEPENDENT_SHARE * size)) continue;
    basis[column] = row;
    pivots.push([column, own]);
  }
  return basis;
}

/** A part of the box in which the basis's rows are proved to vanish together. */
function solveWithin(
  { core, context }: TaskSearch,
  { constraints }: CompiledRows,
  sides: readonly Bounds[],
  basis: Basis,
): Bounds[] | undefined {
  const n = sides.length;
  const free = core.integers([...basis.keys()].filter((j) => basis[j] > 0));
  const variableOfRow = new Map(Array.from(free, (j) => [basis[j], j]));
  const solver = core.create<typeof GaussSeidel>('GaussSeidel', n, core.create<typeof Gap>('Gap'));
  const matrix = core.create<typeof IntervalMatrix>('IntervalMatrix', n);
  const [box, residual, centre] = [boxIn(core, sides), boxIn(core, sides), core.doubles(sides.map(() => 0))];
  let isProved = false;
  for (let step = 0; step < NEWTON_STEPS && constraints.enclose(box) === Regularity.smooth; step++) {
    const { values, rows, columns } = constraints.jacobian();
    for (const [k, { lo, hi }] of readSides(values).entries()) {
      const i = variableOfRow.get(rows[k]);
      if (i !== undefined) matrix.row(i).set(columns[k], lo, hi);
    }
    context.domain.centre(box, centre);
    constraints.encloseAt(centre);
    for (const j of free) residual.set(j, constraints.values.lo(basis[j]), constraints.values.hi(basis[j]));
    if (solver.prepare(matrix, free, free.length) && solver.step(centre, residual, box) === Step.unique)
      isProved = true;
    if (!isProved) break;
  }
  return isProved ? readSides(box) : undefined;
}
