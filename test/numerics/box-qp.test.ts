import { expect, test } from 'vitest';
import { Core } from '../../src/kernel/core/core.ts';
import { seededRandom } from '../../src/numerics/random.ts';

const core = new Core();
const sum = (n: number, term: (k: number) => number) =>
  Array.from({ length: n }, (_, k) => term(k)).reduce((a, b) => a + b);

test.each([
  [5, 7],
  [6, 2],
])('ends where no variable can move downhill: %i variables, rank at most %i', (n, rank) => {
  const random = seededRandom(n, rank);
  let solved = 0;
  for (let trial = 0; trial < 100; trial++) {
    const qp = core.create('BoxQp', n);
    const factors = Array.from({ length: rank }, () => Array.from({ length: n }, () => 2 * random() - 1));
    const entry = (i: number, j: number) => sum(rank, (k) => factors[k][i] * factors[k][j]);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) qp.hessianRow(i)[j] = entry(i, j);
      qp.linear[i] = 4 * random() - 2;
    }
    qp.solve();
    const point = Array.from(qp.point).slice(0, n);
    expect(Math.max(...point.map(Math.abs))).toBeLessThanOrEqual(1);
    const slopes = point.map((_, i) => qp.linear[i] + sum(n, (j) => entry(i, j) * point[j]));
    // How far the tangent plane falls within the box bounds the distance from the minimum.
    if (sum(n, (i) => Math.abs(slopes[i]) + slopes[i] * point[i]) < 1e-9) solved++;
  }
  expect(solved).toBeGreaterThanOrEqual(99);
});
