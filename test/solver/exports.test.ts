import { expect, test } from 'vitest';
import * as library from '../../src/index.ts';

// A name may join this list, and never leave it.
const CALLS = 'byName expr fit joinMpi maximize minimize readProblem readStudy resume roots solve study sum';
const CLASSES = 'CheckpointError CrashError InputError Interval OptionError';

test('the library exports these names, and no other', () => {
  expect(Object.keys(library).sort()).toEqual(`${CLASSES} ${CALLS}`.split(' '));
});

test.each([null, 1e-9, [], 'tol'])('every call refuses %j as its options', async (options) => {
  const { fit, minimize, readProblem, resume, roots, solve, study } = library;
  const box = { x: [0, 1] } as const;
  const calls = [
    () => minimize('x', box, options),
    () => roots('x = 0', box, options),
    async () => solve(await readProblem('br'), options),
    () => resume('run.ckpt', options),
    () => fit([{ y: 1 }], 'y = x', box, options),
    () => study('br', options),
  ];
  for (const call of calls) await expect(call()).rejects.toThrow(/the options must be an object/);
});
