// Each allowance for rounding of the core's arithmetic, against exact fractions.
import { describe, expect, test } from 'vitest';
import { Core } from '../../../src/kernel/core/core.ts';
import { above, below, radius, relativeError } from '../../../src/numerics/arithmetic/rounding-error.ts';
import { Random } from '../../support/random.ts';
import {
  check,
  dotOf,
  drawn,
  drawnInterval,
  type Exact,
  exact,
  LOST,
  ORDINARY,
  OVERFLOWING,
  range,
  sumOf,
  UNDERFLOWING,
} from './exact.ts';

const CASES = 150;
const SCALES = [ORDINARY, UNDERFLOWING, OVERFLOWING];

const core = new Core();
const call = (name: string, ...values) =>
  core.call(name, ...values.map((value) => (Array.isArray(value) ? core.doubles(value) : value)));

function forIntervals(action: (x: [number, number], y: [number, number]) => void) {
  const random = new Random(1);
  for (const scale of SCALES)
    for (const _ of range(CASES)) action(drawnInterval(random, scale), drawnInterval(random, scale));
}

const isCovered = (value: Exact, [mid, reach]: Iterable<number>) => value.minus(mid).abs().isAtMost(reach);

describe('a rounded number', () => {
  test('lies between the steps below and above it', () => {
    forIntervals(([x], [y]) =>
      check(
        exact(x)
          .times(y)
          .liesIn([below(x * y), above(x * y)]),
        x,
        y,
      ),
    );
  });

  test('gives a radius that reaches both ends', () => {
    forIntervals(([lo, hi], [centre]) => {
      for (const end of [lo, hi]) check(isCovered(exact(end), [centre, radius(lo, hi, centre)]), lo, hi, centre);
    });
  });

  test('of a long sum is off by no more than the bound for its length', () => {
    const terms = [1, ...range(50).map(() => LOST)];
    const sum = terms.reduce((x, y) => x + y);
    expect(isCovered(sumOf(terms), [sum, relativeError(terms.length) * sum])).toBe(true);
  });
});

describe('the pair from', () => {
  const corners = (x: number[], y: number[]) => x.flatMap((a) => y.map((b) => [exact(a), b] as const));

  test('offsetFrom holds the differences', () => {
    forIntervals((x, [centre]) => {
      for (const end of x)
        check(
          exact(end)
            .minus(centre)
            .liesIn(call('offsetFrom', x, centre)),
          x,
          centre,
        );
    });
    expect(
      exact(1e308)
        .times(2)
        .liesIn(call('offsetFrom', [1e308, 1e308], -1e308)),
    ).toBe(true);
  });

  test('product holds the products', () => {
    forIntervals((x, y) => {
      const [both, least] = [call('product', x, y), call('leastProduct', x, y)];
      for (const [a, b] of corners(x, y)) check(a.times(b).liesIn(both) && a.times(b).isAtLeast(least), x, y);
    });
    expect(call('leastProduct', [0, 1], [-Infinity, 0])).toBe(-Infinity);
  });

  test('intervalSum holds the sums', () => {
    forIntervals((x, y) => {
      for (const [a, b] of corners(x, y)) check(a.plus(b).liesIn(call('intervalSum', x, y)), x, y);
    });
  });

  test('square holds the squares', () => {
    forIntervals((x) => {
      for (const a of x[0] < 0 && x[1] > 0 ? [...x, 0] : x) check(exact(a).times(a).liesIn(call('square', x)), x);
    });
  });

  test('quotientByPositive holds the quotients', () => {
    forIntervals((x, signed) => {
      const y = signed.map(Math.abs).sort((a, b) => a - b);
      for (const [a, b] of corners(x, y)) check(a.over(b).liesIn(call('quotientByPositive', x, y)), x, y);
    });
    expect([...call('quotientByPositive', [-1, 1], [-0, 1])]).toEqual([-Infinity, Infinity]);
  });

  test('midRad covers the ends', () => {
    forIntervals((x) => {
      for (const end of x) check(isCovered(exact(end), call('midRad', x)), x);
    });
  });

  test('endsOf holds what a midpoint and a radius cover', () => {
    forIntervals(([mid], [reach]) => {
      const ends = call('endsOf', [mid, Math.abs(reach)]);
      check(exact(mid).plus(reach).liesIn(ends) && exact(mid).minus(reach).liesIn(ends), mid, reach);
    });
  });

  test('dot covers the scalar products', () => {
    const random = new Random(2);
    const vectorOf = (entries: number[][]) => core.at('MidRadVector', core.doubles(entries.flat()).byteOffset);
    for (const scale of [ORDINARY, UNDERFLOWING]) {
      for (const k of range(CASES)) {
        // Only midpoints, only radii, or both.
        const entry = () => [k % 3 === 1 ? 0 : drawn(random, scale), k % 3 === 0 ? 0 : Math.abs(drawn(random, scale))];
        const [x, y] = [range(4).map(entry), range(4).map(entry)];
        const furthest = (entries: number[][]) =>
          entries.map(([mid, reach]) => exact(mid).plus(mid < 0 ? -reach : reach));
        check(isCovered(dotOf(furthest(x), furthest(y)), vectorOf(x).dot(4, vectorOf(y))), x, y);
      }
    }
  });
});
