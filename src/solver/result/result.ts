import type { RankTotals } from '../../parallel/reports.ts';
import type { DeviceCounters, Equalities, FeasibleBox, Range, Solution, Status } from '../../search/search.ts';

/**
 * Nothing is known of the status. As `any`, it lets a plain `Result` be assigned to a `ResultByStatus`, which programs
 * do that keep the results of calls and of their own functions in one variable.
 */
// biome-ignore lint/suspicious/noExplicitAny: no other type argument is assignable to every status
export type AnyStatus = any;
type IfAny<T, Then, Else> = unknown extends T ? Then : Else;

/** A `Result` in which a test for `status === 'solved'` shows that `value` is not null. */
export type ResultByStatus<Name extends string = string> =
  Result<Name, 'solved'> | Result<Name, Exclude<Status, 'solved'>>;

/** What a solve returns, and `--json` prints. Ranges hold their true values, rounding included, if `verified`. */
export interface Result<Name extends string = string, Known extends Status = AnyStatus> extends RootsResult<Name> {
  readonly status: IfAny<Known, Status, Known>;
  readonly sense: 'minimize' | 'maximize';
  /** Holds the optimum. Null if the problem is infeasible. */
  readonly value: IfAny<Known, Range | null, Known extends 'solved' ? Range : Range | null>;
  /** The best point found, in the order of `variables`; see also `byName`. Null if none was. */
  readonly point: number[] | null;
  /** With `proveFeasible`: a box near `point` that holds an exactly feasible point. Null if that was not proved. */
  readonly feasible?: FeasibleBox | null;
  /** `exact` if `value` is about the equalities as posed; `relaxed` if it rests on a band around them. Absent without any. */
  readonly equalities?: Equalities;
  /** With the status `unbounded`: feasible points with ever better values were found. */
  readonly diverges?: true;
}

/** The result for a system of equations, which has no objective. */
export interface RootsResult<Name extends string = string> {
  readonly status: Status;
  /** False for the methods that prove nothing. */
  readonly verified: boolean;
  readonly variables: Name[];
  /** Together they hold every optimizer (unless `find` is `value`), or every root. */
  readonly solutions: Solution[];
  /** For a system with fewer equations than unknowns: the volume proved to lie inside its set, and that of its cover. */
  readonly volume?: Range;
  /** With `volume`: how many boxes of the paving are proved to lie inside the set. They come first in it. */
  readonly insideCount?: number;
  /** Sentences to show with the result: what it rests on, why it stopped, where it may be unbounded. */
  readonly notes: string[];
  readonly stats: Stats;
}

/** How a run was made, and what it cost. */
export interface Stats {
  /** `interval`, `projection`, `lipschitz` or `black-box`. */
  readonly method: string;
  /** Null for a search that has none: of another method, or for roots. */
  readonly preset: string | null;
  /** With the parameters that were given, as in `distributed:mix-boxes=0`. Null on one rank. */
  readonly scheme: string | null;
  readonly transport: string;
  readonly seed: number;
  /** From reading the problem to the result, compilation included. */
  readonly seconds: number;
  /** The part of `seconds` before the first box: reading, compiling, and waiting for workers. */
  readonly startupSeconds: number;
  /** If so, all times are virtual. */
  readonly simulated: boolean;
  /** The cores that the ranks had between them. */
  readonly cores: number;
  /** After a resume, this and `evaluations` include the earlier runs. */
  readonly boxes: number;
  readonly evaluations: Evaluations;
  /** What each test or device cost and what it discarded, by its name. */
  readonly devices: Record<string, DeviceCounters>;
  readonly ranks: RankStats[];
  /** The share of all ranks' time after start-up that went into boxes. */
  readonly utilization: number;
  /** By tag. */
  readonly messages: Record<string, number>;
  /** By tag. */
  readonly bytes: Record<string, number>;
  /** How often a worker died and the run began again from its last snapshot. */
  readonly recoveries: number;
}

/** Passes over the formula, or calls of the function. */
export interface Evaluations {
  readonly f: number;
  readonly gradient: number;
  readonly hessian: number;
  /** Backward propagations and linear relaxations. */
  readonly contractions: number;
}

/** What one rank did. */
export type RankStats = Readonly<RankTotals>;
