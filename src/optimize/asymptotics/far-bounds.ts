// Bounds for free variables that no row gives on its own: from all rows together, and the cut-off.
import { type Bounds, EMPTY, ENTIRE, intersect, isEmpty } from '../../interval/bounds.ts';
import { exp, ln } from '../../interval/elementary/exponential.ts';
import { type Rational, rationalOfDouble } from '../../interval/rational.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { OPERATORS } from '../../model/operators.ts';
import { addMultiple, type Combination, UNIT } from '../presolve/combinations.ts';
import { factorsOf } from '../presolve/products.ts';
import { Ranges } from '../presolve/ranges.ts';
import { NodeProgram, OBJECTIVE, relaxTerms } from './term-program.ts';

/** What is proved of the points of a box at which each formula is defined and lies where it is allowed. */
export interface FarBounds {
  /** Holds them all. A side is empty if there is none. */
  readonly box: readonly Bounds[];
  /** Of the first formula there. */
  readonly lower: number;
  /** Where the relaxation is least. */
  readonly lowestPoint: readonly number[];
  readonly operations: number;
}

export function boundFarOut(
  graph: Graph,
  formulas: readonly Node[],
  allowed: readonly Bounds[],
  box: readonly Bounds[],
): FarBounds {
  const ranges = new Ranges(graph, box);
  const program = relaxTerms(ranges, formulas, allowed);
  if (!program.isFeasible()) return { box, lower: Infinity, lowestPoint: [], operations: program.operations };
  const lower = -program.greatest(OBJECTIVE, -1n);
  const lowestPoint = box.map((_, j) => program.valueAtVertex(graph.variable(j)));
  const closed = box.map((side, j) => program.close(graph.variable(j), side));
  const logarithms = new NodeProgram();
  const sides = closed.every(({ lo, hi }) => hi - lo < Infinity)
    ? closed
    : byProducts(ranges, program, logarithms, closed);
  const operations = program.operations + logarithms.operations;
  return { box: sides, lower: sides.some(isEmpty) ? Infinity : lower, lowestPoint, operations };
}

/**
 * Products of powers are linear in the logarithms of the magnitudes: r·h ≤ c and r²·h = 1 bound h. A base that is 0 has
 * no logarithm, but a tiny number in its place meets the same rows, since its products have no positive lower bound.
 */
function byProducts(ranges: Ranges, program: NodeProgram, logarithms: NodeProgram, box: readonly Bounds[]): Bounds[] {
  const { graph } = ranges;
  const products = program.nodes
    .filter((term) => term !== OBJECTIVE)
    .map((term) => ({ term, powers: powersOf(graph, term) }));
  if (!products.some(({ powers }) => powers.size > 1)) return [...box];
  const require = (powers: Combination, range: Bounds): void => {
    const logarithm = ln(OPERATORS.abs.enclose(range, range));
    logarithms.require(powers, isEmpty(logarithm) ? ENTIRE : logarithm);
  };
  for (const { term, powers } of products) {
    require(powers, intersect(ranges.of(term), { lo: -program.greatest(term, -1n), hi: program.greatest(term, 1n) }));
  }
  for (const base of logarithms.nodes) {
    require(new Map([[base, UNIT]]), graph.kinds[base] === 'variable' ? box[graph.left[base]] : ranges.of(base));
  }
  if (!logarithms.isFeasible()) return box.map(() => EMPTY);
  return box.map((side, j) => {
    if (side.hi - side.lo < Infinity) return side;
    const { hi } = exp({ lo: -Infinity, hi: logarithms.greatest(graph.variable(j), 1n) });
    return intersect(side, { lo: -hi, hi });
  });
}

/** The exponent of each base. */
function powersOf(graph: Graph, product: Node): Combination {
  const powers: Combination = new Map();
  for (const { base, exponent } of factorsOf(graph, product)) {
    const kind = graph.kinds[base];
    let inner: Rational | undefined;
    if (kind === 'sqrt') inner = rationalOfDouble(0.5);
    if (kind === 'pow') inner = graph.constants.get(graph.right[base])?.exact;
    addMultiple(powers, rationalOfDouble(exponent), new Map([inner ? [graph.left[base], inner] : [base, UNIT]]));
  }
  return powers;
}
