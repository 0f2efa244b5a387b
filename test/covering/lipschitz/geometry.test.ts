import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BRANCHINGS } from '../../../src/covering/lipschitz/branching.ts';
import { COVERS } from '../../../src/covering/lipschitz/covers.ts';
import { Metric } from '../../../src/covering/lipschitz/metric.ts';
import { Simplex } from '../../../src/covering/lipschitz/simplex.ts';
import { ValueCache } from '../../../src/covering/lipschitz/value-cache.ts';
import { Region } from '../../../src/covering/region.ts';
import { invert } from '../../../src/numerics/linear-algebra/dense-matrix.ts';
import { seededRandom } from '../../../src/numerics/random.ts';
import { problemOf } from '../support.ts';

const metricOf = (n: number) =>
  Metric.cubic(
    new Region(
      problemOf(() => 0, [`x[${n}] in [0, 1]`]),
      'lipschitz',
    ),
  );

/** The least barycentric coordinate of a point: negative outside the simplex. */
function depthIn(simplex: Simplex, point: number[]) {
  const m = simplex.n + 1;
  const matrix = new Float64Array(m * m).map((_, entry) =>
    entry >= m * (m - 1) ? 1 : simplex.row[simplex.offsetOf(entry % m) + Math.floor(entry / m)],
  );
  const inverse = new Float64Array(m * m);
  expect(invert(matrix, m, inverse)).toBe(true);
  const share = (v: number) => [...point, 1].reduce((sum, u, k) => sum + inverse[v * m + k] * u, 0);
  return Math.min(...Array.from({ length: m }, (_, v) => share(v)));
}

describe('covers', () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8])('put every corner of the cube in the one simplex, for n = %i', (n) => {
    for (const [name, margin] of [
      ['corner', -1e-14],
      ['regular', 1e-9],
    ] as const) {
      const simplex = Simplex.of(COVERS[name](n)[0], 1);
      for (let bits = 0; bits < 2 ** n; bits++) {
        const corner = Array.from({ length: n }, (_, k) => (bits >> k) & 1);
        expect(depthIn(simplex, corner)).toBeGreaterThan(margin);
      }
    }
  });

  it('make the regular simplex regular', () => {
    const [vertices] = COVERS.regular(4);
    const edges = vertices.flatMap((a, i) => vertices.slice(0, i).map((b) => Math.hypot(...a.map((u, k) => u - b[k]))));
    expect(Math.max(...edges) / Math.min(...edges)).toBeLessThan(1.005);
  });

  it.each([
    [1, 1],
    [2, 2],
    [3, 6],
    [4, 24],
  ])('triangulate the cube of %i axes into %i simplices, which any split keeps a tiling', (n, count) => {
    const random = seededRandom(1, n);
    const first = COVERS.triangulation(n).map((vertices) => Simplex.of(vertices, 1));
    expect(first).toHaveLength(count);
    for (const branching of Object.values(BRANCHINGS)) {
      const split = branching(n, metricOf(n));
      for (let trial = 0; trial < 10; trial++) {
        const point = Array.from({ length: n }, random);
        for (let parts = first, depth = 0; depth < 5; depth++) {
          const holders = parts.filter((part) => depthIn(part, point) > 0);
          expect(holders).toHaveLength(1);
          parts = split(new Simplex(n).inherit(holders[0])) ?? [];
        }
      }
    }
  });
});

it('refuses a split whose midpoint would be rounded', () => {
  const sliver = Simplex.of([[2 ** -60], [1]], 1);
  for (const branching of Object.values(BRANCHINGS)) expect(branching(1, metricOf(1))(sliver)).toBeUndefined();
});

it('takes for the centre that of the least sphere around a triangle', () => {
  const centreOf = (...vertices: number[][]) => {
    const centre = new Float64Array(2);
    metricOf(2).centre(Simplex.of(vertices, 1), centre);
    return [...centre].map((u) => Number(u.toFixed(12)));
  };
  expect(centreOf([0, 0], [1, 0], [0.5, 1])).toEqual([0.5, 0.375]);
  expect(centreOf([0, 0], [1, 0], [0.25, 0.125])).toEqual([0.5, 0]);
});

it('bounds the norm of a gradient whose squares would overflow or vanish', () => {
  for (const size of [1e-200, 1e200]) {
    const constant = metricOf(2).constantOf([-3 * size, size, 0, 4 * size]);
    expect(constant / size).toBeGreaterThan(5);
    expect(constant / size).toBeLessThan(5 + 1e-9);
  }
  expect(metricOf(1).constantOf([NaN, 1])).toBe(Infinity);
});

describe('the cache of values', () => {
  const entries = fc.array(fc.tuple(fc.nat(20), fc.nat(20), fc.integer()), { maxLength: 500, size: 'max' });

  it.each([
    [Infinity, false],
    [4000, true],
  ])('with %d bytes never gives a wrong value', (bytes, mayForget) => {
    const property = fc.property(entries, (list) => {
      const cache = new ValueCache(2, bytes);
      const truth = new Map(list.map(([x, y, value]) => [`${x} ${y}`, value]));
      for (const [x, y, value] of list) cache.set(Float64Array.of(x / 8, y / 8), value);
      return list.every(([x, y]) => {
        const value = cache.get(Float64Array.of(x / 8, y / 8));
        return value === truth.get(`${x} ${y}`) || (mayForget && Number.isNaN(value));
      });
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });
});
