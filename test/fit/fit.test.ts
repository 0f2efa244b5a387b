import { expect, test } from 'vitest';
import { fit } from '../../src/solver/api/fit.ts';
import { NIST } from './nist.ts';

const ALONE = { workers: 0 };
const LINE = { t: [1, 2, 3], y: [2, 3, 7] };

/** Both ends agree with a value to ten digits. */
function expectAround(range, value) {
  for (const end of range) expect(end / value).toBeCloseTo(1, 9);
}

test.each(Object.entries(NIST))("reproduces NIST's certified values for %s", async (_, set) => {
  const result = await fit({ x: set.x, y: set.y }, set.model, set.box, ALONE);
  expect(result).toMatchObject({ status: 'solved', rows: set.x.length, onBounds: [], solutions: [{ unique: true }] });
  expectAround(result.value, set.sumOfSquares);
  for (const [i, certified] of set.certified.entries()) expectAround(result.solutions[0].box[i], certified);
});

test('weights: the slope is Σ w·t·y / Σ w·t², and a row of weight 0 does not count', async () => {
  const result = await fit({ ...LINE, w: [4, 0, 1] }, 'y = a*t', { a: [-9, 9] }, { ...ALONE, weight: 'w' });
  expect(result).toMatchObject({ rows: 2, parameters: { a: expect.closeTo(29 / 13, 9) } });
});

// With a fixed tolerance, the small data would accept any parameters, and the large could not be solved.
test.each([1e-12, 1e12])('the tolerance follows data of size %s', async (unit) => {
  const data = { t: LINE.t, y: LINE.y.map((y) => y * unit) };
  const { status, value } = await fit(data, `y = a*t*${unit}`, { a: [-9, 9] }, { ...ALONE, find: 'value' });
  expect(status).toBe('solved');
  for (const end of value) expect(end / unit ** 2).toBeCloseTo(27 / 14, 5);
});

test.each([
  ['data that the model fits exactly', { t: [1, 2, 3], y: [0.3, 0.6, 0.9] }, 'y = a*t', 0.3],
  ['constant data', { y: [0.3, 0.3] }, 'y = a', 0.3],
  ['an implicit model', { u: [0.3, -0.3] }, '0 = u^2 - a^2', 0.3],
])('ends on %s', async (_, data, model, a) => {
  const result = await fit(data, model, { a: [0, 9] }, ALONE);
  expect(result).toMatchObject({ status: 'solved', parameters: { a: expect.closeTo(a, 6) } });
  expect(result.value[0]).toBe(0);
});

test('finds the right frequency among many local fits', async () => {
  const t = Array.from({ length: 30 }, (_, i) => Math.sqrt(i));
  const { parameters } = await fit({ t, y: t.map((s) => Math.sin(17.3 * s)) }, 'y = sin(w*t)', { w: [0, 40] }, ALONE);
  expect(parameters.w).toBeCloseTo(17.3, 6);
});

test.each([
  [{ a: [0, 0.7], b: [0, 0] }, [{ variable: 'a', side: 'upper' }]],
  [{ a: [-9, 9], b: [0, 9] }, [{ variable: 'b', side: 'lower' }]],
  [{ a: [0, Infinity], b: [-9, 9] }, []],
])('warns of a best fit on a bound, in %j', async (box, onBounds) => {
  const result = await fit(LINE, 'y = a*t + b', box, ALONE);
  expect(result.onBounds).toEqual(onBounds);
  expect(result.notes.filter((note) => note.includes('Wider bounds'))).toHaveLength(onBounds.length);
});

test('says so when it takes a column in another case', async () => {
  const { notes } = await fit(LINE, 'Y = a*t', { a: [0, 9] }, ALONE);
  expect(notes).toEqual(["The model's 'Y' was taken to be the column 'y'."]);
});

test('with more parameters than rows, it gives one best fit if asked, but not all', async () => {
  const problem = [{ t: [2], y: [3] }, 'y = a*t + b', { a: [-9, 9], b: [-9, 9] }];
  await expect(fit(...problem, ALONE)).rejects.toThrow('2 parameters need at least as many rows, not 1');
  const { parameters } = await fit(...problem, { ...ALONE, find: 'value' });
  expect(2 * parameters.a + parameters.b).toBeCloseTo(3, 9);
});

test('names the row at which the model is never defined', async () => {
  await expect(fit({ t: [1, 2], y: [1, 0] }, 'ln(y) = a*t', { a: [0, 1] }, ALONE)).rejects.toThrow(
    'data: row 2: the model is undefined here',
  );
});

test('checks its own options and those of a solve', async () => {
  await expect(fit(LINE, 'y = a*t', { a: [0, 1] }, { decimal: ',' })).rejects.toThrow('one of point, comma');
  await expect(fit(LINE, 'y = a*t', { a: [0, 1] }, { tol: -1 })).rejects.toThrow('the option tol must be');
});
