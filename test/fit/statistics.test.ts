import { describe, expect, test } from 'vitest';
import { fitSource } from '../../src/fit/model/data.ts';
import { fitProblem } from '../../src/fit/problem.ts';
import { projectRegion } from '../../src/fit/statistics/confidence.ts';
import { studentQuantile } from '../../src/fit/statistics/student.ts';
import { fit } from '../../src/solver/api/fit.ts';
import { NIST } from './nist.ts';

const ALONE = { workers: 0 };
const LINE = { t: [1, 2, 3, 4, 5], y: [2, 3, 7, 8, 9] };
const WIDE = [-99, 99];
// For y = a + b·t: Σ(t − t̄)² = 10, b = 1.9, a = 0.1, S = 2.7 and Σ(y − ȳ)² = 38.8.
const [VARIANCE, SLOPE_ERROR] = [0.9, 0.3];

describe('the usual estimates', () => {
  test('of a line are those of the textbook', async () => {
    expect(await fit(LINE, 'y = a + b*t + c', { a: WIDE, b: WIDE, c: [0, 0] }, ALONE)).toMatchObject({
      standardErrors: { a: expect.closeTo(Math.sqrt(VARIANCE * 1.1), 12), b: expect.closeTo(SLOPE_ERROR, 12), c: 0 },
      correlations: { a: { a: 1, b: expect.closeTo(-3 / Math.sqrt(11), 12) } },
      rmse: expect.closeTo(Math.sqrt(VARIANCE), 12),
      rSquared: expect.closeTo(1 - 2.7 / 38.8, 12),
      degreesOfFreedom: 3,
      undetermined: [],
      notes: [],
    });
  });

  test("agree with NIST's certified ones", async () => {
    const { x, y, model, box } = NIST.Misra1a;
    const { standardErrors, rmse } = await fit({ x, y }, model, box, ALONE);
    const ratios = [standardErrors.b1 / 2.7070075241, standardErrors.b2 / 7.2668688436e-6, rmse / 1.018787633e-1];
    for (const ratio of ratios) expect(ratio).toBeCloseTo(1, 9);
  });

  test('do not change when all weights are scaled', async () => {
    const { standardErrors, rSquared } = await fit(
      LINE,
      'y = a + b*t',
      { a: WIDE, b: WIDE },
      { ...ALONE, weight: '100' },
    );
    expect([standardErrors.b, rSquared]).toEqual([expect.closeTo(SLOPE_ERROR, 12), expect.closeTo(1 - 2.7 / 38.8, 12)]);
  });

  test('name what the data leave open, and still give the rest', async () => {
    const result = await fit(LINE, 'y = a*b + c*t', { a: [0.1, 1], b: [0.1, 1], c: WIDE }, ALONE);
    expect(result).toMatchObject({ status: 'solved', undetermined: ['a', 'b'], standardErrors: { a: null, b: null } });
    expect(result.standardErrors.c).toBeCloseTo(SLOPE_ERROR * Math.sqrt(3 / 2), 6);
    expect(result.notes.join()).toContain('do not determine a, b');
  });

  test('are null without spare rows', async () => {
    expect(await fit({ t: [1], y: [2] }, 'y = a*t', { a: WIDE }, ALONE)).toMatchObject({
      standardErrors: null,
      rmse: null,
      rSquared: null,
    });
  });
});

describe('confidence', () => {
  test.each([
    [0.95, 1, Math.tan(0.475 * Math.PI)],
    [0.95, 2, 0.95 * Math.sqrt(2 / (1 - 0.95 ** 2))],
    [0.95, 3, 3.182446305],
    [0.99, 10, 3.169272673],
    [0.95, 1e6, 1.959966357],
  ])("Student's quantile at %s with %i degrees of freedom", (level, freedom, expected) =>
    expect(studentQuantile(level, freedom)).toBeCloseTo(expected, 7),
  );

  /** It holds the true interval, and little more. */
  function expectTight([lo, hi], [trueLo, trueHi]) {
    for (const excess of [trueLo - lo, hi - trueHi]) {
      expect(excess).toBeGreaterThanOrEqual(0);
      expect(excess).toBeLessThan(1e-3 * (trueHi - trueLo));
    }
  }

  const reach = 3.182446305 * SLOPE_ERROR;
  const [low, high] = [1.9 - reach, 1.9 + reach];
  const region = (model, b) => fit(LINE, model, { a: [-Infinity, Infinity], b }, { ...ALONE, confidence: 0.95 });

  test('of a line is the usual interval', async () => {
    const { confidence, confidenceRegion } = await region('y = a + b*t', WIDE);
    expectTight(confidence.b, [low, high]);
    expect(confidenceRegion).toMatchObject({
      level: 0.95,
      tight: true,
      threshold: expect.closeTo(2.7 + reach ** 2 * 10, 5),
    });
  });

  test('follows a skewed region, and ends at a bound', async () => {
    expectTight((await region('y = a + t/b', [0.01, 9])).confidence.b, [1 / high, 1 / low]);
    expectTight((await region('y = a + t/b', [0.01, 0.75])).confidence.b, [1 / high, 0.75]);
  });

  test('finds a piece that no local search from the best fit would', async () => {
    // Where b < 0 the slope stays below 1.9, so no best fit lies there.
    const { confidence, confidenceRegion, solutions } = await region('y = a + b^2*t', [-1.2, 9]);
    expect(solutions).toHaveLength(1);
    expect(confidenceRegion.pieces.b).toHaveLength(2);
    expectTight(confidenceRegion.pieces.b[0], [-1.2, -Math.sqrt(low)]);
    expectTight(confidenceRegion.pieces.b[1], [Math.sqrt(low), Math.sqrt(high)]);
    expect(confidence.b).toEqual([confidenceRegion.pieces.b[0][0], confidenceRegion.pieces.b[1][1]]);
  });

  test('a proof that is cut short still encloses, and says that it is not tight', async () => {
    const model = fitProblem(
      await fitSource(LINE, { model: 'y = a + b^2*t', variables: { a: WIDE, b: [-9, 9] } }),
    ).model();
    const spec = { threshold: 2.7 + reach ** 2 * 10, starts: [Float64Array.of(1.4, 0)], scales: [0.1, 1], maxBoxes: 2 };
    const { pieces, isTight } = projectRegion(model, spec);
    expect(isTight).toBe(false);
    expect(pieces[0].some(([lo, hi]) => lo <= -Math.sqrt(high) && -Math.sqrt(low) <= hi)).toBe(true);
  });

  test.each([
    [{ confidence: 95 }, 'between 0 and 1'],
    [{ confidence: 0.9, loss: 'huber' }, 'for sums of squares'],
    [{ confidence: 0.9, subjectTo: ['a <= 1'] }, 'no constraints'],
    [{ lossScale: 2 }, 'is for the loss huber'],
  ])('refuses %j', (options, cause) => expect(fit(LINE, 'y = a*t', { a: WIDE }, options)).rejects.toThrow(cause));
});

describe('other fits', () => {
  const OUTLIER = { y: [1, 2, 3, 4, 50], w: [1, 1, 1, 1, 4] };

  test.each([
    [{ loss: 'absolute' }, 3, 51],
    // The weighted outlier pulls with 2·2δ = 8; the others with 2(a − y) up to 2δ = 4, so 4 + 2(a − 2) + 2(a − 3) + 2(a − 4) = 8.
    [{ loss: 'huber', lossScale: 2, weight: 'w' }, 11 / 3, 20 / 3 + 30 / 9 + 1100 / 3],
    [{ subjectTo: ['2*a <= 5'] }, 2.5, 2261.25],
  ])('%j', async (options, a, sum) => {
    const { status, parameters, value } = await fit(OUTLIER, 'y = a', { a: WIDE }, { ...ALONE, ...options });
    expect([status, parameters.a, value[1]]).toEqual(['solved', expect.closeTo(a, 2), expect.closeTo(sum, 2)]);
  });

  test('responses share parameters, and may have weights of their own', async () => {
    const data = { u: [1, 3], v: [8, 10] };
    const shared = await fit(data, 'h = a/2; u = 2*h; v = a', { a: WIDE }, { ...ALONE, weight: ['3', '1'] });
    expect(shared).toMatchObject({ rows: 2, degreesOfFreedom: 3, parameters: { a: expect.closeTo(3.75, 12) } });
    const plain = await fit(data, 'u = a; v = a', { a: WIDE }, { ...ALONE, weight: '1/(u + v)', method: 'interval' });
    expect(plain.parameters.a).toBeCloseTo(2 / (2 / 9 + 2 / 13), 6);
    await expect(fit(data, 'u = a; v = a', { a: WIDE }, { weight: ['1', '1', '1'] })).rejects.toThrow(
      'there are 3 for 2',
    );
  });
});
