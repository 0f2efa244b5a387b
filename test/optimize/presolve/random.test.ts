// scripts/random-formulas.ts runs many more, each with a search.
import { expect, test } from 'vitest';
import { AWKWARD_KINDS, drawAwkward } from '../../support/formulas/awkward.ts';
import { CheckLog } from '../../support/formulas/check-log.ts';
import { checkPresolve } from '../../support/formulas/check-presolve.ts';
import { runAwkwardTrial } from '../../support/formulas/trial.ts';
import { Random } from '../../support/random.ts';

const PROBLEMS = 25;
const CHECKS: Record<string, string> = {
  entropy: 'restated domain',
  pole: 'restated value',
  equalities: 'restated domain',
  periodic: 'period',
  free: 'far box',
  overflow: 'rescaling',
  removable: 'series',
  quantities: 'fewer quantities',
};

test.each(Object.keys(AWKWARD_KINDS))('random problems of the kind "%s" keep their points and values', (kind) => {
  const log = new CheckLog();
  expect(runAwkwardTrial(0, kind, log)).toBeUndefined();
  for (let seed = 1; seed < PROBLEMS; seed++) {
    const random = new Random(seed);
    checkPresolve(drawAwkward(random, kind), random, log);
  }
  expect(log.faults).toEqual([]);
  expect(log.counts[CHECKS[kind]]).toBeGreaterThan(PROBLEMS / 2);
});
