import { expect, test } from 'vitest';
import { OPERATORS } from '../../src/model/operators.ts';
import { secondOperands } from '../support/conformance/arguments.ts';
import { observedFacts } from '../support/conformance/facts.ts';
import { FUNCTIONS } from '../support/oracle/functions.ts';

test.each(Object.keys(OPERATORS))('the row of %s declares what the oracle shows', (name) => {
  const row = OPERATORS[name];
  const { facts, repeatsAfter } = observedFacts(FUNCTIONS[name], row.arity, secondOperands(name));
  expect(row).toMatchObject(facts);
  const period = [1, 2, Math.PI, 2 * Math.PI, ...(row.period ? [row.period.lo] : [])].find(repeatsAfter);
  expect(row.period?.lo).toBe(period);
  if (row.period) expect(row.period.hi - row.period.lo).toBeLessThan(1e-14);
});
