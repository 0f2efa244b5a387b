// A lifted relaxation outside any search, and the true values of its columns at a point.
import { inlineProblem } from '../../../src/formats/inline.ts';
import { add, div, mul, sqr } from '../../../src/interval/arithmetic.ts';
import { type Bounds, point as single } from '../../../src/interval/bounds.ts';
import { Regularity } from '../../../src/interval/regularity.ts';
import { Arena } from '../../../src/kernel/arena.ts';
import { encloseTightly } from '../../../src/model/enclose.ts';
import { OPERATORS } from '../../../src/model/operators.ts';
import { CompiledRows } from '../../../src/optimize/context/rows.ts';
import { buildEnvelopes, liftTask } from '../../../src/optimize/lifting/build.ts';
import { resolve } from '../../../src/optimize/loop/parts.ts';
import { TaskSearch } from '../../../src/optimize/loop/task-search.ts';
import { decompositionOf } from '../../../src/optimize/structure/decompose.ts';
import { type Box, candidateIn, intervalsOf } from '../../support/core.ts';
import { SETTINGS } from '../devices/rig.ts';

const arena = new Arena();

export function lifted(minimize: string, variables: readonly string[], subjectTo: readonly string[] = [], eqTol = 0) {
  const problem = inlineProblem({ minimize, subjectTo, variables });
  const { task, occurrences } = decompositionOf(problem, { rewrite: false, separate: false, isExact: !eqTol }).parts[0];
  const { core } = arena;
  const settings = { ...SETTINGS, eqTol };
  const surroundings = {
    settings,
    arena,
    ledger: core.create('Ledger'),
    tolerance: () => 0,
    preset: resolve(settings),
  };
  const search = new TaskSearch(task, surroundings);
  const { context } = search;
  const rows = search.rows ?? new CompiledRows(task, 0, arena, context.meter);
  const columns = [...liftTask(task, rows, context).columns];
  const envelopes = buildEnvelopes(task, rows, context, 1e5);
  const { program } = envelopes.relaxation;

  /** The bound and what is left of the box; or nothing. */
  function relax(box: Box = task.domain.outer.map(({ lo, hi }) => [lo, hi]), cutoff = Infinity, withHull = false) {
    const candidate = candidateIn(core, box);
    search.incumbent.value = cutoff;
    const survives = envelopes.bound(candidate) && (!withHull || envelopes.narrowToHull(candidate.box));
    return survives ? { lower: candidate.lower, box: intervalsOf(candidate.box) } : undefined;
  }

  /** The objective's enclosure, if the point is proved feasible. */
  function valueAt(point: readonly number[]): Bounds | undefined {
    const { values, regularity } = encloseTightly(task.graph, rows.nodes, point.map(single));
    const holds = values.every(({ lo, hi }, i) => lo >= rows.proved[i].lo && hi <= rows.proved[i].hi);
    return holds && regularity >= Regularity.defined ? values[0] : undefined;
  }

  /** From their definitions, by the scalar arithmetic. */
  function columnsAt(point: readonly number[]): Bounds[] {
    const at = (column): Bounds => {
      if (column.kind === 'variable') return single(point[column.index]);
      if (column.kind === 'product') return column.factors.map(at).reduce(mul, single(1));
      if (column.kind === 'sum')
        return [...column.sum].map(([term, weight]) => mul(weight, at(term))).reduce(add, single(0));
      if (column.kind === 'squareOver') {
        const [x, y] = column.operands.map(at);
        return y.lo > 0 ? div(sqr(x), y) : { lo: 0, hi: x.lo === 0 && x.hi === 0 ? 0 : Infinity };
      }
      if (column.kind === 'opaque')
        return encloseTightly(task.graph, [column.multiple.node], point.map(single)).values[0];
      const { name, first, second } = column.curve;
      const [x, y] = [first, second].map((node) =>
        node === undefined ? at(column.argument) : task.graph.boundsOf(node),
      );
      return OPERATORS[name].enclose(x, y);
    };
    return columns.map(at);
  }

  /** Those of the last relaxation. */
  const rowsOfProgram = () =>
    Array.from({ length: program.rows }, (_, row) => ({
      lo: program.sides.lo(row),
      hi: program.sides.hi(row),
      at: envelopes.relaxation.cuts.points[row],
      isCut: row >= envelopes.relaxation.fixedRows,
      entries: Array.from({ length: program.starts[row + 1] - program.starts[row] }, (_, k) => {
        const e = program.starts[row] + k;
        return { column: program.indices[e], coefficient: program.coefficients[e], radius: program.radii[e] };
      }),
    }));

  return {
    task,
    envelopes,
    core,
    used: occurrences[0],
    columns,
    relax,
    valueAt,
    columnsAt,
    rowsOfProgram,
    ranges: () => intervalsOf(program.columns),
  };
}
