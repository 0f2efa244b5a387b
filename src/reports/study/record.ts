// What a study returns and stores. Users keep these files: fields may be added, but never renamed or given a new meaning.
import type { Status } from '../../search/search.ts';

export const STUDY_FORMAT = 'infimum-study';
export const STUDY_VERSION = 1;
/** The `scheme` of a run on one rank, which has none. */
export const SEQUENTIAL = 'sequential';

/** What `study` returns, and `study.json` holds. */
export interface Study extends StudyMeasures {
  readonly format: typeof STUDY_FORMAT;
  readonly version: number;
  /** Of infimum. Options that the plan leaves out had this release's defaults. A file need not name it. */
  readonly release?: string;
  /** False if the study was interrupted: rows may be missing, or rest on fewer repeats than planned. */
  readonly complete: boolean;
  readonly plan: StudyPlan;
  /** The one that made the first run. */
  readonly machine: StudyMachine;
  /** The runs that did not count. A simulation needs none. */
  readonly warmUps?: readonly WarmUp[];
  /** What had changed when the study was continued, in sentences. */
  readonly caveats?: readonly string[];
  /** Every finished run, in the order of running. The measures are computed from these. */
  readonly runs: StudyRun[];
}

export interface StudyMeasures {
  /** One for each problem, preset, scheme and rank count. */
  readonly rows: StudyRow[];
  /** The sequential rows that speedups are measured against, whether or not the plan asks for one rank. */
  readonly baselines: StudyRow[];
  /** One for each rank count at which there are contenders to compare. */
  readonly profiles: PerformanceProfile[];
}

/** Every contender's time on every instance, over the best time on it. An instance is one problem with one seed. */
export interface PerformanceProfile {
  readonly ranks: number;
  /** Those that every contender has run, and some contender finished. */
  readonly instances: number;
  /** The ratios ascend. An instance on which a limit stopped the contender has none. */
  readonly curves: { readonly preset: string; readonly scheme: string; readonly ratios: number[] }[];
}

export interface StudyPlan {
  readonly problems: readonly string[];
  readonly presets: readonly string[];
  readonly schemes: readonly string[];
  /** Ascending. */
  readonly ranks: readonly number[];
  readonly repeat: number;
  /** How pseudo-efficiency counts work. */
  readonly work: 'boxes' | 'evaluations';
  /** The scheme or preset whose time the others are divided by; if absent, the first. */
  readonly versus?: string;
  /** The solver's options, as far as they were given. */
  readonly options: Readonly<Record<string, unknown>>;
  /** Of the problems, by name. */
  readonly origins?: Readonly<Record<string, Origin>>;
  /** Of the schemes that come from modules, by name. */
  readonly modules?: Readonly<Record<string, Origin>>;
  /** Those that the modules ask for, by the name of the scheme. */
  readonly colours?: Readonly<Record<string, string>>;
}

/** How a continued study finds a problem or a module again, and knows that it is the same. */
export interface Origin {
  /** A full path, or the name of a built-in problem. A problem that came from no file has none. */
  readonly location?: string;
  /** SHA-256 of its text. */
  readonly digest: string;
}

export interface WarmUp {
  readonly problem: string;
  readonly preset: string;
  readonly ranks: number;
  readonly runs: number;
  /** False if it was given up while the runs still grew faster. */
  readonly steady: boolean;
}

export interface StudyMachine {
  readonly cpu: string;
  readonly cores: number;
  readonly node: string;
  readonly platform: string;
}

/**
 * A run's answer beside the sequential one. Two true answers may differ, in status or in how their boxes cluster;
 * if they contradict each other, one of them is wrong.
 */
export type Agreement = 'agrees' | 'differs' | 'contradicts';
export type Anomaly = 'detrimental' | 'deceleration' | 'acceleration';

/** What runs and rows have in common. In a row, the numbers are medians over the repeats. */
interface Measurement {
  readonly problem: string;
  readonly preset: string;
  readonly scheme: string;
  readonly ranks: number;
  /** Solving alone, without start-up. */
  readonly seconds: number;
  /** Compiling the problem and starting the ranks. */
  readonly startupSeconds: number;
  readonly boxes: number;
  /** Passes over the formula of every kind, or calls of the function. */
  readonly evaluations: number;
  /** The share of all ranks' time that went into boxes. */
  readonly utilization: number;
  /** The share of the root's time that went into messages. */
  readonly rootLoad: number;
  /** Sent or received by the root. */
  readonly rootMessages: number;
  readonly messagesByTag: Readonly<Record<string, number>>;
  readonly bytesByTag: Readonly<Record<string, number>>;
  /** The times are virtual. */
  readonly simulated: boolean;
  /** There were more ranks than cores. */
  readonly oversubscribed: boolean;
  /** How often a worker died, so that work was done again. In a row, the sum over its repeats. */
  readonly recoveries: number;
  /** In a row, `stopped` if any repeat was. */
  readonly status: Status;
  /** In a row, the worst of its repeats. */
  readonly verdict: Agreement;
}

/** One solve of a study. */
export interface StudyRun extends Measurement {
  readonly seed: number;
  /** The result in a few words. */
  readonly answer: string;
}

/** The repeats of one problem, preset, scheme and rank count, measured against the sequential run. */
export interface StudyRow extends Measurement {
  readonly repeats: number;
  readonly secondsMin: number;
  readonly secondsMax: number;
  /** Against the sequential run of the same preset. Null if a limit stopped either: their times then say nothing. */
  readonly speedup: number | null;
  readonly efficiency: number | null;
  /** Efficiency with time taken per unit of work. Null if there was no work. */
  readonly pseudoEfficiency: number | null;
  /** The work, as a multiple of the sequential run's. */
  readonly workRatio: number | null;
  readonly messages: number;
  readonly bytes: number;
  readonly anomalies: Anomaly[];
}

/** The tags that were sent at all. */
export function tagsOf(rows: readonly StudyRow[]): string[] {
  const sent = rows.flatMap((row) => Object.keys(row.messagesByTag).filter((tag) => row.messagesByTag[tag] > 0));
  return [...new Set(sent)].sort();
}
