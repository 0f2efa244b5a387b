// Builds the relaxation of a lifted task in the core.
import type { Bounds } from '../../interval/bounds.ts';
import type { Core } from '../../kernel/core/core.ts';
import type { Slots } from '../../kernel/slots.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { isLinear } from '../../model/linear-terms.ts';
import { nodesUnder } from '../../model/traversal.ts';
import { boxIn, readSides } from '../../numerics/boxes/starting-box.ts';
import type { LinearProgram } from '../../numerics/programs/linear-program.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { Context } from '../context/context.core.ts';
import type { CompiledRows } from '../context/rows.ts';
import type { Task } from '../context/task.ts';
import type { CurveTerm } from '../envelopes/curve.core.ts';
import type { Envelopes } from '../envelopes/envelopes.core.ts';
import type { QuadraticOverLinear, RelativeEntropy } from '../envelopes/perspectives.core.ts';
import type { LiftedRelaxation } from '../envelopes/relaxation.core.ts';
import type { RowProduct } from '../envelopes/row-products.core.ts';
import type { Shape } from '../envelopes/shapes.core.ts';
import type { LinearTerm, OpaqueTerm, ProductTerm, Term } from '../envelopes/terms.core.ts';
import { midRad } from '../relaxation/tape.ts';
import { compileShape } from './compile-shape.ts';
import { LiftedProblem } from './lifted-problem.ts';
import type { Column, Curve, Sum } from './sums.ts';

/** Past these sizes a box takes longer than the boxes that it could save. */
const MAX_NODES = 30_000;
const MAX_COLUMNS = 3000;
/** Room for the cuts of one box. */
const CUTS_PER_COLUMN = 8;
const SPARE_CUTS = 200;
const ENTRIES_PER_CUT = 3;
/** Sweeps of propagation over the whole domain, for the signs of the terms. */
const SWEEPS = 8;
/** The bases of waiting boxes get this much memory, and no more than this share of what the search may take. */
const WARM_START_BYTES = 48e6;
const WARM_START_SHARE = 1 / 16;

/** Kinks that lie under other operators gain little from being held by their pieces. */
export function hasKinkedTerm(graph: Graph, objective: Node): boolean {
  const hasKink = (node: Node): boolean => {
    const operator = graph.operatorOf(node);
    return operator?.isContinuous === true && !operator.isSmooth;
  };
  return nodesUnder(graph, [objective], (node) => !isLinear(graph, node) && !hasKink(node)).some(hasKink);
}

/** Null if it would be too large. It overwrites the slots of the rows' kernel. */
export function buildEnvelopes(
  task: Task,
  rows: CompiledRows,
  context: Context,
  memoryBytes: number,
): Envelopes | null {
  const { slots } = rows.kernel;
  const { core } = slots.arena;
  if (nodesUnder(task.graph, rows.nodes).length > MAX_NODES) return null;
  const problem = liftTask(task, rows, context);
  if (problem.columns.size > MAX_COLUMNS) return null;
  const relaxation = new Builder(problem, slots, context.meter).build(task.domain.n);
  const nonlinear = [...problem.columns].slice(0, task.domain.n).filter((column) => problem.isUnderTerm(column));
  return core.create<typeof Envelopes>(
    'Envelopes',
    context,
    rows.constraints,
    relaxation,
    core.integers(nonlinear.map(({ id }) => id)),
    Math.min(WARM_START_BYTES, WARM_START_SHARE * memoryBytes),
  );
}

export function liftTask(task: Task, rows: CompiledRows, context: Context): LiftedProblem {
  return new LiftedProblem(task, feasibleBox(task, rows, context), readSides(rows.constraints.allowed));
}

/** Holds every feasible point. No cut-off enters, since boxes may be opened again under another. */
function feasibleBox({ domain }: Task, rows: CompiledRows, context: Context): readonly Bounds[] {
  const box = boxIn(rows.kernel.slots.arena.core, domain.outer);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    if (!rows.constraints.propagate(box, Infinity) || !context.domain.roundInward(box)) return domain.outer;
  }
  return readSides(box);
}

class Builder {
  private readonly core: Core;
  private readonly places: Map<Column, number>;
  private readonly shapes: Map<string, Shape> = new Map();

  constructor(
    private readonly problem: LiftedProblem,
    private readonly slots: Slots,
    private readonly meter: Meter,
  ) {
    this.core = slots.arena.core;
    this.places = new Map([...problem.columns].map((column, place) => [column, place]));
  }

  build(n: number): LiftedRelaxation {
    const { core, problem } = this;
    const relaxation = core.create<typeof LiftedRelaxation>('LiftedRelaxation', n, this.program(), this.meter);
    for (const column of [...problem.columns].slice(n + 1))
      relaxation.addTerm(this.described(this.term(column), column));
    for (const { factor, row, products } of problem.rowProducts) {
      const [place, places] = [this.placeOf(factor), core.integers(products.map((column) => this.placeOf(column)))];
      relaxation.addSeparator(core.create<typeof RowProduct>('RowProduct', place, ...this.inCore(row), places));
    }
    for (const entropy of problem.entropies) {
      const [x, y, xLnX, xLnY] = entropy.map((column) => this.placeOf(column));
      const logarithm = this.shapeOf({ name: 'ln' });
      relaxation.addSeparator(core.create<typeof RelativeEntropy>('RelativeEntropy', x, y, xLnX, xLnY, logarithm));
    }
    return relaxation;
  }

  private program(): LinearProgram {
    const { columns, rows, rowProducts } = this.problem;
    const cuts = SPARE_CUTS + CUTS_PER_COLUMN * columns.size + 2 * rowProducts.length;
    const entries =
      rows.reduce((count, { sum }) => count + sum.size, 0) +
      rowProducts.reduce((count, { row }) => count + 4 * row.size, 0) +
      ENTRIES_PER_CUT * cuts;
    const program = this.core.create<typeof LinearProgram>('LinearProgram', columns.size, rows.length + cuts, entries);
    for (const { sum, lo, hi, defines } of rows) {
      if (defines) program.definitions[this.placeOf(defines)] = program.rows;
      for (const [column, coefficient] of sum) program.put(this.placeOf(column), ...midRad(coefficient));
      program.endRow(lo, hi);
    }
    return program;
  }

  private term(column: Column): Term {
    const { core } = this;
    const place = this.placeOf(column);
    const logarithm = this.problem.logarithms.get(column);
    if (logarithm) return this.curve(place, { name: 'exp' }, logarithm);
    if (column.kind === 'sum') return core.create<typeof LinearTerm>('LinearTerm', place, ...this.inCore(column.sum));
    if (column.kind === 'curve') return this.curve(place, column.curve, column.argument);
    const operands = column.kind === 'variable' ? [] : column.operands;
    const [x = place, y = x] = operands.map((operand) => this.placeOf(operand));
    if (column.kind === 'squareOver')
      return core.create<typeof QuadraticOverLinear>('QuadraticOverLinear', place, x, y);
    if (column.kind !== 'product') return core.create<typeof OpaqueTerm>('OpaqueTerm', place, x, y);
    if (operands.length === 2) return core.create<typeof ProductTerm>('ProductTerm', place, x, y);
    const { length } = column.factors;
    const power: Curve = length === 2 ? { name: 'sqr' } : { name: 'powInt', second: this.slots.graph.number(length) };
    return this.curve(place, power, operands[0]);
  }

  private described(term: Term, column: Column): Term {
    const { multiple, isIntegral } = column;
    term.neededSides = this.problem.needs.of(column);
    term.cutSides = this.problem.cutNeeds.of(column);
    term.isIntegral = isIntegral;
    if (multiple) {
      term.slot = this.slots.of(multiple.node).address;
      [term.factorLo, term.factorHi] = [multiple.factor.lo, multiple.factor.hi];
    }
    return term;
  }

  private shapeOf(curve: Curve): Shape {
    const key = `${curve.name} ${curve.first} ${curve.second}`;
    const shape = this.shapes.get(key) ?? compileShape(curve, this.slots.graph, this.slots.arena, this.meter);
    this.shapes.set(key, shape);
    return shape;
  }

  private curve(place: number, curve: Curve, argument: Column): CurveTerm {
    const shape = this.shapeOf(curve);
    return this.core.create<typeof CurveTerm>('CurveTerm', place, this.placeOf(argument), shape, argument.isIntegral);
  }

  private inCore(sum: Sum): [columns: Int32Array, coefficients: ReturnType<typeof boxIn>] {
    return [
      this.core.integers([...sum.keys()].map((column) => this.placeOf(column))),
      boxIn(this.core, [...sum.values()]),
    ];
  }

  private placeOf(column: Column): number {
    return this.places.get(column) as number;
  }
}
