// Checkpoints that earlier releases wrote. If one fails to resume, mend the reader: the files must never be written again.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { type Result, resume } from '../../../src/index.ts';
import { CAMEL_MINIMIZERS, CAMEL_MINIMUM } from '../../support/camel.ts';

const FOLDER = fileURLToPath(new URL('../../fixtures/checkpoints/', import.meta.url));
const HALF_ROOT = Math.SQRT1_2;

/** The commands that wrote them are in the folder's README. */
const ANSWERS: Record<string, { status?: string; optimum?: number; points: number[][] }> = {
  'v1-interval.ckpt': { optimum: CAMEL_MINIMUM, points: CAMEL_MINIMIZERS },
  'v1-separable.ckpt': {
    optimum: 2 * CAMEL_MINIMUM,
    points: CAMEL_MINIMIZERS.flatMap((a) => CAMEL_MINIMIZERS.map((b) => [...a, ...b])),
  },
  'v1-part-values.ckpt': {
    optimum: 4 * CAMEL_MINIMUM + 5,
    points: CAMEL_MINIMIZERS.flatMap((a) => CAMEL_MINIMIZERS.map((b) => [...a, ...b])),
  },
  'v1-sparse.ckpt': { optimum: -6, points: [Array(7).fill(1), Array(7).fill(-1)] },
  'v1-watched.ckpt': {
    optimum: -2,
    points: [
      [-Math.PI / 2, Math.PI],
      [-Math.PI / 2, -Math.PI],
      [1.5 * Math.PI, Math.PI],
      [1.5 * Math.PI, -Math.PI],
    ],
  },
  'v1-constrained.ckpt': {
    optimum: 0.5,
    points: [
      [HALF_ROOT, HALF_ROOT],
      [-HALF_ROOT, -HALF_ROOT],
    ],
  },
  'v1-roots.ckpt': { points: [-2, -1, 0, 1, 2].map((k) => [k * Math.PI, k * Math.PI]) },
  'v1-lipschitz.ckpt': {
    optimum: -1,
    points: [
      [-Math.PI / 2, 0],
      [1.5 * Math.PI, 0],
    ],
  },
  'v1-black-box.ckpt': { status: 'unproved', optimum: CAMEL_MINIMUM, points: [] },
};

test('every stored checkpoint has its answer here', () => {
  expect(readdirSync(FOLDER).filter((name) => name.endsWith('.ckpt'))).toEqual(Object.keys(ANSWERS).sort());
});

test.each(Object.entries(ANSWERS))('%s resumes to its answer', async (name, { status = 'solved', optimum, points }) => {
  const result = (await resume(FOLDER + name, { workers: 0 })) as Result;
  expect(result.status).toBe(status);
  expect(result.stats.ranks[0].boxes).toBeGreaterThan(0);
  expect(result.stats.ranks[0].boxes).toBeLessThan(result.stats.boxes);
  if (optimum !== undefined) {
    const slack = result.verified ? 0 : 1e-6;
    expect(result.value?.[0]).toBeLessThanOrEqual(optimum + slack);
    expect(result.value?.[1]).toBeGreaterThanOrEqual(optimum - slack);
  }
  for (const point of points) {
    // The references are rounded to doubles themselves.
    const holds = ([lo, hi]: number[], i: number) => lo - 1e-15 <= point[i] && point[i] <= hi + 1e-15;
    expect(
      result.solutions.some(({ box }) => box.every(holds)),
      `a solution holds ${point}`,
    ).toBe(true);
  }
});
