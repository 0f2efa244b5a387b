// Modelling systems often write "minimize f" as "minimize t subject to f − t ≤ 0". With t gone there is no constraint,
// and every test on derivatives, and elimination, can act.
import type { Bounds } from '../../interval/bounds.ts';
import { memoized } from '../../kernel/recent.ts';
import { encloseTightly } from '../../model/enclose.ts';
import { Graph } from '../../model/graph.ts';
import { linearTerms, sumOfTerms } from '../../model/linear-terms.ts';
import type { Objective, Problem } from '../../model/problem.ts';
import { copyFormulas, copyVariable, variablesUnder } from '../../model/traversal.ts';
import { named } from '../../search/catalogue.ts';
import type { Outcome, Range } from '../../search/search.ts';
import { PRESETS } from '../context/presets.ts';
import type { IntervalSettings } from '../context/settings.ts';

/** The same problem with the objective's variable fixed and unused, and the way back from its outcome. */
export interface Substitution {
  readonly problem: Problem;
  restore(outcome: Outcome): Outcome;
}

/** The problem as it is, if nothing can be substituted or the settings ask about its constraint. */
export function withoutObjectiveVariable(problem: Problem, settings: IntervalSettings): Substitution {
  const mayRestate = named(PRESETS, settings.preset, 'preset').rewritesFormula && settings.presolve !== 'basic';
  // A problem in two variables may be drawn.
  const isWanted = mayRestate && !settings.eqTol && !settings.proveFeasible && problem.variables.length > 2;
  return (isWanted && substitutionIn(problem)) || { problem, restore: (outcome) => outcome };
}

/** The ranks of a simulation have one problem between them, and so share what is derived from it. */
const substitutionIn = memoized((problem: Problem) => {
  const { graph, objective, constraints } = problem;
  const isCandidate = objective && graph.kinds[objective.body] === 'variable' && constraints.length === 1;
  return (isCandidate && substitute(problem, objective)) || false;
});

/** Undefined unless the variable is free and continuous, and the constraint sets it to a formula or beyond. */
function substitute(posed: Problem, { sense, body: variable }: Objective): Substitution | undefined {
  const graph = new Graph();
  const [{ relation, body: posedBody }] = posed.constraints;
  const [minimized, body] = copyFormulas(posed.graph, [variable, posedBody], graph);
  const variables = posed.variables.map((own) => copyVariable(posed.graph, own, graph));
  const t = graph.left[minimized];
  const { name, lower, upper, isInteger } = variables[t];
  if (isInteger || lower !== undefined || upper !== undefined) return undefined;
  const terms = linearTerms(graph, body);
  const own = terms.find(({ node }) => node === minimized)?.coefficient;
  const factor = own === undefined ? undefined : graph.boundsOf(own);
  const rest = sumOfTerms(
    graph,
    terms.filter(({ node }) => node !== minimized),
  );
  if (own === undefined || !factor || variablesUnder(graph, [rest]).includes(t)) return undefined;
  // An inequality must stop t in the direction in which the objective drives it.
  const isMinimum = sense === 'minimize';
  const [stopsFall, stopsRise] = [factor.hi < 0, factor.lo > 0];
  if (!(relation === 'zero' ? stopsFall || stopsRise : isMinimum ? stopsFall : stopsRise)) return undefined;
  const formula = graph.apply('div', rest, graph.apply('neg', own));
  const zero = graph.number(0);
  const withValues = (box: readonly Range[]): Range[] => {
    const sides = box.map(([lo, hi]): Bounds => ({ lo, hi }));
    const [{ lo, hi }] = encloseTightly(graph, [formula], sides).values;
    return box.with(t, lo <= hi ? [lo, hi] : [-Infinity, Infinity]);
  };
  return {
    problem: {
      name: posed.name,
      start: posed.start,
      graph,
      variables: variables.with(t, { name, lower: zero, upper: zero }),
      objective: { sense, body: formula },
      constraints: [],
    },
    restore: (outcome) => ({
      ...outcome,
      ...(relation === 'zero' && { equalities: 'exact' }),
      // That end of the value is proved at the point, so with it the point meets an inequality.
      point: outcome.value ? (outcome.point?.with(t, outcome.value[isMinimum ? 1 : 0]) ?? null) : null,
      solutions: outcome.solutions.map((solution) => ({ ...solution, box: withValues(solution.box) })),
      paving: outcome.paving.map(withValues),
    }),
  };
}
