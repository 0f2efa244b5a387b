import { expect, test } from 'vitest';
import { solveTyped } from '../../support/interval-search.ts';

test.each([
  ['-x*(1e7 - x)', 'x in [0, 1e7]', '', 'imprecise', /Rounding errors near x .*--rel-tol \de-1\d/],
  ['floor(x) + ceil(-x) + (x - 1)^2', 'x in [0.5, 1.5]', '', 'imprecise', /near x = 1, where floor jumps/],
  ['x', 'x in [0, 2]', 'max(x^2 - 2, 2 - x^2) <= 0', 'imprecise', /feasible near x = 1.4142136\. Give/],
  ['ln(x)', 'x in [0, 1]', '', 'unbounded', /ever better values were found near x = 0, where ln/],
  ['x + y', 'x; y in [0, 1]', '', 'unbounded', /ever better values .* x → -Infinity.* Give x a lower bound/],
  [
    '1/(x^2 - 2*x*y + y^2)',
    'x in [0.1, 0.1]; y in [0, 1]',
    '',
    'unbounded',
    /possibly unbounded near y = 0\.(1|09999)/,
  ],
])('%s for %s, %s', (objective, variables, constraints, status, words) => {
  const outcome = solveTyped(objective, variables, constraints);
  expect(outcome.notes.join()).toMatch(words);
  expect(outcome.status).toBe(status);
  expect(outcome.diverges ?? false).toBe(words.source.includes('ever'));
});

test('the place of a pole is one where the pole is', () => {
  const { notes, diverges } = solveTyped('-abs(a*b/(a^2*b^2 - 1))', 'a in [-50, 50]; b in [-50, 50]', '', {}, 100_000);
  const [a, b] = [...notes[0].matchAll(/= (\S*\d)/g)].map((match) => Number(match[1]));
  expect(Math.abs(a * b)).toBeCloseTo(1, 5);
  expect(diverges).toBe(true);
});

test('a search that is stopped says where, and what would end it', () => {
  const { notes } = solveTyped('x*y*sin(9*x*y + x) + cos(7*x - y)', 'x in [-5, 5]; y in [-5, 5]', '', {}, 5);
  expect(notes.join()).toMatch(/weakest near x in .*--tol/);
});
