import { afterAll, describe, expect, test } from 'vitest';
import { encloseCells } from '../../src/fit/rows/cells.ts';
import { parseDecimal } from '../../src/interval/rational.ts';
import { fit } from '../../src/solver/api/fit.ts';
import { scratchFolder } from '../support/command.ts';

const { pathOf, remove } = scratchFolder();
afterAll(remove);

const ALONE = { workers: 0 };
const FREE = [-Infinity, Infinity];
const T = Array.from({ length: 12 }, (_, i) => i / 4);
/** With a ripple for noise. */
const sampled = (curve, noise = 0.003) => ({
  t: T,
  y: T.map((t, i) => (curve(t) + noise * Math.sin(i * i)).toFixed(5)),
});
const holds = ({ box }, point, slack) => box.every(([lo, hi], i) => lo - slack <= point[i] && point[i] <= hi + slack);

describe('terms that can be exchanged', () => {
  const DATA = sampled((t) => Math.exp(-0.5 * t) + 2 * Math.exp(-3 * t), 1e-4);
  const MODEL = 'y = a*exp(-b*t) + c*exp(-d*t)';
  const [FIT, MIRROR] = [
    [1, 0.5, 2, 3],
    [2, 3, 1, 0.5],
  ];

  test.each([
    ['equal bounds', { a: [0, 5], b: [0.1, 5], c: [0, 5], d: [0.1, 5] }, [FIT, MIRROR]],
    ['no bounds for the factors', { a: FREE, b: [0, 5], c: FREE, d: [0, 5] }, [FIT, MIRROR]],
    ['bounds that differ', { a: [0, 4], b: [0.1, 6], c: [0.5, 5], d: [0.2, 5] }, [FIT, MIRROR]],
    ['a rate whose bounds allow only the later image', { a: [0, 5], b: [1, 5], c: [0, 5], d: [0.1, 5] }, [MIRROR]],
    [
      'a factor whose bounds allow only the later image',
      { a: [1.5, 5], b: [0.1, 5], c: [0, 5], d: [0.1, 5] },
      [MIRROR],
    ],
  ])('%s', async (_, box, expected) => {
    const run = fit(DATA, MODEL, box, ALONE);
    await expect(run.then(({ status }) => status, String)).resolves.toBe('solved');
    const { solutions, stats, point } = await run;
    expect(solutions.map((solution, i) => solution.unique && holds(solution, expected[i], 0.01))).toEqual(
      expected.map(() => true),
    );
    expect(holds(solutions[0], point, 0)).toBe(true);
    expect(stats.devices.mirror.discarded > 0 || expected.length === 1).toBe(true);
  });

  test('terms that only look alike are not', async () => {
    const box = { a: [0, 5], b: [0.1, 5], c: [0, 5], d: [0.1, 5] };
    const { solutions, stats } = await fit(DATA, 'y = a*exp(-b*t) + c*exp(-d*t/2)', { ...box, d: [0.1, 5] }, ALONE);
    expect(stats.devices.mirror.discarded).toBe(0);
    expect(solutions.map((solution) => holds(solution, [2, 3, 1, 1], 0.01))).toEqual([true]);
  });

  test('other ranks find the same', async () => {
    const box = { a: [0, 5], b: [0.1, 5], c: [0, 5], d: [0.1, 5] };
    const { status, solutions, stats } = await fit(DATA, MODEL, box, {
      transport: 'sim',
      workers: 3,
      startWorkers: 'together',
    });
    expect(stats.ranks.filter(({ boxes }) => boxes > 0).length).toBeGreaterThan(1);
    expect([
      status,
      ...solutions.map((solution, i) => solution.unique && holds(solution, [FIT, MIRROR][i], 0.01)),
    ]).toEqual(['solved', true, true]);
  });
});

describe('linear parameters without bounds', () => {
  test.each([
    ['a term that becomes the constant at 0', 'y = a*exp(-b*t) + c', (t) => 3e6 * Math.exp(-t) - 1e6, [3e6, 1, -1e6]],
    ['a term that vanishes at 0', 'y = a*(1 - exp(-b*t)) + c*t^2', (t) => 2 * (1 - Math.exp(-t)) + t * t, [2, 1, 1]],
  ])('%s', async (_, model, curve, expected) => {
    const { status, point, solutions } = await fit(sampled(curve, 1e-4), model, { a: FREE, b: [0, 4], c: FREE }, ALONE);
    expect({ status, solutions }).toMatchObject({ status: 'solved', solutions: [{ unique: true }] });
    for (const [i, value] of expected.entries()) expect(point[i] / value).toBeCloseTo(1, 2);
  });

  test('an infimum that only infinite factors approach is not lost', async () => {
    // As b falls to 0, the model comes ever nearer to this line.
    const { value } = await fit(
      { t: T, y: T },
      'y = a*exp(-b*t) + c',
      { a: FREE, b: [0, 4], c: FREE },
      { ...ALONE, maxBoxes: 300 },
    );
    expect(value[0]).toBe(0);
  });

  test('says so where the data cannot limit one', async () => {
    const fitBy = (method) =>
      fit(
        sampled((t) => t),
        'y = a*t + b*t',
        { a: FREE, b: FREE },
        { ...ALONE, method },
      );
    const [result, byDefault] = [await fitBy('projection'), await fitBy(undefined)];
    expect(result).toMatchObject({ status: 'imprecise', undetermined: ['a', 'b'] });
    expect(result.notes.join()).toContain('no limit to a, b');
    // The interval method sees that only a + b matters.
    expect(byDefault).toMatchObject({ status: 'solved', undetermined: ['a', 'b'], stats: { method: 'interval' } });
  });
});

describe('cells that must be known exactly', () => {
  test.each([
    ['a power of 0', { x: [0, 1, 4, 9], y: [0.1, 2, 4, 6] }, 'y = a*x^b', { a: [0, 9], b: [0, 3] }, [2, 0.5]],
    [
      'a root at the edge of its domain',
      { x: [0.1, 1.1, 4.1], y: [0.1, 2, 4] },
      'y = a*sqrt(x - 0.1)',
      { a: [0, 9] },
      [2],
    ],
    ['a jump', { x: [0.3, 0.6, 0.7], y: [6, 12, 14] }, 'y = a*floor(10*x)', { a: [0, 9] }, [2]],
    ['whole powers of a negative base', { k: [0, 1, 2, 3], y: [1.1, -2, 4, -8] }, 'y = a^k', { a: [-3, 3] }, [-2]],
    ['an index', { g: [1, 2, 1, 2], y: [1, 5, 3, 7] }, 'y = level(g)', ['level[2] in [0, 9]'], [2, 6]],
  ])('%s', async (_, data, model, box, expected) => {
    const result = await fit(data, model, box, ALONE);
    expect(result).toMatchObject({ status: 'solved', solutions: [{ unique: true }], stats: { method: 'projection' } });
    expect(holds(result.solutions[0], expected, 1e-12)).toBe(true);
  });

  test('a zero that is folded away keeps its domain', async () => {
    // Only b < 0 fits well, but there 0^b is undefined.
    const { parameters, value } = await fit({ x: [0, 1, 2], y: [0, 1, 0.5] }, 'y = x^b', { b: [-2, 2] }, ALONE);
    expect(parameters.b).toBeGreaterThan(0);
    expect(value[0]).toBeCloseTo(0.25, 5);
  });

  test('a row of weight 0 may hold what the model cannot take', async () => {
    const data = { x: [-1, 1, 4], y: [5, 2, 4], s: [0.1, 1.1, 1.1] };
    expect(await fit(data, 'y = a*sqrt(x)', { a: [0, 9] }, { ...ALONE, weight: 's - 0.1' })).toMatchObject({
      rows: 2,
      parameters: { a: expect.closeTo(2, 12) },
    });
  });

  test.each([
    '0.1',
    '3',
    '0.5',
    '1e-400',
    '0.000',
    '1e22',
    '1e23',
    '9007199254740993',
    '0.50000000000000001',
    '99999.0009765625',
  ])('%s is enclosed', (text) => {
    const [lo, hi] = encloseCells([text]);
    const { bounds } = parseDecimal(text);
    expect(lo <= bounds.lo && bounds.hi <= hi).toBe(true);
  });
});

test.each([
  ['y = a*t', { a: [0, 9] }, [2]],
  ['y = a*t^b', { a: FREE, b: [0.1, 9] }, [2, 1]],
])('the exact fit of %s is isolated', async (model, box, expected) => {
  const { solutions } = await fit({ t: [3, 6, 7], y: [6, 12, 14] }, model, box, ALONE);
  expect(solutions.map((solution) => solution.unique && holds(solution, expected, 0))).toEqual([true]);
});

test('the branches of a condition may be linear', async () => {
  const data = sampled((t) => (t < 1.1 ? t : 2 - t));
  const result = await fit(data, 'y = if(t < 1.1, a*t, b + c*t)', { a: FREE, b: FREE, c: FREE }, ALONE);
  expect([result.stats.boxes, holds(result.solutions[0], [1, 2, -1], 0.01)]).toEqual([1, true]);
});

test('a basin does not reach over to a neighbour that is as good', async () => {
  const { solutions } = await fit({ y: [0.009, 0.011] }, 'y = (a - 10)^2', { a: [9, 11] }, ALONE);
  expect(solutions.map((solution, i) => solution.unique && holds(solution, [[9.9], [10.1]][i], 1e-12))).toEqual([
    true,
    true,
  ]);
});

test('a pole between the rows does not hide the best fit behind it', async () => {
  const data = sampled((t) => (1 + t) / (1 - t / 1.1), 0.01);
  const { status, solutions } = await fit(
    data,
    'y = (a + b*t)/(1 + c*t)',
    { a: [-5, 5], b: [-5, 5], c: [-3, 3] },
    ALONE,
  );
  expect([status, ...solutions.map((solution) => holds(solution, [1, 1, -1 / 1.1], 0.02))]).toEqual(['solved', true]);
});

test('the boxes do not grow with the rows', async () => {
  const t = Array.from({ length: 20_000 }, (_, i) => i / 4000);
  const y = t.map((at, i) => (2.5 * Math.exp(-1.3 * at) + 0.04 * Math.sin(i * i)).toFixed(4));
  const result = await fit({ t, y }, 'y = a*exp(-b*t)', { a: [0, 10], b: [0, 5] }, ALONE);
  expect(result).toMatchObject({
    status: 'solved',
    solutions: [{ unique: true }],
    parameters: { b: expect.closeTo(1.3, 2) },
  });
  expect(result.stats.boxes).toBeLessThan(50);
});

describe('checkpoints', () => {
  const FIT = [
    'test/fit/fixtures/ripple.csv',
    'y = a*exp(-b*t) + c*sin(d*t)',
    { a: [0, 10], b: [0, 5], c: [0, 1], d: [0, 3] },
  ];

  test('one of release 0.1.0 goes on from its boxes, by the method that wrote them', async () => {
    const resume = 'test/fit/fixtures/ripple-0.1.0.ckpt';
    const [resumed, fresh] = [await fit(...FIT, { ...ALONE, resume }), await fit(...FIT, ALONE)];
    expect(resumed).toMatchObject({ status: 'solved', notes: [], stats: { method: 'interval' } });
    expect(resumed.stats.boxes - resumed.stats.ranks[0].boxes).toBe(40);
    expect(holds(resumed.solutions[0], fresh.point, 1e-12)).toBe(true);
  });

  test('a stopped run is true, and resumes, but not with other data', async () => {
    const checkpoint = pathOf('fit.ckpt');
    const stopped = await fit(...FIT, { ...ALONE, checkpoint, maxBoxes: 10 });
    const resumed = await fit(...FIT, { ...ALONE, resume: checkpoint });
    expect([stopped.status, resumed.status, resumed.stats.method]).toEqual(['stopped', 'solved', 'projection']);
    expect(stopped.solutions.some((solution) => holds(solution, resumed.point, 0))).toBe(true);
    await expect(fit(sampled(Math.cos), ...FIT.slice(1), { ...ALONE, resume: checkpoint })).rejects.toThrow(
      'a different problem',
    );
  });
});

test('the method says where it does not apply', async () => {
  const options = { ...ALONE, method: 'projection', loss: 'absolute' };
  await expect(fit(sampled(Math.cos), 'y = a*t', { a: [0, 1] }, options)).rejects.toThrow('it is for sums of squares');
});

test('growth over distant years, whose terms overflow, falls to the interval method', async () => {
  const years = Array.from({ length: 11 }, (_, i) => i);
  const sales = years.map((i) => (100 * Math.exp(0.12 * i) * (1 + 0.02 * Math.sin(7 * i))).toFixed(2));
  const data = { t: years, year: years.map((i) => 2014 + i), sales };
  const shifted = await fit(data, 'sales = a*exp(b*t)', { a: [0, 1000], b: [0, 1] }, ALONE);
  const { status, value, stats } = await fit(data, 'sales = a*exp(b*year)', { a: [0, 1000], b: [0, 1] }, ALONE);
  expect([shifted.stats.method, status, stats.method]).toEqual(['projection', 'solved', 'interval']);
  expect(value[0]).toBeLessThanOrEqual(shifted.value[1]);
  expect(value[1]).toBeGreaterThanOrEqual(shifted.value[0]);
});
