import { expect, test } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { spacingOfValues } from '../../../src/optimize/integers/lattice.ts';
import { decompositionOf } from '../../../src/optimize/structure/decompose.ts';
import { solveTyped } from '../../support/interval-search.ts';

test.each([
  ['6*m + 4*n', '2/1'],
  ['0.1*m - 0.25*m*n', '1/20'],
  ['(m/2 + n)^3', '1/8'],
  ['max(6*m, abs(9*n))/(-2)', '3/2'],
  ['4*m + 1', '1/1'],
  ['m + x', undefined],
  ['m/n', undefined],
  ['n^-2', undefined],
  ['pi*m', undefined],
  ['sqrt(m)', undefined],
])('the values of %s are multiples of %s', (minimize, expected) => {
  const variables = ['m in [1, 9]', 'n in [1, 9]', 'x in [1, 9]'];
  const problem = inlineProblem({ minimize, variables, subjectTo: ['integer(m, n)'] });
  const spacing = spacingOfValues(decompositionOf(problem, { rewrite: false, separate: false }).parts[0].task);
  expect(spacing && `${spacing.numerator}/${spacing.denominator}`).toBe(expected);
});

test('a gap below the spacing is closed without enumeration', () => {
  const count = 'sum(i=1:30, b(i))';
  const outcome = solveTyped(
    count,
    'b[30]',
    `binary(b); sum(i=1:30, (1 + i/1000)*b(i)) >= 14.9`,
    { find: 'value' },
    200,
  );
  expect(outcome).toMatchObject({ status: 'solved' });
  expect(outcome.value?.[1]).toBe(15);
});
