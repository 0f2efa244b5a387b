import { expect, test } from 'vitest';
import { StallAlarm } from '../../src/parallel/guard/stall.ts';

/** Watches an idle root for a minute. `answer` gives the ranks' count of slices, or nothing while they are silent. */
function watchIdleRoot(answer: (seconds: number) => number | undefined, messagesPerWatch = 0) {
  let isAsked = false;
  let surveys = 0;
  const root = {
    ...{ slices: 0, urgentMessages: 0, isEnding: false, census: undefined as object | undefined },
    requestProgress() {
      isAsked = true;
      surveys++;
    },
  };
  const alarm = new StallAlarm(root as never);
  for (let seconds = 0; seconds < 60; seconds += 0.02) {
    alarm.watch(seconds);
    root.urgentMessages += messagesPerWatch;
    const slices = isAsked ? answer(seconds) : undefined;
    if (slices === undefined) continue;
    root.census = { slices, lengths: [0, 7] };
    isAsked = false;
  }
  return surveys;
}

test('ranks that work are surveyed about once a second', () => {
  expect(watchIdleRoot((seconds) => seconds)).toBeLessThan(62);
});

test('ranks that cease to work have stalled', () => {
  expect(() => watchIdleRoot((seconds) => Math.min(seconds, 20))).toThrow(/no rank has handled.*rank 1 holds 7/);
});

test('one box that takes half a minute is no stall, though the other ranks poll', () => {
  expect(watchIdleRoot((seconds) => (seconds > 5 && seconds < 35 ? undefined : seconds), 1000)).toBeGreaterThan(20);
});

test('a survey that drowns in messages, after one that showed no work, is a flood', () => {
  expect(() => watchIdleRoot((seconds) => (seconds < 1 ? 0 : undefined), 1000)).toThrow(/flood/);
});
