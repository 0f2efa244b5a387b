/** What a run tells its caller. All of it is plain data. */
import { type Counters, type Findings, newCounters, type Outcome } from '../search/search.ts';
import type { Recording } from './recorder.ts';

export interface RankTotals {
  boxes: number;
  /** The time spent on items. */
  busySeconds: number;
  /** Sent and received. */
  messages: number;
  /** The time spent on messages, and on the scheme's decisions. */
  messageSeconds: number;
}

/** By tag. */
export type Traffic = Record<string, number>;

/** What some ranks have done. */
export interface Tally {
  readonly counters: Counters;
  readonly messages: Traffic;
  readonly bytes: Traffic;
  readonly ranks: { readonly rank: number; readonly stats: RankTotals; readonly recording?: Recording }[];
}

export interface Summary {
  readonly outcome: Outcome;
  /** Whether `stop()` or the limit on boxes ended the run. */
  readonly wasStopped: boolean;
  /** Of all ranks, and of the run that this one resumed. */
  readonly counters: Counters;
  readonly ranks: RankTotals[];
  readonly messages: Traffic;
  readonly bytes: Traffic;
  /** By rank; empty unless the ranks had recorders. */
  readonly recordings: Recording[];
}

/** The whole state of a run, with each item exactly once. It resumes on any number of ranks, under any scheme. */
export interface Snapshot {
  readonly items: Float64Array[];
  readonly findings: Findings[];
  readonly counters: Counters;
}

/** What a survey for progress finds. The bounds are true ones, of the objective as the search minimizes it. */
export interface Census {
  readonly lowerBound: number;
  readonly upperBound: number;
  readonly boxes: number;
  /** The slices of work so far. Unlike `boxes`, they also grow within a costly item. */
  readonly slices: number;
  readonly busyRanks: number;
  /** By rank. */
  readonly lengths: number[];
}

/** One part of a survey: what a rank held when it joined, or else the items of one message that was in transit. */
export interface RankState {
  readonly lowerBound: number;
  /** The `tag_box` messages sent, less those received. */
  readonly balance: number;
  readonly holder?: {
    readonly length: number;
    readonly upperBound: number;
    /** Of the minimum itself, by the search's joint work. */
    readonly jointBound?: number;
    readonly counters: Counters;
    readonly slices: number;
  };
  /** These two come only with a snapshot. */
  readonly items?: Float64Array;
  readonly findings?: Findings;
}

export function sumOfCounters(parts: readonly Counters[]): Counters {
  const sum = newCounters();
  for (const { devices, ...totals } of parts) {
    addByKey(sum, totals);
    for (const [name, device] of Object.entries(devices)) {
      if (name in sum.devices) addByKey(sum.devices[name], device);
      else sum.devices[name] = { ...device };
    }
  }
  return sum;
}

export function sumOfTallies(parts: readonly Tally[]): Tally {
  const messages: Traffic = {};
  const bytes: Traffic = {};
  for (const part of parts) {
    addByKey(messages, part.messages);
    addByKey(bytes, part.bytes);
  }
  const counters = sumOfCounters(parts.map((part) => part.counters));
  return { counters, messages, bytes, ranks: parts.flatMap((part) => part.ranks) };
}

function addByKey<Key extends string>(
  sum: NoInfer<Partial<Record<Key, number>>>,
  part: Partial<Record<Key, number>>,
): void {
  for (const key in part) sum[key] = (sum[key] ?? 0) + (part[key] ?? 0);
}
