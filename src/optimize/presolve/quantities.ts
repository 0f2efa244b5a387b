// A formula may depend on fewer quantities than it has variables, as one of a·b and c + d does. Its minimizers then
// fill a surface, which small boxes would have to cover to close the gap. The same formula in those quantities has no
// such surface. Each quantity gets the enclosure of its values as its range, so that problem's minimum is no higher.
import { add, mul } from '../../interval/arithmetic.ts';
import { type Bounds, contains, isEmpty, point } from '../../interval/bounds.ts';
import { powInt } from '../../interval/elementary/power.ts';
import { encloseRational, type Rational, rationalOfDouble } from '../../interval/rational.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { linearTerms, sumOfTerms } from '../../model/linear-terms.ts';
import { copyFormulas, nodesUnder, soleOperand, variablesUnder } from '../../model/traversal.ts';
import { extractTask, nodesOfRows, type Task } from '../context/task.ts';
import { addMultiple, type Combination, combinationOf, negated, Span, UNIT } from './combinations.ts';
import { factorsOf, productOf } from './products.ts';
import { Ranges } from './ranges.ts';

/** Each variable that goes costs a few walks through the formula. */
const MAX_NODES = 5000;
const MAX_STEPS = 40;
/** An exponential that spans less than this needs no centring. */
const LARGE_EXPONENT = 50;

/** Formulas in one graph, and the ranges of their variables. */
interface Model {
  readonly graph: Graph;
  readonly roots: readonly Node[];
  readonly box: readonly Bounds[];
}

/** For each variable, its coefficient in each sum, or its exponent in each product. */
type Columns = Map<number, Combination>;

export interface Reduction {
  /** Its minimum is at most that of the task that it comes from. */
  readonly task: Task;
  /** The variables that it has kept as they were, with their numbers in it. */
  readonly kept: ReadonlyMap<number, number>;
}

/** Undefined unless some variable has been merged with others. */
export function inFewerQuantities(task: Task): Reduction | undefined {
  if (task.domain.n < 2 || task.domain.hasIntegers || nodesUnder(task.graph, nodesOfRows(task)).length > MAX_NODES)
    return undefined;
  const graph = new Graph();
  let model: Model = { graph, roots: copyFormulas(task.graph, nodesOfRows(task), graph), box: task.domain.outer };
  for (let step = 0; step < MAX_STEPS; step++) {
    const smaller =
      mergeTerms(model) ??
      mergeFactors(model) ??
      absorbFunctions(model) ??
      splitExponentials(model) ??
      centreExponentials(model);
    if (!smaller) break;
    model = smaller;
  }
  const variables = variablesUnder(graph, model.roots);
  if (variables.length === model.box.length || variables.length > task.domain.n || model.box.some(isEmpty))
    return undefined;
  const [objective, ...bodies] = model.roots;
  const rows = task.constraints.map((row, i) => ({ ...row, body: bodies[i] }));
  const faces = model.box.map(({ lo, hi }) => ({ lower: point(lo), upper: point(hi) }));
  const kept = variables.flatMap((j, place) => (model.box[j] === task.domain.outer[j] ? [[j, place] as const] : []));
  return { task: extractTask(graph, objective, rows, variables, faces), kept: new Map(kept) };
}

/** If column j is Σ kᵢ·(column i), every sum keeps its value when xⱼ becomes 0 and each xᵢ becomes xᵢ + kᵢ·xⱼ. */
function mergeTerms(model: Model): Model | undefined {
  const { graph, box } = model;
  const columns = columnsOf(model, (sum) => {
    const terms = combinationOf(graph, sum);
    // A term that cancels still has a domain.
    const all = linearTerms(graph, sum).map(({ node }) => node);
    return [...terms, ...all.filter((node) => !terms.has(node) && graph.isOperation(node)).map(unused)];
  });
  for (const [j, shares] of dependencesOf(columns)) {
    const widened = box.map((side, i) => {
      const share = shares.get(i);
      return share ? add(side, mul(encloseRational(share), box[j])) : side;
    });
    return fixed({ ...model, box: widened }, j, 0);
  }
  return undefined;
}

/** Likewise every product, when xⱼ becomes 1 and each xᵢ becomes xᵢ·xⱼ^kᵢ. */
function mergeFactors(model: Model): Model | undefined {
  const { graph, box } = model;
  const divisors = new Set<number>();
  const columns = columnsOf(model, (product) =>
    factorsOf(graph, product).map(({ base, exponent }) => {
      if (exponent < 0 && graph.kinds[base] === 'variable') divisors.add(graph.left[base]);
      return [base, rationalOfDouble(exponent)];
    }),
  );
  // Of x·y², only x can take the other in.
  for (const [j, shares] of [columns, new Map([...columns].reverse())].flatMap((order) => [...dependencesOf(order)])) {
    if ([...shares.values()].some(({ denominator }) => denominator !== 1n)) continue;
    // Where xⱼ is 0, nothing may come to be divided by it.
    const divides = [...shares].some(([i, { numerator }]) => numerator < 0n || divisors.has(i));
    if (divides && contains(box[j], 0) && !divisors.has(j)) continue;
    const widened = box.map((side, i) => {
      const share = shares.get(i);
      return share ? mul(side, powInt(box[j], Number(share.numerator))) : side;
    });
    return fixed({ ...model, box: widened }, j, 1);
  }
  return undefined;
}

/** A function of a variable that has no other use is itself a quantity. */
function absorbFunctions({ graph, roots, box }: Model): Model | undefined {
  const users = new Map<Node, Node[]>(roots.map((root) => [root, [root, root]]));
  for (const node of nodesUnder(graph, roots).filter((inner) => graph.isOperation(inner))) {
    for (const operand of new Set([graph.left[node], graph.right[node]])) {
      if (graph.kinds[operand] === 'variable') users.set(operand, [...(users.get(operand) ?? []), node]);
    }
  }
  const ranges = new Ranges(graph, box);
  const absorbed = new Map<Node, Node>();
  const images = [...box];
  for (const [variable, [user, ...others]] of users) {
    if (others.length > 0 || soleOperand(graph, user) !== variable) continue;
    absorbed.set(user, variable);
    images[graph.left[variable]] = ranges.of(user);
  }
  if (absorbed.size === 0) return undefined;
  return { graph, roots: copyFormulas(graph, roots, graph, (node) => absorbed.get(node)), box: images };
}

/** exp(b + u) is exp(b)·exp(u), in which b may turn out to be a factor like any other. */
function splitExponentials({ graph, roots, box }: Model): Model | undefined {
  const split = copyFormulas(graph, roots, graph, (node) => {
    const terms = graph.kinds[node] === 'exp' ? linearTerms(graph, graph.left[node]) : [];
    if (terms.length < 2 || !terms.some((term) => graph.kinds[term.node] === 'variable')) return undefined;
    return productOf(
      graph,
      terms.map((term) => ({ base: graph.apply('exp', sumOfTerms(graph, [term])), exponent: 1 })),
    );
  });
  return split.every((root, k) => root === roots[k]) ? undefined : { graph, roots: split, box };
}

/**
 * exp(kᵢ·b), for large kᵢ near some k, is exp(k·b)·exp((kᵢ − k)·b). The first factor, which may overflow, becomes a
 * variable of its own, so that the a of a·exp(b·year) can take it in.
 */
function centreExponentials({ graph, roots, box }: Model): Model | undefined {
  const exponentials = nodesUnder(graph, roots).filter((node) => graph.kinds[node] === 'exp');
  const terms = exponentials.map((node) => ({ node, terms: linearTerms(graph, graph.left[node]) }));
  for (const [j, { lo, hi }] of box.entries()) {
    const b = graph.variable(j);
    const rates = new Map(
      terms.flatMap(({ node, terms: [term, other] }) => (term.node === b && !other ? [[node, term.coefficient]] : [])),
    );
    const sizes = [...rates.values()].map((rate) => graph.boundsOf(rate)?.lo ?? NaN);
    const [least, greatest] = [Math.min(...sizes), Math.max(...sizes)];
    const k = 0.5 * least + 0.5 * greatest;
    if (
      !(
        sizes.length > 1 &&
        greatest - least < Math.abs(k) &&
        Math.abs(k) * (hi - lo) > LARGE_EXPONENT &&
        Number.isFinite(k)
      )
    )
      continue;
    const exponential = (rate: Node): Node => graph.apply('exp', graph.apply('mul', rate, b));
    const centred = copyFormulas(graph, roots, graph, (node) => {
      const rate = rates.get(node);
      if (rate === undefined) return undefined;
      return graph.apply('mul', graph.variable(box.length), exponential(graph.apply('sub', rate, graph.number(k))));
    });
    return { graph, roots: centred, box: [...box, new Ranges(graph, box).of(exponential(graph.number(k)))] };
  }
  return undefined;
}

const unused = (node: Node): [Node, Rational] => [node, rationalOfDouble(0)];

/** `partsOf` takes a sum or a product apart. The operands of its parts are taken apart in turn. */
function columnsOf({ graph, roots }: Model, partsOf: (whole: Node) => [Node, Rational][]): Columns {
  const columns: Columns = new Map();
  const wholes = new Set(roots);
  for (const whole of wholes) {
    for (const [part, weight] of partsOf(whole)) {
      const first = graph.left[part];
      if (graph.isOperation(part)) wholes.add(first).add(graph.right[part]);
      if (graph.kinds[part] !== 'variable') continue;
      columns.set(first, addMultiple(columns.get(first) ?? new Map(), weight, new Map([[whole, UNIT]])));
    }
  }
  return columns;
}

/** Each variable whose column is a combination of earlier ones, with the coefficients of those. */
function* dependencesOf(columns: Columns): Generator<[variable: number, shares: Map<number, Rational>]> {
  const span = new Span();
  for (const [j, column] of columns) {
    // A negative term for each variable keeps the record of what has been subtracted.
    const rest = span.remainderOf(new Map([...column, [~j, UNIT]]));
    if ([...rest.keys()].some((term) => term >= 0)) span.add(rest);
    else yield [j, new Map([...rest].filter(([tag]) => tag !== ~j).map(([tag, share]) => [~tag, negated(share)]))];
  }
}

function fixed({ graph, roots, box }: Model, j: number, value: number): Model {
  const variable = graph.variable(j);
  return {
    graph,
    box,
    roots: copyFormulas(graph, roots, graph, (node) => (node === variable ? graph.number(value) : undefined)),
  };
}
