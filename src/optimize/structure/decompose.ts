// From a problem to the tasks that solve it. A sum of terms in unrelated variables is least where each term is least.
import { type Bounds, point } from '../../interval/bounds.ts';
import { memoized } from '../../kernel/recent.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { linearTerms, sumOfTerms, type Term } from '../../model/linear-terms.ts';
import type { Objective, Problem } from '../../model/problem.ts';
import { copyFormulas, copyVariable, nodesUnder, variablesUnder } from '../../model/traversal.ts';
import { DisjointSets } from '../../numerics/arithmetic/disjoint-sets.ts';
import { type Faces, facesOf, StartingBox } from '../../numerics/boxes/starting-box.ts';
import { named } from '../../search/catalogue.ts';
import { PRESETS } from '../context/presets.ts';
import type { IntervalSettings } from '../context/settings.ts';
import { extractTask, type Task } from '../context/task.ts';
import { restateEqualities } from '../presolve/equalities.ts';
import { periodicWindows, type Window } from '../presolve/periods.ts';
import type { Ends } from '../presolve/poles.ts';
import { MAX_RESTATED_NODES, restateFormulas } from '../presolve/restate.ts';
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
  /** For each periodic variable, the part of its range that the tasks cover. */
  readonly windows: ReadonlyMap<number, Window>;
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
  const { rewrite, separate, restate, isExact } = liberties;
  const faces = problem.variables.map((variable) => facesOf(problem.graph, variable));
  const graph = new Graph();
  const bodies = [objective.body, ...problem.constraints.map(({ body }) => body)];
  const copies = copyFormulas(problem.graph, bodies, graph, (node) =>
    problem.graph.kinds[node] === 'variable' ? fixedValue(problem, problem.graph.left[node], faces, graph) : undefined,
  );
  const { outer } = new StartingBox(faces);
  const [body, ...constraintBodies] = rewrite ? conditionPolynomials(graph, copies, outer) : copies;
  const posed = problem.constraints.map(({ relation }, i) => ({ relation, body: constraintBodies[i] }));
  const rows = restateEqualities(graph, posed, !isExact);
  const written = [objective.sense === 'minimize' ? body : graph.apply('neg', body), ...rows.map((row) => row.body)];
  const mayRestate = restate && graph.size <= MAX_RESTATED_NODES;
  const [minimized, ...restated] = mayRestate
    ? restateFormulas(graph, written, rows, outer, (i) => endsOf(problem, i, graph))
    : written;
  const constraints = rows.map((row, i) => ({ ...row, body: restated[i] }));
  const windows: Decomposition['windows'] = mayRestate ? periodicWindows(graph, written, faces) : new Map();
  const searched = faces.map((own, i) => {
    const side = windows.get(i)?.side;
    return side ? { lower: point(side.lo), upper: point(side.hi) } : own;
  });
  const summands = separate && constraints.length === 0 ? independentSummands(graph, minimized) : [minimized];

  const parts = new Map<string, Part>();
  for (const summand of summands) {
    const variables = variablesUnder(graph, [summand, ...restated]);
    const task = extractTask(
      graph,
      rewrite && variables.length > 1 ? gatherCurves(graph, summand) : summand,
      constraints,
      variables,
      searched,
    );
    const key = summands.length > 1 ? signature(task) : '';
    const part = parts.get(key) ?? { task, occurrences: [] };
    part.occurrences.push(variables);
    parts.set(key, part);
  }
  return { parts: [...parts.values()], faces, windows };
}

function endsOf({ graph, variables }: Problem, index: number, target: Graph): Ends {
  const { lower, upper } = copyVariable(graph, variables[index], target);
  return [lower, upper];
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
