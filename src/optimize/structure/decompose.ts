// From a problem to the tasks that solve it. A sum of terms in unrelated variables is least where each term is least.
import type { Bounds } from '../../interval/bounds.ts';
import { memoized } from '../../kernel/recent.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { linearTerms, sumOfTerms, type Term } from '../../model/linear-terms.ts';
import type { Objective, Problem } from '../../model/problem.ts';
import { copyFormulas, nodesUnder, variablesUnder } from '../../model/traversal.ts';
import { DisjointSets } from '../../numerics/arithmetic/disjoint-sets.ts';
import { type Faces, facesOf, StartingBox } from '../../numerics/boxes/starting-box.ts';
import { named } from '../../search/catalogue.ts';
import { PRESETS } from '../context/presets.ts';
import type { IntervalSettings } from '../context/settings.ts';
import type { Row, Task } from '../context/task.ts';
import { restateEqualities } from '../presolve/equalities.ts';
import { gatherCurves } from './curves.ts';
import { conditionPolynomials } from './polynomials.ts';

/** A task, and each list of the problem's variables in which it occurs. The objective is the sum of all occurrences. */
export interface Part {
  readonly task: Task;
  readonly occurrences: number[][];
}

export interface Decomposition {
  readonly parts: readonly Part[];
  /** Of all the problem's variables. Those in no part are fixed or unused: each of their values is as good as another. */
  readonly faces: readonly Faces[];
}

/** What may be done to the formula as it was written. */
export interface Liberties {
  readonly rewrite: boolean;
  readonly separate: boolean;
  /** Whether the steps of presolve/ that restate a formula or a range may be taken. */
  readonly restate?: boolean;
  /** Whether the equalities have no band. */
  readonly isExact?: boolean;
}

/** The ranks of a simulation have one problem between them. Their tasks then share their graphs, and their derivatives. */
const knownDecompositions = memoized((_: Problem) => new Map<string, Decomposition>());

/** Of a problem that has an objective. */
export function decompositionFor(problem: Problem, settings: IntervalSettings): Decomposition {
  const { rewritesFormula, separatesParts } = named(PRESETS, settings.preset, 'preset');
  return decompositionOf(problem, {
    rewrite: rewritesFormula,
    separate: separatesParts && !(settings.keepsPlaneWhole === true && problem.variables.length === 2),
    restate: rewritesFormula && settings.presolve !== 'basic',
    isExact: !settings.eqTol,
  });
}

export function decompositionOf(problem: Problem, liberties: Liberties): Decomposition {
  const known = knownDecompositions(problem);
  const key = JSON.stringify(liberties);
  if (!known.has(key)) known.set(key, decompose(problem, problem.objective as Objective, liberties));
  return known.get(key) as Decomposition;
}

export function decompose(problem: Problem, objective: Objective, liberties: Liberties): Decomposition {
  const { rewrite, separate, isExact } = liberties;
  const faces = problem.variables.map((variable) => facesOf(problem.graph, variable));
  const graph = new Graph();
  const bodies = [objective.body, ...problem.constraints.map(({ body }) => body)];
  const copies = copyFormulas(problem.graph, bodies, graph, (node) =>
    problem.graph.kinds[node] === 'variable' ? fixedValue(problem, problem.graph.left[node], faces, graph) : undefined,
  );
  const [body, ...constraintBodies] = rewrite
    ? conditionPolynomials(graph, copies, new StartingBox(faces).outer)
    : copies;
  const minimized = objective.sense === 'minimize' ? body : graph.apply('neg', body);
  const posed = problem.constraints.map(({ relation }, i) => ({ relation, body: constraintBodies[i] }));
  const constraints = restateEqualities(graph, posed, !isExact);
  const summands = separate && constraints.length === 0 ? independentSummands(graph, minimized) : [minimized];

  const parts = new Map<string, Part>();
  for (const summand of summands) {
    const variables = variablesUnder(graph, [summand, ...constraintBodies]);
    const task = extractTask(
      graph,
      rewrite && variables.length > 1 ? gatherCurves(graph, summand) : summand,
      constraints,
      variables,
      faces,
    );
    const key = summands.length > 1 ? signature(task) : '';
    const part = parts.get(key) ?? { task, occurrences: [] };
    part.occurrences.push(variables);
    parts.set(key, part);
  }
  return { parts: [...parts.values()], faces };
}

/** A variable with no room between its bounds becomes a constant, whose enclosure holds all its values. */
function fixedValue(problem: Problem, index: number, faces: readonly Faces[], target: Graph): Node | undefined {
  const { lower, upper } = problem.variables[index];
  if (lower !== undefined && lower === upper) return target.adopt(problem.graph, lower);
  const values: Bounds = { lo: faces[index].lower.lo, hi: faces[index].upper.hi };
  return faces[index].lower.hi > faces[index].upper.lo ? target.enclosed(values) : undefined;
}

function independentSummands(graph: Graph, root: Node): Node[] {
  const terms = linearTerms(graph, root);
  const related = new DisjointSets(graph.size);
  for (const node of nodesUnder(
    graph,
    terms.map((term) => term.node),
  )) {
    if (!graph.isOperation(node)) continue;
    for (const operand of [graph.left[node], graph.right[node]]) {
      if (graph.kinds[operand] !== 'constant') related.unite(node, operand);
    }
  }
  const groups = new Map<number, Term[]>();
  const CONSTANTS = -1;
  for (const term of terms) {
    const key = graph.kinds[term.node] === 'constant' ? CONSTANTS : related.find(term.node);
    const group = groups.get(key) ?? [];
    group.push(term);
    groups.set(key, group);
  }
  if (groups.size - Number(groups.has(CONSTANTS)) < 2) return [root];
  return [...groups.values()].map((group) => sumOfTerms(graph, group));
}

function extractTask(
  source: Graph,
  objective: Node,
  constraints: readonly Row[],
  variables: readonly number[],
  faces: readonly Faces[],
): Task {
  const graph = new Graph();
  const renamed = new Map(variables.map((variable, i) => [variable, graph.variable(i)]));
  const [copy, ...bodies] = copyFormulas(source, [objective, ...constraints.map(({ body }) => body)], graph, (node) =>
    source.kinds[node] === 'variable' ? renamed.get(source.left[node]) : undefined,
  );
  return {
    graph,
    objective: copy,
    constraints: constraints.map((row, i) => ({ ...row, body: bodies[i] })),
    domain: new StartingBox(variables.map((variable) => faces[variable])),
  };
}

/** Equal for two tasks only if all that a search can know of them is equal. */
function signature({ graph, objective, domain }: Task): string {
  const constants = [...graph.constants.values()].map(({ bounds, exact }) =>
    exact ? `${exact.numerator}/${exact.denominator}` : `${bounds.lo}:${bounds.hi}`,
  );
  const sides = [...domain.outer, ...domain.inner].map(({ lo, hi }) => `${lo}:${hi}`);
  return [
    objective,
    graph.kinds,
    graph.left,
    graph.right,
    constants,
    sides,
    domain.faces.map(({ isInteger }) => isInteger),
  ].join(';');
}
