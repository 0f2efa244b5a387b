// What the published methods keep with a box, as two digits of its `memo`. Any value is sound: it only steers the work.
import type { Candidate } from '../../numerics/boxes/candidate.ts';

export const MAX_POSTPONEMENT = 15;
const RADIX: number = MAX_POSTPONEMENT + 1;

/** Ibraev's counter t: for how many more generations the second-order tests are skipped. */
export function postponementOf({ memo }: Candidate): number {
  return memo % RADIX;
}

export function setPostponement(candidate: Candidate, generations: number): void {
  candidate.memo += generations - postponementOf(candidate);
}

/** The variables in turn, along each line of descent. */
export function nextDirection(candidate: Candidate, n: number): number {
  const direction = Math.floor(candidate.memo / RADIX) % n;
  candidate.memo = postponementOf(candidate) + RADIX * ((direction + 1) % n);
  return direction;
}
