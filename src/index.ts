/** The library. Whatever is exported here must keep working in every later release: see docs/reference/library.md. */

// Problems, and the calls that solve them.
export type { FitData } from './fit/model/data.ts';
export { expr, sum, type Term } from './formats/formula.ts';
export type { Bound } from './formats/inline.ts';
export type { ProblemModule } from './formats/program.ts';
// Interval arithmetic.
export { Interval, type IntervalLike } from './interval/api/interval.ts';
// Errors.
export { InputError } from './model/input-error.ts';
// Schemes of one's own.
export type { Host, Scheme, SchemeFactory, SchemeMessage } from './parallel/scheme.ts';
// Studies.
export type { Study, StudyRow, StudyRun } from './reports/study/record.ts';
// Results.
export type { DeviceCounters, FeasibleBox, Range, Solution, Status } from './search/search.ts';
export { type FitOptions, fit } from './solver/api/fit.ts';
export { joinMpi } from './solver/api/join-mpi.ts';
export { type Problem, readProblem } from './solver/api/public-problem.ts';
export {
  type Box,
  type MinimizeOptions,
  maximize,
  minimize,
  type Objective,
  resume,
  roots,
  type SolveOptions,
  solve,
} from './solver/api/solve.ts';
export { CheckpointError, CrashError } from './solver/errors.ts';
export { OptionError } from './solver/options/option.ts';
export { byName, type Named } from './solver/result/by-name.ts';
export type { ActiveBound, FitResult } from './solver/result/fit-result.ts';
export type { Evaluations, RankStats, Result, ResultByStatus, RootsResult, Stats } from './solver/result/result.ts';
export type { Progress } from './solver/run/progress.ts';
export { readStudy } from './study/stored.ts';
export { type StudyOptions, study } from './study/study.ts';
export type { StudyProgress } from './study/sweep.ts';
