// Sparse sums in integers, which elimination takes, against dynamic programming.
import { expect, test } from 'vitest';
import { RandomStream } from '../../../src/numerics/arithmetic/random.ts';
import { solveTyped } from '../../support/interval-search.ts';

const VALUES = [-3, -2, -1, 0, 1, 2, 3];
const LENGTH = 9;

test.each([1, 2, 3, 4, 5, 6])('chain %d has the least value, and as many minimizers, as it should', (seed) => {
  const random = new RandomStream(seed, 3);
  const draw = () => Math.floor(7 * random.next()) - 3;
  const links = Array.from({ length: LENGTH - 1 }, () => [draw(), draw(), draw()]);
  const isLimited = seed % 2 === 0;
  let least = VALUES.map(() => ({ value: 0, count: 1 }));
  for (const [a, b, c] of links) {
    least = VALUES.map((y) => {
      const ways = VALUES.map((x, k) => ({
        value: isLimited && x * y > 1 ? Infinity : least[k].value + (2 * x - a * y - b) ** 2 + c * x * y,
        count: least[k].count,
      }));
      return bestOf(ways);
    });
  }
  const objective = links.map(
    ([a, b, c], i) => `(2*n[${i}] - (${a})*n[${i + 1}] - (${b}))^2 + (${c})*n[${i}]*n[${i + 1}]`,
  );
  const rows = ['integer(n)', ...(isLimited ? links.map((_, i) => `n[${i}]*n[${i + 1}] <= 1`) : [])];
  const settings = { preset: 'hansen', select: 'best-first', devices: ['elimination'] };
  const { status, value, solutions } = solveTyped(
    objective.join(' + '),
    `n[${LENGTH}] in [-3, 3]`,
    rows.join(';'),
    settings,
  );
  const best = bestOf(least);
  expect([status, value, solutions.length]).toEqual(['solved', [best.value, best.value], best.count]);
});

function bestOf(ways: { value: number; count: number }[]) {
  const value = Math.min(...ways.map((way) => way.value));
  return { value, count: ways.reduce((sum, way) => sum + (way.value === value ? way.count : 0), 0) };
}
