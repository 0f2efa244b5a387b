// A task as linear rows over columns, with the rows that follow from products and identities. Only the columns that some
// row needs are kept.
import { neg } from '../../interval/arithmetic.ts';
import type { Bounds } from '../../interval/bounds.ts';
import { ONE } from '../../interval/constants.ts';
import { nodesOfRows, type Task } from '../context/task.ts';
import { Sides } from '../envelopes/sides.ts';
import { Ranges } from '../presolve/ranges.ts';
import { Columns, difference, isPositive } from './columns.ts';
import { dividedCone, dividedSquares } from './cones.ts';
import { type Entropy, entropiesIn, expandedEntropies } from './entropies.ts';
import { Lifter } from './lifter.ts';
import { Needs } from './needs.ts';
import { productsOfRows, type RowProduct } from './row-products.ts';
import { withSquares } from './squares.ts';
import { alone, type Column, combined, factorsOf, type LiftedRow, type Sum } from './sums.ts';

/** A longer product of powers is held through its logarithm alone: a chain of envelopes would add nothing. */
const MAX_CHAINED_FACTORS = 3;

export class LiftedProblem {
  /** The variables, the number 1, and then each column after those that it is made of. */
  readonly columns: Set<Column> = new Set();
  /** The first is the objective. */
  readonly rows: LiftedRow[] = [];
  readonly rowProducts: RowProduct[] = [];
  readonly entropies: Entropy[] = [];
  /** The logarithm of each product that is taken as its exponential. */
  readonly logarithms: Map<Column, Column> = new Map();
  /** What the task's own rows need of each column, and what all rows do. */
  readonly needs: Needs;
  readonly cutNeeds: Needs;
  private readonly underTerms: Set<Column> = new Set();
  private readonly maker: Columns;
  private readonly lifter: Lifter;

  /** `box` holds every feasible point, and `allowed` says where each row's value may lie. */
  constructor(task: Task, box: readonly Bounds[], allowed: readonly Bounds[]) {
    const { graph, domain } = task;
    this.maker = new Columns(graph, box, (j) => domain.faces[j].isInteger === true);
    this.lifter = new Lifter(this.maker, new Ranges(graph, box));
    this.needs = new Needs(this.maker, this.lifter.ties);
    this.cutNeeds = new Needs(this.maker, this.lifter.ties);
    for (const column of [...this.maker.variables, this.maker.one]) this.columns.add(column);
    const written = nodesOfRows(task).map((node, i) => ({ ...allowed[i], sum: this.lifter.sumOf(node) }));
    const sides = sidesOfRows(written);
    // The objective must be the first row, before any that defines one of its columns.
    this.rows.push(written[0]);
    for (const [i, row] of written.entries()) this.addWritten(row, sides[i], i === 0);
    this.addProducts(written.slice(1));
    this.addIdentities();
    this.addCones(written.slice(1));
    this.addEntropies();
  }

  /** Whether a variable's range enters some cut. */
  isUnderTerm(variable: Column): boolean {
    return this.underTerms.has(variable);
  }

  private addWritten(row: LiftedRow, sides: Sides, isObjective: boolean): void {
    const flipped = (sum: Sum | undefined): Sum | undefined => sum && combined([neg(ONE), sum]);
    const convex = sides & Sides.below ? withSquares(row.sum, this.maker) : undefined;
    const concave = sides & Sides.above ? flipped(withSquares(flipped(row.sum) as Sum, this.maker)) : undefined;
    const forms: [Sum | undefined, Sides][] =
      sides === Sides.both
        ? [
            [row.sum, sides],
            [convex, Sides.below],
            [concave, Sides.above],
          ]
        : [[convex ?? concave ?? row.sum, sides]];
    for (const [sum, own] of forms) {
      if (!sum) continue;
      this.needs.add(sum, own);
      this.cutNeeds.add(sum, own);
      this.keepAll(sum);
      if (isObjective) this.rows[0] = { ...row, sum };
      else this.rows.push({ ...row, sum });
    }
  }

  private addProducts(rows: readonly LiftedRow[]): void {
    for (const product of productsOfRows(rows, this.columns, this.maker)) {
      if (product.isEquality) this.addZero(this.maker.expandedProduct(product.row, alone(product.factor)));
      else {
        this.keepAll(product.row);
        for (const column of product.products) {
          this.keep(column);
          this.cutNeeds.need(column, Sides.both);
        }
        this.rowProducts.push(product);
      }
    }
  }

  private addIdentities(): void {
    for (const { column, sum } of this.lifter.identities) {
      const isNew = (term: Column): boolean => !this.columns.has(term);
      const hasTerms = ![...sum.keys()].some(isNew);
      // A secant over a sum is far weaker than the envelopes of its expansion.
      const needsTerms = (this.needs.of(column) & Sides.above) !== 0;
      const sharesProduct =
        !isNew(column) && [...sum.keys()].some((term) => !isNew(term) && new Set(factorsOf(term)).size > 1);
      if (hasTerms || needsTerms || sharesProduct) this.addZero(difference(alone(column), sum));
    }
  }

  private addCones(rows: readonly LiftedRow[]): void {
    const norms = [...this.lifter.norms].filter(
      ([root]) => this.columns.has(root) && this.needs.of(root) & Sides.below,
    );
    const cones = [
      ...norms.map(([root, squares]) => difference(dividedSquares(squares, root, this.maker), alone(root))),
      ...rows.map(({ sum, hi }) => (hi === 0 ? dividedCone(sum, this.maker) : undefined)),
    ];
    for (const sum of cones) {
      if (!sum) continue;
      this.keepAll(sum);
      this.cutNeeds.add(sum, Sides.below);
      this.rows.push({ sum, lo: -Infinity, hi: 0 });
    }
  }

  private addEntropies(): void {
    this.entropies.push(...entropiesIn(this.columns, this.maker));
    for (const [, , xLnX] of this.entropies) {
      this.keep(xLnX);
      this.cutNeeds.need(xLnX, Sides.above);
    }
    for (const sum of expandedEntropies(this.columns, this.maker)) this.addZero(sum);
  }

  private addZero(sum: Sum): void {
    if (sum.size === 0) return;
    this.keepAll(sum);
    this.cutNeeds.add(sum, Sides.both);
    this.rows.push({ sum, lo: 0, hi: 0 });
  }

  private keepAll(sum: Sum): void {
    for (const column of sum.keys()) this.keep(column);
  }

  /** With what it is made of, and the rows that define it. */
  private keep(column: Column): void {
    if (this.columns.has(column)) return;
    const { maker } = this;
    const logarithm = this.isSignomial(column) ? maker.logarithm(column) : undefined;
    if (logarithm && factorsOf(column).length > MAX_CHAINED_FACTORS) {
      const exponent = maker.sum(logarithm);
      this.logarithms.set(column, exponent);
      this.keep(exponent);
      this.needs.need(exponent, this.needs.of(column));
    } else for (const operand of operandsOf(column)) this.keep(operand);
    this.columns.add(column);
    for (const operand of operandsOf(this.logarithms.get(column) ?? column)) this.underTerms.add(operand);
    if (column.kind === 'sum')
      this.rows.push({ sum: difference(alone(column), column.sum), lo: 0, hi: 0, defines: column });
    if (logarithm) this.addZero(difference(alone(maker.curve({ name: 'ln' }, column)), logarithm));
    this.addZero(this.lifter.ties.get(column) ?? new Map());
  }

  /** A positive product of powers, which is no polynomial. */
  private isSignomial(column: Column): boolean {
    const factors = factorsOf(column);
    return factors.length > 1 && factors.every(isPositive) && factors.some((factor) => this.maker.exponentOf(factor));
  }
}

export function operandsOf(column: Column): readonly Column[] {
  if (column.kind === 'variable') return [];
  if (column.kind === 'sum') return [...column.sum.keys()];
  return column.kind === 'curve' ? [column.argument] : column.operands;
}

/** An equality that only defines a variable of the objective is needed from one side, as the objective is. */
function sidesOfRows([objective, ...rows]: readonly LiftedRow[]): Sides[] {
  const uses = new Map<Column, number>();
  const use = (column: Column, count: number): void => {
    const before = uses.get(column);
    uses.set(column, (before ?? 0) + count);
    if (before === undefined) for (const operand of operandsOf(column)) use(operand, 2);
  };
  for (const column of objective.sum.keys()) use(column, 0);
  for (const { sum } of rows) for (const column of sum.keys()) use(column, 1);
  const sidesOf = ({ sum, lo }: LiftedRow): Sides => {
    if (lo === -Infinity) return Sides.below;
    const defined = [...sum.keys()].find(
      (column) =>
        column.kind === 'variable' && !column.isIntegral && uses.get(column) === 1 && objective.sum.has(column),
    );
    if (!defined) return Sides.both;
    return (objective.sum.get(defined) as Bounds).lo * (sum.get(defined) as Bounds).lo < 0 ? Sides.below : Sides.above;
  };
  return [Sides.below, ...rows.map(sidesOf)];
}
