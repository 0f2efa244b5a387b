// What the figures of one run over time have in common.
import type { ScaleOptions } from '@observablehq/plot';
import type { Recording } from '../../parallel/recorder.ts';
import { across } from '../page/axes.ts';
import { duration, plain } from '../text/numbers.ts';
import type { Activity } from './history.ts';

export interface Course {
  /** By rank. */
  readonly recordings: readonly Recording[];
  readonly activity: Activity;
  readonly simulated: boolean;
}

/** A long wait for `startSeconds`, as when compiling takes longer than searching, is left out. */
export function timeAxis({ simulated, activity: { endSeconds } }: Course, startSeconds: number = 0): ScaleOptions {
  const [unit, perSecond] = endSeconds < 1 ? ['milliseconds', 1000] : ['seconds', 1];
  const tickFormat = (seconds: number): string => plain(seconds * perSecond);
  return across(simulated ? `${unit} (simulated)` : unit, {
    domain: [startSeconds > endSeconds / 10 && startSeconds < endSeconds ? startSeconds : 0, endSeconds],
    ticks: 6,
    tickFormat,
  });
}

/** What a page shows when the reader points at a curve. */
export function readingAt(seconds: number, text: string): string {
  return `${text}, after ${duration(seconds)}`;
}
