/** A fit from end to end: the data are read, the search runs, and the statistics follow. */
import { type FitData, type FitSource, fitSource, rowError } from '../../fit/model/data.ts';
import { type ModelText, parseModel } from '../../fit/model/equations.ts';
import { type FitProblem, fitProblem } from '../../fit/problem.ts';
import { type Response, responsesAt, undefinedRow } from '../../fit/rows/predictions.ts';
import type { SeparableModel } from '../../fit/rows/separable-model.ts';
import { tolerancesFor } from '../../fit/tolerance.ts';
import type { Variables } from '../../formats/inline.ts';
import { InputError } from '../../model/input-error.ts';
import { Stopped } from '../../model/stopping.ts';
import { usableMemoryBytes } from '../../transports/host.ts';
import { SOLVE_OPTIONS } from '../options/all.ts';
import { FIT_OPTIONS } from '../options/fit.ts';
import { checkOptions, type Given, OptionError, pickOptions } from '../options/option.ts';
import { RECIPE_OPTIONS } from '../options/recipe.ts';
import { type FitResult, fitResultOf } from '../result/fit-result.ts';
import type { Result } from '../result/result.ts';
import { requireOptionsObject, splitControls } from '../run/controls.ts';
import { type Limits, watched, whileReading } from '../run/deadline.ts';
import { placementOf } from '../run/placement.ts';
import type { SourcedProblem } from '../sourced-problem.ts';
import { type Run, type RunOptions, runProblem } from './run-problem.ts';

type FitGiven = Given<typeof FIT_OPTIONS>;

export interface FitRun extends Run<FitResult> {
  readonly source: FitSource;
  /** At the best point; none if there is no such point. */
  readonly responses: readonly Response[];
}

/** The interval method has the better bounds towards infinity, but writes out every row. */
const MAX_WRITTEN_OUT_ROWS = 2000;
/** Some seconds of work. A fit that the interval method can rescale needs far fewer. */
const SECOND_TRY_BOXES = 50_000;
/** From here on, the rows weigh more than the rest of a worker. */
const LONG_ROWS = 10_000;
/** For its cells as text and as intervals. */
const BYTES_PER_ROW = 400;
const WORKERS_MEMORY_SHARE = 0.25;

export async function runFit(
  data: FitData,
  model: string,
  variables: Variables,
  options: RunOptions & FitGiven = {},
  record: boolean = false,
): Promise<FitRun> {
  const startedAtMs = performance.now();
  requireOptionsObject(options);
  const { signal, onProgress, rest } = splitControls(options);
  const given = checkOptions({ ...SOLVE_OPTIONS, ...FIT_OPTIONS }, rest);
  const solving = { ...pickOptions(SOLVE_OPTIONS, given), signal, onProgress };
  const limits = { timeLimit: given.timeLimit, signal, startedAtMs };
  const text = modelTextOf(model, variables, given);

  const read = await whileReading(limits, async () => {
    const { confidence } = given;
    const source = { ...(await fitSource(data, text, given)), ...(confidence !== undefined && { confidence }) };
    const problem = fitProblem(source);
    return { source, problem, defaults: defaultsFor(problem, source, given) };
  }).catch((error: unknown) => {
    if (!(error instanceof Stopped)) throw error;
  });
  if (!read) return unreadRun(text, typeof data === 'string' ? data : 'data', solving, startedAtMs);

  const { source, problem, defaults } = read;
  const runWith = (changes: RunOptions): Promise<Run> =>
    runProblem({ ...problem, source }, { ...solving, ...defaults, ...changes }, { startedAtMs, record });
  let run = await runWith({});
  if (defaults.method === 'projection' && deservesSecondTry(run.result as Result, source, given)) {
    const second = await runWith({ method: 'interval', maxBoxes: given.maxBoxes ?? SECOND_TRY_BOXES });
    if (second.result.status === 'solved') run = second;
  }
  return withStatistics(run, limits);
}

/** `run` is the search of a fit. */
export async function withStatistics(run: Run, limits: Limits): Promise<FitRun> {
  const problem = run.problem as FitProblem & { readonly source: FitSource };
  const { source } = problem;
  const result = run.result as Result;
  const culprit = result.status === 'infeasible' ? undefinedRow(problem.regression()) : undefined;
  if (culprit !== undefined) throw rowError(source, culprit, 'the model is undefined here, whatever the parameters');

  const responses = result.point ? responsesAt(problem.regression(), source.rowNumbers.length, result.point) : [];
  const plain = fitResultOf(result, source, problem, responses);
  const { confidence: level } = source;
  if (level === undefined) return { ...run, result: plain, source, responses };
  const { withConfidence } = await import('../result/fit-confidence.ts');
  const full = await watched(limits, 'refining', () => withConfidence(plain, problem, level));
  const seconds = full.stats.simulated ? full.stats.seconds : (performance.now() - limits.startedAtMs) / 1000;
  return { ...run, result: { ...full, stats: { ...full.stats, seconds } }, source, responses };
}

/**
 * Projection squares the model's terms, and learns nothing where those overflow or vanish, as exp(b·year) does. The
 * interval method can rescale them. A checkpoint belongs to one method.
 */
function deservesSecondTry({ status, value }: Result, source: FitSource, { checkpoint }: RunOptions): boolean {
  const hasWideGap = status === 'imprecise' && value !== null && value[0] < value[1] / 2;
  return hasWideGap && checkpoint === undefined && source.rowNumbers.length <= MAX_WRITTEN_OUT_ROWS;
}

/** What is not given is left out, so that equal fits have equal sources. */
function modelTextOf(model: string, variables: Variables, { weight, loss, lossScale, subjectTo }: FitGiven): ModelText {
  if (lossScale !== undefined && loss !== 'huber') throw new OptionError('lossScale', 'is for the loss huber');
  const optional = Object.entries({ weight, loss, lossScale, subjectTo }).filter(([, value]) => value !== undefined);
  return { model, variables, ...Object.fromEntries(optional) };
}

/** The tolerances and the method, once the fit is found to be one that can be answered. */
function defaultsFor(problem: FitProblem, source: FitSource, given: RunOptions & FitGiven): RunOptions {
  const regression = problem.regression();
  const { observationCount: rows, parameters } = regression;
  const unknowns = parameters.filter(({ isFixed }) => !isFixed).length;
  // With fewer, the best fits form a curve or a surface, and covering that with small boxes takes all but for ever.
  if (given.find !== 'value' && rows + problem.constraints.length < unknowns) {
    throw new InputError(
      `${problem.name}: ${unknowns} parameters need at least as many rows, not ${rows}; ` +
        "to get one of the many best fits, set the option 'find' to value",
    );
  }
  const model = problem.separable();
  if (given.confidence !== undefined) {
    if (typeof model === 'string') throw new OptionError('confidence', `does not apply: ${model}`);
    if (rows <= unknowns) throw new OptionError('confidence', 'needs more rows than parameters');
  }
  // A resumed run keeps the tolerances and the method that it had.
  if (given.resume !== undefined) return {};
  const tolerances = tolerancesFor(responsesAt(regression, source.rowNumbers.length), given, given.loss);
  const hasChosen =
    (given.method ?? given.lipschitz) !== undefined ||
    given.proveFeasible ||
    Object.keys(pickOptions(RECIPE_OPTIONS, given)).length > 0;
  if (hasChosen || typeof model === 'string') return tolerances;
  const isBounded = model
    .domain()
    .subarray(0, 2 * model.nonlinearCount)
    .every(Number.isFinite);
  if (!isBounded && rows <= MAX_WRITTEN_OUT_ROWS) return tolerances;
  return { ...tolerances, method: 'projection', ...workersFor({ ...problem, source }, model, given) };
}

/** Each worker holds all the rows, and spends as long on reading them as on some dozens of boxes. */
function workersFor(problem: SourcedProblem, model: SeparableModel, given: RunOptions): RunOptions {
  const { transport, workers, start } = placementOf(problem, given);
  if (model.rowCount < LONG_ROWS || transport !== 'threads' || start !== 'if-it-lasts' || given.workers !== undefined)
    return {};
  const oscillates = model.regression.forms.some(({ graph }) =>
    graph.kinds.some((kind) => kind === 'sin' || kind === 'cos'),
  );
  if (model.nonlinearCount <= (oscillates ? 0 : 1)) return { workers: 0 };
  const affordable = Math.floor(
    (WORKERS_MEMORY_SHARE * usableMemoryBytes()) / (model.workingBytes + BYTES_PER_ROW * model.rowCount),
  );
  return { workers: Math.min(workers, affordable), startWorkers: start };
}

/** A run that was stopped before its data were read still answers, with the whole box. */
async function unreadRun(text: ModelText, name: string, options: RunOptions, startedAtMs: number): Promise<FitRun> {
  const { builder } = parseModel(text);
  const outline = builder.finish(name, { sense: 'minimize', body: builder.context.graph.number(0) });
  const source: FitSource = { format: 'fit', ...text, name, columns: [], rowNumbers: [] };
  const run = await runProblem({ ...outline, source }, options, { startedAtMs, isUnread: true });
  return { ...run, result: fitResultOf(run.result as Result, source, undefined, []), source, responses: [] };
}
