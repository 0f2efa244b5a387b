/** The library's calls. None holds up the caller's event loop, or leaves anything running that keeps Node alive. */
import type { Bound, InlineProblem } from '../../formats/inline.ts';
import { programProblem } from '../../formats/program.ts';
import { InputError } from '../../model/input-error.ts';
import { Stopped } from '../../model/stopping.ts';
import { OptionError } from '../options/option.ts';
import type { FitResult } from '../result/fit-result.ts';
import type { Result, ResultByStatus, RootsResult } from '../result/result.ts';
import { requireOptionsObject } from '../run/controls.ts';
import { whileReading } from '../run/deadline.ts';
import { loadProblem } from '../source.ts';
import type { SourcedProblem } from '../sourced-problem.ts';
import type { Problem } from './public-problem.ts';
import { type Extras, type RunOptions, runProblem } from './run-problem.ts';
import { runStored } from './run-stored.ts';

/** The command's flags in camel case, and the caller's hold on the run. */
export type SolveOptions<Name extends string = string> = Omit<RunOptions, 'start'> & {
  /** A guess at the optimizer, in the box: a coordinate for each variable, in their order or by name. */
  readonly start?: readonly number[] | Readonly<Record<Name, number>>;
};

/** The options of `minimize` and `maximize`. */
export type MinimizeOptions<Name extends string = string> = SolveOptions<Name> & {
  /** Constraints on a formula, such as `'x + y <= 1'`. */
  readonly subjectTo?: string | readonly string[];
  /** The gradient of an objective that is a function. */
  readonly gradient?: (point: number[]) => ArrayLike<number>;
};

/** A formula in the variables, or a function of their values in order. Only a formula gives a verified result. */
export type Objective = string | ((point: number[]) => number);

/** The bounds of each variable, by name. A key such as `'x[3]'` declares the vector `x(1)`, `x(2)`, `x(3)`. */
export type Box<Key extends string = string> = { readonly [Name in Key]: readonly [lower: Bound, upper: Bound] };

/** What TypeScript infers for `[-1, 2]` outside a call. Its length is checked at run time; a tuple's, by the compiler. */
type BoundList = readonly Bound[] & { readonly 0?: never };

/** A `Box`, or one that was declared without a type, as in `const box = { x: [-1, 2] }`. */
export type GivenBox<Key extends string = string> = { readonly [Name in Key]: Box[string] | BoundList };

/** The variables that the keys of a box declare. */
export type VariableName<Key extends string> = Key extends `${infer Vector}[${string}` ? `${Vector}(${string})` : Key;

/**
 * Encloses the least value of an objective on a box, and every point that attains it.
 *
 * @example const { value, solutions } = await minimize('x^2 * sin(y) + y/10', { x: [-1, 2], y: [0, 6] });
 */
export function minimize<Key extends string>(
  objective: Objective,
  box: GivenBox<Key>,
  options?: MinimizeOptions<NoInfer<VariableName<Key>>>,
): Promise<ResultByStatus<VariableName<Key>>>;
export function minimize(objective: Objective, box: GivenBox, options?: MinimizeOptions): Promise<Result> {
  return optimize('minimize', objective, box, options);
}

/** Encloses the greatest value of an objective on a box, and every point that attains it. */
export function maximize<Key extends string>(
  objective: Objective,
  box: GivenBox<Key>,
  options?: MinimizeOptions<NoInfer<VariableName<Key>>>,
): Promise<ResultByStatus<VariableName<Key>>>;
export function maximize(objective: Objective, box: GivenBox, options?: MinimizeOptions): Promise<Result> {
  return optimize('maximize', objective, box, options);
}

/**
 * Solves an optimization problem that `readProblem` gave.
 *
 * @example const result = await solve(await readProblem('kow'), { workers: 3, timeLimit: 10 });
 */
export function solve(problem: Problem, options?: SolveOptions): Promise<ResultByStatus> {
  return resultOfRun(problem, options, { expects: 'objective' });
}

/**
 * Encloses every solution of a system of equations and inequalities in a box.
 *
 * @example const { solutions } = await roots(['x^2 + y^2 = 1', 'y = x^3'], { x: [-2, 2], y: [-2, 2] });
 */
export function roots<Key extends string>(
  equations: string | readonly string[],
  box: GivenBox<Key>,
  options?: SolveOptions<NoInfer<VariableName<Key>>>,
): Promise<RootsResult<VariableName<Key>>>;
/** Encloses every solution of a system that `readProblem` gave. */
export function roots(problem: Problem, options?: SolveOptions): Promise<RootsResult>;
export async function roots(
  system: string | readonly string[] | Problem,
  boxOrOptions?: GivenBox | SolveOptions,
  options?: SolveOptions,
): Promise<RootsResult> {
  const extras = { expects: 'system', startedAtMs: performance.now() } as const;
  if (typeof system !== 'string' && !Array.isArray(system)) {
    return resultOfRun(system as Problem, boxOrOptions as SolveOptions, extras);
  }
  return runInline({ variables: boxOrOptions as Box, subjectTo: [system].flat() }, options, extras);
}

/**
 * Continues the run that wrote a checkpoint, with its problem and its options. For a system of equations the
 * result has no `sense`, `value` or `point`. For a fit it is that of `fit`.
 *
 * @example const result = await resume('run.ckpt', { workers: 7, checkpoint: 'run.ckpt' });
 */
export async function resume(
  checkpoint: string,
  options: SolveOptions = {},
): Promise<RootsResult & Partial<FitResult>> {
  requireOptionsObject(options);
  return (await runStored({ ...options, resume: checkpoint ?? '' })).result;
}

async function optimize(
  sense: Result['sense'],
  objective: Objective,
  box: GivenBox,
  options: MinimizeOptions = {},
): Promise<Result> {
  const extras = { startedAtMs: performance.now() };
  requireOptionsObject(options);
  const { subjectTo = [], gradient, ...rest } = options;
  const constraints = [subjectTo].flat();
  if (typeof objective === 'string') {
    if (gradient !== undefined) throw new OptionError('gradient', 'is for a function; that of a formula is derived');
    return runInline({ [sense]: objective, variables: box as Box, subjectTo: constraints }, rest, extras);
  }
  if (typeof objective !== 'function')
    throw new InputError("the objective must be a formula, as in 'x^2', or a function");
  if (constraints.length > 0) throw new OptionError('subjectTo', 'needs an objective that is a formula');
  if (gradient !== undefined && typeof gradient !== 'function') throw new OptionError('gradient', 'must be a function');
  return resultOfRun(programProblem({ sense, value: objective, gradient }, box as Box), rest, extras);
}

async function runInline<Answer extends RootsResult>(
  inline: InlineProblem,
  options: SolveOptions | undefined,
  extras: Extras & { readonly startedAtMs: number },
): Promise<Answer> {
  // Workers read the source later, so it must not change with the caller's objects.
  const source = { format: 'inline', ...inline, variables: copyOf(inline.variables) } as const;
  const limits = { timeLimit: options?.timeLimit, signal: options?.signal, startedAtMs: extras.startedAtMs };
  let problem: Problem;
  try {
    problem = await whileReading(limits, () => loadProblem(source));
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    // The call still resolves, with the whole box.
    const { minimize, maximize } = source;
    const outline = { ...source, minimize: minimize && '0', maximize: maximize && '0', subjectTo: ['0 = 0'] };
    return resultOfRun(await loadProblem(outline), options, { ...extras, isUnread: true });
  }
  return resultOfRun(problem, options, extras);
}

/** Copies a box of any shape. If it is the wrong shape, the reader says so. */
function copyOf<T>(data: T, depth = 2): T {
  if (depth === 0 || typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return data.map((entry) => copyOf(entry, depth - 1)) as T;
  return Object.fromEntries(Object.entries(data).map(([key, entry]) => [key, copyOf(entry, depth - 1)])) as T;
}

async function resultOfRun<Answer extends RootsResult>(
  problem: Problem | undefined,
  options: SolveOptions | undefined,
  extras: Extras,
): Promise<Answer> {
  return (await runProblem(problem as SourcedProblem | undefined, options, extras)).result as Answer;
}
