import { expect, test } from 'vitest';
import { Core } from '../../src/kernel/core/core.ts';
import { seededRandom } from '../../src/numerics/random.ts';

const core = new Core();
const STATUSES = ['optimal', 'infeasible', 'unfinished'] as const;
const N = 6;
const ROWS = 8;
const dot = (a: ArrayLike<number>, b: ArrayLike<number>) => Array.from(a).reduce((sum, x, i) => sum + x * b[i], 0);

test('each verdict comes with multipliers that certify it, also from a warm start', () => {
  const random = seededRandom(5, 0);
  const vector = () => Float64Array.from({ length: N }, () => (random() < 0.3 ? 0 : 2 * random() - 1));
  const verdicts = { optimal: 0, infeasible: 0, unfinished: 0 };
  for (let trial = 0; trial < 300; trial++) {
    const simplex = core.create('DualSimplex', N, ROWS);
    simplex.clear();
    simplex.lower.fill(-1);
    simplex.upper.fill(1);
    const drawn = Array.from({ length: ROWS }, () => ({ a: vector(), lo: random() - 0.9, hi: 0.1 + random() }));
    if (trial % 2 === 0) for (const row of drawn) row.lo = row.hi - 0.1;
    const rows = drawn.filter(({ a, lo, hi }) => simplex.addRow(core.doubles(a), lo, hi));
    for (const c of [vector(), vector()]) {
      const verdict = STATUSES[simplex.minimize(core.doubles(c))];
      verdicts[verdict]++;
      const y = simplex.multipliers;
      const reduced = c.map(
        (cost, j) =>
          (verdict === 'optimal' ? cost : 0) -
          dot(
            rows.map(({ a }) => a[j]),
            y,
          ),
      );
      const bounds = rows.map(({ lo, hi }, i) => (y[i] > 0 ? lo : hi));
      const dualBound = dot(bounds, y) - dot(reduced, reduced.map(Math.sign));
      if (verdict === 'optimal') expect(dualBound).toBeCloseTo(dot(c, simplex.point), 8);
      else expect(dualBound).toBeGreaterThan(0);
    }
  }
  expect(Math.min(verdicts.optimal, verdicts.infeasible)).toBeGreaterThan(100);
  expect(verdicts.unfinished).toBe(0);
});

test('from a vertex, the primal method reaches the optimum that the dual one finds, or stops at what is enough', () => {
  const random = seededRandom(6, 0);
  const vector = () => Float64Array.from({ length: N }, () => 2 * random() - 1);
  for (let trial = 0; trial < 200; trial++) {
    const [primal, dual] = [core.create('PrimalSimplex', N, ROWS), core.create('DualSimplex', N, ROWS)];
    // Each row holds the origin, so the polytope is not empty.
    const rows = Array.from({ length: ROWS }, () => ({ a: core.doubles(vector()), lo: -random(), hi: random() }));
    for (const simplex of [primal, dual]) {
      simplex.clear();
      simplex.lower.fill(-1);
      simplex.upper.fill(1);
      for (const { a, lo, hi } of rows) simplex.addRow(a, lo, hi);
    }
    const c = core.doubles(vector());
    primal.minimize(core.doubles(vector()));
    dual.minimize(c);
    const least = dot(c, dual.point);
    expect(primal.descend(c, least + 0.01)).toBeFalsy();
    expect(dot(c, primal.point)).toBeLessThanOrEqual(least + 0.01 + 1e-9);
    expect(primal.descend(c, least - 0.01)).toBeTruthy();
    expect(dot(c, primal.point)).toBeCloseTo(least, 7);
  }
});
