import { senseOf } from '../../model/problem.ts';
import type { Census } from '../../parallel/reports.ts';
import type { Range } from '../../search/search.ts';
import { rangeInSense } from '../../search/search.ts';
import type { Plan } from './plan.ts';

/** A view of a run in progress. */
export interface Progress {
  readonly seconds: number;
  /** Holds the optimum, as the result's does. Null for a system of equations, or when nothing is left to search. */
  readonly value: Range | null;
  readonly boxes: number;
  /** The boxes that wait for work. */
  readonly waiting: number;
  readonly busyRanks: number;
  readonly ranks: number;
}

/** A census of the ranks, in the problem's own sense. */
export function progressOf({ problem, placement }: Plan, census: Census, seconds: number): Progress {
  const { lowerBound, upperBound, boxes, busyRanks, lengths } = census;
  const hasValue = senseOf(problem) !== undefined && lowerBound !== Infinity;
  return {
    seconds,
    value: hasValue ? rangeInSense(problem, lowerBound, upperBound) : null,
    boxes,
    waiting: lengths.reduce((sum, length) => sum + length, 0),
    busyRanks,
    ranks: placement.workers + 1,
  };
}
