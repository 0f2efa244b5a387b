// The file of `solve --timeline`, in the Trace Event format of Perfetto and of Chrome's DevTools.
import type { Recording } from '../../parallel/recorder.ts';
import { plural } from '../text/numbers.ts';
import { saveText } from '../text/save.ts';
import { boundsOverTime, sampleOfTransfers } from './history.ts';
import type { ReportedRun } from './reported-run.ts';

interface TraceEvent {
  readonly name: string;
  /** Metadata, a span, a counter's value, or the start and the finish of an arrow. */
  readonly ph: 'M' | 'X' | 'C' | 's' | 'f';
  /** Microseconds. */
  readonly ts?: number;
  readonly dur?: number;
  readonly pid: number;
  readonly tid?: number;
  readonly cat?: string;
  readonly id?: number;
  readonly bp?: 'e';
  readonly args?: Record<string, string | number>;
}

/** Viewers take the number 0 for the system's idle task, so rank r is thread r + 1 of process 1. */
const pid = 1;
const threadOf = (rank: number): number => rank + 1;
/** The recorder's own budget for a run. */
const MAX_TRANSFERS = 2 ** 13;
/** A bin that is this full continues a span: timers leave small gaps even in unbroken work. */
const FULL_SHARE = 0.98;
/** Chrome's DevTools drop an arrow whose ends have the same time. */
const ARROW_SECONDS = 1e-8;

export async function writeTimeline(path: string, run: ReportedRun): Promise<void> {
  await saveText(path, traceEventsOf(run));
}

function traceEventsOf({ problem, result, recordings = [] }: ReportedRun): string {
  const { method, preset, scheme, transport, seed, simulated } = result.stats;
  const name = `${problem.name}${scheme === null ? '' : `, ${scheme} on ${transport}`}${simulated ? ' (simulated)' : ''}`;
  const events: TraceEvent[] = [
    { name: 'process_name', ph: 'M', pid, args: { name } },
    ...recordings.flatMap(rankEvents),
    ...transferEvents(recordings),
    ...(result.sense === undefined ? [] : boundEvents(recordings, result.sense === 'maximize')),
  ];
  events.sort((a, b) => (a.ts ?? -1) - (b.ts ?? -1));
  const otherData = JSON.stringify({ problem: problem.name, method, preset, scheme, transport, seed, simulated });
  const lines = events.map((event) => JSON.stringify(event)).join(',\n');
  return `{"displayTimeUnit":"ms","otherData":${otherData},"traceEvents":[\n${lines}\n]}\n`;
}

function rankEvents(recording: Recording, rank: number): TraceEvent[] {
  const tid = threadOf(rank);
  const { binSeconds, lengths } = recording;
  return [
    { name: 'thread_name', ph: 'M', pid, tid, args: { name: `rank ${rank}` } },
    { name: 'thread_sort_index', ph: 'M', pid, tid, args: { sort_index: rank } },
    ...busySpans(recording).map(
      ({ start, busy }): TraceEvent => ({
        name: 'boxes',
        cat: 'work',
        ph: 'X',
        ts: microseconds(start),
        dur: microseconds(busy),
        pid,
        tid,
      }),
    ),
    ...[...lengths].flatMap((boxes, bin): TraceEvent[] =>
      boxes === lengths[bin - 1]
        ? []
        : [
            {
              name: `waiting on rank ${rank}`,
              ph: 'C',
              ts: microseconds((bin + 1) * binSeconds),
              pid,
              args: { boxes },
            },
          ],
    ),
  ];
}

/**
 * The record holds only how long a rank was busy in each bin. So a span has the right length, and its ends are right
 * to within a bin.
 */
function busySpans({ binSeconds, busySeconds }: Recording): { start: number; busy: number }[] {
  const spans: { start: number; busy: number }[] = [];
  let isOpen = false;
  for (const [bin, recorded] of busySeconds.entries()) {
    const busy = Math.min(recorded, binSeconds);
    if (busy > 0 && isOpen) spans[spans.length - 1].busy += busy;
    else if (busy > 0) spans.push({ start: bin * binSeconds, busy });
    isOpen = busy >= FULL_SHARE * binSeconds;
  }
  return spans;
}

/** An arrow needs a span at each end. The time of arrival is not recorded, so it ends just after the sending. */
function transferEvents(recordings: readonly Recording[]): TraceEvent[] {
  return sampleOfTransfers(recordings, MAX_TRANSFERS).flatMap(({ seconds, from, to, items }, index): TraceEvent[] => {
    const sender = { cat: 'transfer', ts: microseconds(seconds), pid, tid: threadOf(from) };
    const receiver = { ...sender, ts: microseconds(seconds + ARROW_SECONDS), tid: threadOf(to) };
    const boxes = plural(items, 'box', 'boxes');
    const args = { from, to, boxes: items };
    return [
      { name: `${boxes} to rank ${to}`, ph: 'X', ...sender, dur: 0, args },
      { name: 'transfer', ph: 's', ...sender, id: index + 1 },
      { name: `${boxes} from rank ${from}`, ph: 'X', ...receiver, dur: 0, args },
      { name: 'transfer', ph: 'f', ...receiver, id: index + 1, bp: 'e' },
    ];
  });
}

function boundEvents(recordings: readonly Recording[], maximizes: boolean): TraceEvent[] {
  return boundsOverTime(recordings).flatMap(({ seconds, lower, upper }): TraceEvent[] => {
    const bounds = Object.entries(maximizes ? { lower: -upper, upper: -lower } : { lower, upper });
    const args = Object.fromEntries(bounds.filter(([, bound]) => Number.isFinite(bound)));
    return Object.keys(args).length > 0 ? [{ name: 'bound', ph: 'C', ts: microseconds(seconds), pid, args }] : [];
  });
}

/** To the nanosecond, and rounded down so that spans do not overlap. */
function microseconds(seconds: number): number {
  return Math.max(0, Math.floor(seconds * 1e9) / 1e3);
}
