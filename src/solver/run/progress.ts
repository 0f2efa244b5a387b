import { senseOf } from '../../model/problem.ts';
import type { Census } from '../../parallel/reports.ts';
import { rangeInSense } from '../../search/search.ts';
import type { Progress } from '../result/result.ts';
import type { Plan } from './plan.ts';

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
