// Which box to take next (Tapamo Kahou 2.4.2 and 2.4.3; Revol 3.6). The order decides the work, never the answer.
import type { Candidate } from '../../numerics/boxes/candidate.ts';
import { largestWidth } from '../../numerics/boxes/sides.ts';
import type { BoxQueue } from '../../numerics/store/box-queue.ts';
import type { Context } from '../context/device.ts';

export interface Selection {
  /** The box with the least key is next. Never NaN. */
  key(candidate: Candidate): number;
  /** Asked before each box is taken: whether its pieces go on a stack. It may also have the queue rekeyed. */
  isDepthFirst(queue: BoxQueue): boolean;
}

const lowerBound = (candidate: Candidate): number => candidate.lower;
const never = (): boolean => false;

export function bestFirst(): Selection {
  return { key: lowerBound, isDepthFirst: never };
}

/** A box's age counts from when it joined this rank's list. */
export function oldestFirst(): Selection {
  let arrivals = 0;
  return { key: () => arrivals++, isDepthFirst: never };
}

export function depthFirst(): Selection {
  return { key: lowerBound, isDepthFirst: () => true };
}

export function largestFirst(): Selection {
  return { key: ({ box }) => -largestWidth(box), isDepthFirst: never };
}

/** Best-first until the list first gets shorter, a sign that f̃ is good; then depth-first. */
export function hybrid(): Selection {
  let longest = 0;
  let hasShrunk = false;
  return {
    key: lowerBound,
    isDepthFirst: ({ length }) => {
      hasShrunk ||= length < longest;
      longest = Math.max(longest, length);
      return hasShrunk;
    },
  };
}

/** The box in whose enclosure the minimum would lie highest: pf = (fₖ − inf F) / (sup F − inf F). */
export function rejectIndex(context: Context): Selection {
  return byRejectIndex(context, () => 1);
}

/** The same over the box's width, which favours small boxes. */
export function relativeRejectIndex(context: Context): Selection {
  return byRejectIndex(context, largestWidth);
}

/** The guess fₖ at the minimum lies halfway between its two bounds. At f̃ itself the order may not converge (2.5). */
function byRejectIndex({ incumbent }: Context, weightOf: (box: Float64Array) => number): Selection {
  let guess = Number.NaN;
  let boxesSinceGuess = 0;
  return {
    key: ({ lower, upper, box }) => {
      const index = (guess - lower) / ((upper - lower) * weightOf(box));
      return Number.isNaN(index) ? -Infinity : -index;
    },
    isDepthFirst: (queue) => {
      // A new guess changes every key, so a long list gets one less often.
      if (16 * ++boxesSinceGuess < queue.length) return false;
      boxesSinceGuess = 0;
      guess = 0.5 * queue.lowerBound() + 0.5 * incumbent.value;
      queue.rekey();
      return false;
    },
  };
}
