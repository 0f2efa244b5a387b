/** A fit as a problem of minimization. */
import { signedDecimal } from '../formats/common/decimals.ts';
import { grouped, MAX_STEPS } from '../formats/common/limits.ts';
import type { Graph, Node } from '../model/graph.ts';
import { InputError } from '../model/input-error.ts';
import type { Objective } from '../model/problem.ts';
import { throwIfMustStop } from '../model/stopping.ts';
import { once } from '../search/linked-pass.ts';
import type { FitSource } from './model/data.ts';
import { type Model, type ModelText, parseModel } from './model/equations.ts';
import { cellNode, hasWeight, type Observation, observe } from './model/observation.ts';
import { hasSharedDenominator } from './rows/cleared-model.ts';
import { type Regression, regressionOf } from './rows/regression.ts';
import { SeparableModel } from './rows/separable-model.ts';
import type { SeparableProblem } from './search/search.ts';

export const DEFAULT_LOSS_SCALE = 1;
/** The work on a row grows with the square of the parameters. */
const MAX_DENSE_PARAMETERS = 100;
/** Each form is compiled on its own. */
const MAX_FORMS = 500;

/**
 * It has two forms, each made when it is first asked for. The objective's `body` is the sum written out, which any
 * search takes. The regression is the model compiled once, with a loop over the rows.
 */
export interface FitProblem extends SeparableProblem {
  regression(): Regression;
  /** Undefined if it would be too large. */
  model(): SeparableModel | undefined;
}

export function fitProblem(source: FitSource): FitProblem {
  const model = parseModel(source);
  const body = once(() => writtenOut(model, source));
  const regression = once(() => regressionOf(source));
  const separableModel = once(() => {
    const { parameters, forms } = regression();
    const isSmall = parameters.length <= MAX_DENSE_PARAMETERS && forms.length <= MAX_FORMS;
    return isSmall ? new SeparableModel(regression()) : undefined;
  });
  const objective: Objective = {
    sense: 'minimize',
    get body(): Node {
      return body();
    },
  };
  const separable = (): SeparableModel | string => {
    if ((source.loss ?? 'squares') !== 'squares') return 'it is for sums of squares';
    if (source.subjectTo?.length) return 'it takes no constraints';
    const found = separableModel();
    if (!found) return `it takes ${MAX_DENSE_PARAMETERS} parameters, and ${MAX_FORMS} rows with formulas of their own`;
    // A shared denominator triples the tables.
    if (found.workingBytes * (hasSharedDenominator(found) ? 3 : 1) > found.core.maxBytes) {
      throw new InputError(
        `${source.name}: ${grouped(found.rowCount)} rows do not fit in memory with so many parameters`,
      );
    }
    const hasRoom = found.size > 0 && found.unknowns.every(({ lower, upper }) => lower.hi < upper.lo);
    return hasRoom ? found : 'the bounds leave it nothing to vary';
  };
  return { ...model.builder.finish(source.name, objective), regression, model: separableModel, separable };
}

function writtenOut(model: Model, source: FitSource): Node {
  const { context } = model.builder;
  const { graph } = context;
  const rows = source.rowNumbers.length;
  const observations: Observation[] = [];
  for (let row = 0; row < rows; row++) {
    throwIfMustStop();
    const before = context.steps;
    const all = observe(model, source, (column) => cellNode(graph, source, column, row));
    observations.push(...all.filter(({ weight }) => hasWeight(graph, weight, source, row)));
    if (context.steps + (context.steps - before) * (rows - row - 1) <= MAX_STEPS) continue;
    throw new InputError(
      `${source.name}: ${grouped(rows)} rows are too many for this fit. With constraints, another loss or another ` +
        `method, the sum is written out row by row, and may have ${grouped(MAX_STEPS)} numbers, names and operations`,
    );
  }
  return graph.sum(observations.map((observation) => lossOf(graph, observation, source)));
}

/** The loss of the weighted residual √w·(left − right). */
function lossOf(graph: Graph, { left, right, weight }: Observation, { loss = 'squares', lossScale }: ModelText): Node {
  const residual = graph.apply('sub', left, right);
  if (loss === 'squares') return graph.apply('mul', weight, graph.apply('sqr', residual));
  const weighted = graph.apply('mul', graph.apply('sqrt', weight), residual);
  if (loss === 'absolute') return graph.apply('abs', weighted);
  // Huber's r² up to δ and 2δ|r| − δ² beyond, as c·(2r − c) with r clamped to c in ±δ: it has no kink at 0.
  const scale = signedDecimal(graph, String(lossScale ?? DEFAULT_LOSS_SCALE)) as Node;
  const clamped = graph.apply('max', graph.apply('min', weighted, scale), graph.apply('neg', scale));
  return graph.apply('mul', clamped, graph.apply('sub', graph.apply('mul', graph.number(2), weighted), clamped));
}
