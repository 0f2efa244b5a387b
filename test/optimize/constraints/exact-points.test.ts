import { expect, test } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { valueIfFeasible } from '../../../src/optimize/constraints/exact-points.ts';
import { searchOf } from '../../support/interval-search.ts';

const ANY = { lo: -Infinity, hi: Infinity };
const ZERO = { lo: 0, hi: 0 };
const AT_MOST_ZERO = { lo: -Infinity, hi: 0 };

/** On a box around (1, 0.3), with the first row in the given range. The second row is the first, times x. */
function isProved(range, solvedRows: number[]): boolean {
  const subjectTo = ['y - 0.3*x <= 0', 'x*y - 0.3*x^2 <= 0'];
  const [{ task }] = searchOf(
    inlineProblem({ minimize: 'x*y', variables: { x: [0.5, 2], y: [0, 1] }, subjectTo }),
  ).parts;
  const box = [1, 0.3].map((x) => ({ lo: x - 0.01, hi: x + 0.01 }));
  const facts = { isSolved: (row) => solvedRows.includes(row), chargeReasoning() {} };
  return valueIfFeasible(task, [ANY, range, AT_MOST_ZERO], box, facts) !== undefined;
}

test('a row follows from one that is solved for 0', () => {
  expect(isProved(ZERO, [1])).toBe(true);
});

test('no row follows from itself, or from another that is open', () => {
  expect(isProved(ZERO, [])).toBe(false);
});

test('no row follows from one that is solved for the end of its band', () => {
  expect(isProved({ lo: -0.001, hi: 0.001 }, [1])).toBe(false);
});
