import { expect, test } from 'vitest';
import { seconds } from '../../src/transports/clock.ts';
import { RollCall } from '../../src/transports/roll-call.ts';

/** Rank 1 answers every call, and rank 2 only its job. Returns the longest silence of each. */
function silencesOver(gapsSeconds: number[]) {
  const longest = [0, 0, 0];
  const called: number[] = [1, 2];
  const rollCall = new RollCall(
    2,
    (rank) => rank === 1 && called.push(rank),
    (rank, silence) => (longest[rank] = Math.max(longest[rank], silence)),
  );
  let now = seconds();
  for (const gap of gapsSeconds) {
    for (const rank of called.splice(0)) rollCall.heard(rank);
    now += gap;
    rollCall.review(now);
  }
  return longest.slice(1);
}

test('only the rank that stops answering is found silent', () => {
  const [answering, silent] = silencesOver(new Array(100).fill(0.1));
  expect(answering).toBe(0);
  expect(silent).toBeCloseTo(9.5, 0);
});

test('the time that the root was itself suspended is not held against a worker', () => {
  expect(silencesOver([...new Array(8).fill(0.1), 3600])[1]).toBeLessThan(1);
});
