import { setImmediate as turn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { inPhase, Lookout, mustStop, throwIfMustStop } from '../../src/model/stopping.ts';

test('outside a run nothing is stopped', () => {
  expect(mustStop()).toBe(false);
  expect(inPhase('compiling', throwIfMustStop)).toBeUndefined();
});

test('runs that take turns in one thread each hear their own lookout', async () => {
  const poll = async () => {
    await turn();
    return mustStop();
  };
  const answers = [true, false, true].map((isOverdue) => new Lookout('reading', () => isOverdue).over(poll));
  expect(await Promise.all(answers)).toEqual([true, false, true]);
  expect(mustStop()).toBe(false);
});

test('a loop that never yields is stopped, for good, and its phase is named', async () => {
  let looks = 0;
  const lookout = new Lookout('searching', () => ++looks === 3);
  const compile = () => {
    for (;;) throwIfMustStop();
  };
  await expect(lookout.over(() => inPhase('compiling', compile))).rejects.toThrow('stopped while compiling');
  expect(lookout).toMatchObject({ phase: 'searching', cutPhase: 'compiling' });
  expect(await lookout.over(mustStop)).toBe(true);
});
