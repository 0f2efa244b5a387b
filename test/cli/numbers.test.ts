import Decimal from 'decimal.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toJson } from '../../src/cli/output/json.ts';
import { liveLine } from '../../src/cli/output/live-line.ts';
import { rationalOfDouble } from '../../src/interval/rational.ts';
import { exactEnds, formatRange } from '../../src/reports/text/bounds-text.ts';
import { count, duration } from '../../src/reports/text/numbers.ts';

const Exact = Decimal.clone({ precision: 1200 });
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const SEEDED = { seed: 1, numRuns: 300 };

function exactly(x: number) {
  const { numerator, denominator } = rationalOfDouble(x);
  return new Exact(String(numerator)).div(String(denominator));
}

describe('a printed range', () => {
  test('for people holds the range', () => {
    fc.assert(
      fc.property(finite, fc.integer({ min: 0, max: 60 }), (lo, bits) => {
        const hi = Math.min(lo + Math.abs(lo) / 2 ** bits, Number.MAX_VALUE);
        const [low, high] = formatRange([lo, hi]).slice(1, -1).split(', ');
        return exactly(lo).gte(low) && exactly(hi).lte(high);
      }),
      SEEDED,
    );
  });

  test('for programs is true as decimals, and unchanged as doubles', () => {
    fc.assert(
      fc.property(finite, (x) => {
        const [low, high] = exactEnds([x, x]);
        return exactly(x).gte(low) && exactly(x).lte(high) && JSON.parse(low) === x && JSON.parse(high) === x;
      }),
      SEEDED,
    );
  });

  test.each([
    [[1 / 3, 2 / 3], '[0.333333, 0.666667]'],
    [[1.23456789, 1.23456791], '[1.2345678899, 1.23456791]'],
    [[0, 0], '[0, 0]'],
    [[-Infinity, 1 / 3], '[-Infinity, 0.333334]'],
  ])('%j is %s', (range, text) => {
    expect(formatRange(range as [number, number])).toBe(text);
  });
});

test('JSON spells the infinities, and otherwise reads back as it was', () => {
  const data = { point: [0.1, 0.2], box: [[0.1, 0.1]], 'a"b': ['\n', null, true], none: [], empty: {} };
  const text = toJson({ ...data, value: [-Infinity, Infinity], left: undefined });
  expect(JSON.parse(text)).toEqual({ ...data, value: ['-Infinity', 'Infinity'] });
  expect(text).toContain('"point": [0.1, 0.2]');
  expect(text).toContain('[0.1, 0.10000000000000001]');
});

test('counts and times are short', () => {
  expect([999, 1000, 1234567].map(count)).toEqual(['999', '1,000', '1,234,567']);
  const times = [0.01234, 0.9999, 12.34, 119.7, 7384].map(duration);
  expect(times).toEqual(['12.3 ms', '1.00 s', '12.3 s', '2 min 0 s', '2 h 3 min']);
});

test('the live line drops whole fields to fit a narrow terminal', () => {
  const now = { seconds: 2, value: [1, 1.5] as [number, number], boxes: 5000, waiting: 40, busyRanks: 3, ranks: 4 };
  const before = { ...now, seconds: 1, boxes: 1000 };
  expect(liveLine(now, before, 79)).toBe('2.00 s  [1, 1.5]  5,000 boxes  4,000/s  3/4 busy  40 waiting');
  expect(liveLine(now, before, 20)).toBe('2.00 s  [1, 1.5]');
});
