// Puts the recordings of all ranks on one time axis.
import type { Recording } from '../../parallel/recorder.ts';
import { sum } from '../text/statistics.ts';

export interface BoundsAtTime {
  readonly seconds: number;
  readonly lower: number;
  readonly upper: number;
}

export interface SampledTransfer {
  readonly seconds: number;
  readonly from: number;
  readonly to: number;
  readonly items: number;
}

/** By rank, then by column of time. */
export interface Activity {
  readonly endSeconds: number;
  readonly columnSeconds: number;
  readonly busyShares: number[][];
  readonly lengths: number[][];
}

const BOUNDS_SAMPLES = 400;

/** The bounds on the minimum over time, as the search minimizes. Each pair holds until the next. */
export function boundsOverTime(recordings: readonly Recording[]): BoundsAtTime[] {
  const times = recordings.flatMap(({ bounds }) => [...bounds.filter((_, index) => index % 3 === 0)]);
  const end = times.reduce((a, b) => Math.max(a, b), 0);
  const curve = Array.from({ length: BOUNDS_SAMPLES + 1 }, (_, step) => ({
    seconds: end * (step / BOUNDS_SAMPLES),
    lower: Infinity,
    upper: Infinity,
  }));
  let firstSeconds = Infinity;
  for (const { bounds } of recordings) {
    if (bounds.length === 0) continue;
    firstSeconds = Math.min(firstSeconds, bounds[0]);
    // Ranks are sampled at different times, while boxes move between them. So a rank counts with the least bound of
    // its latest sample and all later ones: a box that is on its way is counted where it will arrive.
    const leastFromHere = new Float64Array(bounds.length / 3);
    for (let sample = leastFromHere.length - 1; sample >= 0; sample--) {
      leastFromHere[sample] = Math.min(bounds[3 * sample + 1], leastFromHere[sample + 1] ?? Infinity);
    }
    let latest = -1;
    for (const point of curve) {
      while (bounds[3 * (latest + 1)] <= point.seconds) latest++;
      point.lower = Math.min(point.lower, leastFromHere[Math.max(0, latest)]);
      if (latest >= 0) point.upper = Math.min(point.upper, bounds[3 * latest + 2]);
    }
  }
  return curve
    .filter(({ seconds }) => seconds >= firstSeconds)
    .map((point) => ({ ...point, lower: Math.min(point.lower, point.upper) }));
}

/** Lasts to the last event, or to `runSeconds` if that is later. */
export function activityOf(recordings: readonly Recording[], runSeconds: number, maxColumns: number): Activity {
  const endSeconds = Math.max(
    runSeconds,
    ...recordings.map(({ binSeconds, lengths }) => binSeconds * Math.max(1, lengths.length)),
  );
  // All widths are powers of two, so each bin lies within one column.
  let columnSeconds = Math.max(...recordings.map(({ binSeconds }) => binSeconds));
  while (endSeconds / columnSeconds > maxColumns) columnSeconds *= 2;
  const byColumn = (measure: (recording: Recording, firstBin: number, endBin: number) => number): number[][] =>
    recordings.map((recording) => {
      const bins = columnSeconds / recording.binSeconds;
      const length = Math.ceil(endSeconds / columnSeconds);
      return Array.from({ length }, (_, column) => measure(recording, column * bins, (column + 1) * bins));
    });
  return {
    endSeconds,
    columnSeconds,
    busyShares: byColumn(({ busySeconds }, first, end) => sum([...busySeconds.subarray(first, end)]) / columnSeconds),
    lengths: byColumn(({ lengths }, _, end) => lengths[Math.min(end, lengths.length) - 1] ?? 0),
  };
}

/** At most `maxCount` transfers, spread as all of them were, in order of time. */
export function sampleOfTransfers(recordings: readonly Recording[], maxCount: number): SampledTransfer[] {
  const kept = recordings.flatMap(({ transfers, transferCount }, from) =>
    Array.from({ length: transfers.length / 3 }, (_, row) => {
      const [seconds, to, items] = transfers.subarray(3 * row);
      return { transfer: { seconds, from, to, items }, standsFor: transferCount / (transfers.length / 3) };
    }),
  );
  kept.sort((a, b) => a.transfer.seconds - b.transfer.seconds);
  const stride = sum(kept.map(({ standsFor }) => standsFor)) / maxCount;
  const sample: SampledTransfer[] = [];
  let passed = 0;
  for (const { transfer, standsFor } of kept) {
    if (Math.round((passed + standsFor) / stride) > Math.round(passed / stride)) sample.push(transfer);
    passed += standsFor;
  }
  return sample;
}
