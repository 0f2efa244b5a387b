import { type Problem, senseOf } from '../model/problem.ts';
import type { JointWork } from './joint-work.ts';

/**
 * The seam between what happens to a box and who handles it. Schemes and transports see a search only through this
 * interface. Every rank builds its own search from the same problem and settings.
 *
 * An item (a box, a simplex) is a row of `rowLength` doubles, opaque except that its first number is a lower bound of
 * the objective on it. Every search minimizes; `conclude` restores the problem's sense.
 */
export interface Search {
  readonly rowLength: number;
  /** Whatever else decides what rows mean. Stored rows are read only by a search with the same layout. */
  readonly layout?: string;
  /** The number of items that wait for work. */
  readonly length: number;
  readonly counters: Counters;
  /** The best point so far, as an opaque row whose first number is its value, or +∞. Replaced, never changed in place. */
  readonly incumbent: Float64Array;
  readonly joint?: JointWork;

  /** Adds the starting items. Called once, on one rank, and not at all when a run resumes. */
  seed(): void;
  /** Takes up to `maxItems` items in turn, and puts their surviving parts back. Returns how many it took. */
  work(maxItems: number): number;
  /** The lower bound of the item that is next in turn; +∞ if there is none. */
  nextLowerBound(): number;
  /** A lower bound of the objective on all that this rank holds or has settled. May take time linear in `length`. */
  lowerBound(): number;

  /** Removes up to `count` items, and returns their rows end to end. */
  give(count: number, choice: Choice): Float64Array;
  /** Adds rows that some rank gave. Those that the incumbent rules out are dropped. */
  accept(rows: Float64Array): void;
  /** Learns another rank's incumbent, and discards what it rules out. */
  offer(incumbent: Float64Array): void;

  /** A copy of all waiting items. With `findings()`, this is the whole state of the rank. */
  items(): Float64Array;
  /** Ends the search early: the waiting items become coarse findings, so that the outcome is still true. */
  abandon(): void;
  findings(): Findings;
  /** Adds the findings of another rank, or of an earlier run. Counters are not part of them. */
  absorb(findings: Findings): void;
  /** Called on the root when no rank has work left, and all findings are absorbed. */
  conclude(): Outcome;
}

/** Which items to give away: the next in turn, every second of those, or ones far from their turn. */
export type Choice = 'best' | 'alternate' | 'worst';

/** What a rank has settled. Plain data, opaque to all but the search. */
export interface Findings {
  readonly incumbent: Float64Array;
  readonly settled: Float64Array;
  /** A lower bound on the items that were dropped for being within the tolerance of the incumbent; +∞ if none. */
  readonly droppedLowerBound: number;
  /** How far the joint work has come. A result is true without it. */
  readonly joint?: Float64Array;
  /** Whether items were given up, as when memory ran out, so that no run could finish from here. Not stored. */
  readonly isDeadEnd?: boolean;
}

/** The work done so far. The simulator turns it into virtual time. */
export interface Counters {
  boxes: number;
  f: number;
  gradient: number;
  hessian: number;
  /** Other passes over the formula: backward propagations and linear relaxations. */
  contractions: number;
  /** All the work of an interval search, in units of one interval operation. Stored runs and other methods have none. */
  effort?: number;
  /** By the name of the test or device. */
  readonly devices: Record<string, DeviceCounters>;
}

/** What one test or device did. */
export interface DeviceCounters {
  calls: number;
  /** The boxes that it ruled out. */
  discarded: number;
  /** The boxes that it made smaller. */
  narrowed: number;
  /** The passes over the formula (of any kind) that it asked for. */
  evaluations: number;
}

/**
 * - `solved`: the result is within the tolerance.
 * - `stopped`: a limit or a signal ended the search. The result is wider, and still true.
 * - `imprecise`: doubles cannot reach the tolerance. The result is true.
 * - `unbounded`: no finite bound of the optimum could be proved.
 * - `unproved`: the method proves nothing.
 * - `infeasible`: it is proved that no point is both in the objective's domain and feasible.
 */
export type Status = 'solved' | 'stopped' | 'imprecise' | 'unbounded' | 'unproved' | 'infeasible';

/** A closed interval. Either end may be infinite. */
export type Range = [lo: number, hi: number];

/** A box that may hold an optimizer, or a root. */
export interface Solution {
  /** In the order of the result's `variables`. */
  readonly box: Range[];
  /** Whether it is proved to hold exactly one local optimizer, or exactly one root. */
  readonly unique: boolean;
}

/** A box that is proved to hold a point which meets every constraint exactly. */
export interface FeasibleBox {
  readonly box: Range[];
  /** Holds the objective's value at that point. */
  readonly value: Range;
}

/** Whether `value` is about the equalities as they were posed, or rests on a point that meets them within a band. */
export type Equalities = 'exact' | 'relaxed';

/** The answer, in the problem's own sense and variables. A system of equations has no `value` or `point`. */
export interface Outcome {
  readonly status: Status;
  readonly verified: boolean;
  readonly value?: Range | null;
  readonly point?: number[] | null;
  readonly solutions: Solution[];
  readonly feasible?: FeasibleBox | null;
  /** Absent without equalities. */
  readonly equalities?: Equalities;
  /** With the status `unbounded`: feasible points with ever better values were found. */
  readonly diverges?: true;
  /** For a system whose solutions are a set: the volume that is proved to lie inside it, and that of its cover. */
  readonly volume?: Range;
  /** For such a set: how many boxes, from the start of `paving`, are proved to lie inside it. */
  readonly insideCount?: number;
  /** The surviving boxes themselves, of which `solutions` are the hulls. */
  readonly paving: Range[][];
  /** Sentences that the reader of the result must see: what it rests on, where it may be unbounded. */
  readonly notes: string[];
}

export function newCounters(): Counters {
  return { boxes: 0, f: 0, gradient: 0, hessian: 0, contractions: 0, devices: {} };
}

/** The counters of a device, which start at zero when it is first named. */
export function countersOf({ devices }: Counters, device: string): DeviceCounters {
  devices[device] ??= { calls: 0, discarded: 0, narrowed: 0, evaluations: 0 };
  return devices[device];
}

/** The range of an optimum in the problem's own sense, from that of the minimized objective. No end is −0. */
export function rangeInSense(problem: Problem, lower: number, upper: number): Range {
  return senseOf(problem) === 'maximize' ? [0 - upper, 0 - lower] : [lower + 0, upper + 0];
}
