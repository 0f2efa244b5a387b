// A wider argument never gives a narrower result, for any method of Interval.
import { expect, test } from 'vitest';
import { Interval } from '../../src/interval/api/interval.ts';
import { AWKWARD } from '../support/conformance/arguments.ts';
import { excessUlps, stepped } from '../support/oracle/doubles.ts';
import { Random } from '../support/random.ts';

const METHODS = Object.entries(Object.getOwnPropertyDescriptors(Interval.prototype))
  .filter(([name, { value }]) => name !== 'constructor' && value?.call(Interval.PI, 2) instanceof Interval)
  .map(([name]) => name);
/** These round each end to the nearest double outside, or not at all. */
const TIGHTEST = 'intersect hull add sub mul div min max neg sqr sqrt abs sign floor ceil'.split(' ');
/**
 * The others add a bound on their error to each end. At two neighbouring doubles the errors differ, so the result for
 * a part may stick out by some of that allowance, though never with a value that the function takes.
 */
const ALLOWANCE_ULPS = 16;

function nestedPair(random) {
  const near = random.between(-1, 1);
  const draw = random.pick([
    () => stepped(near, random.below(3)),
    () => random.pick(AWKWARD),
    () => random.below(13) - 6,
    () => (random.below(25) - 12) / 4,
    () => random.between(-5, 5),
    () => random.between(-80, 80),
  ]);
  const [a, b, c, d] = [draw(), draw(), draw(), draw()].sort((x, y) => x - y);
  if (!Number.isFinite(b) || !Number.isFinite(c)) return nestedPair(random);
  const part = new Interval(b, random.pick([b, c]));
  return [part, random.pick([part, new Interval(a, part.hi), new Interval(b, d), new Interval(a, d)])];
}

test('every method that gives an interval is tried', () => {
  expect(METHODS).toEqual(expect.arrayContaining([...TIGHTEST, 'pow', 'atan2', 'tanh']));
});

test.each(METHODS)('%s of wider arguments is no narrower', (name) => {
  const random = new Random(5);
  const faults = [];
  for (let i = 0; i < (Interval.prototype[name].length > 0 ? 6000 : 1000); i++) {
    const [[x, widerX], [y, widerY]] = [nestedPair(random), nestedPair(random)];
    const [part, whole] = [x[name](y), widerX[name](widerY)];
    if (whole.contains(part)) continue;
    if (whole.isEmpty || excessUlps(part, whole) > (TIGHTEST.includes(name) ? 0 : ALLOWANCE_ULPS))
      faults.push(`${x}, ${y} give ${part}, but ${widerX}, ${widerY} give ${whole}`);
  }
  expect(faults.slice(0, 3)).toEqual([]);
});

test.each([
  [new Interval(-3, 2), new Interval('0.1').mul(20), '[0, 9]'],
  [new Interval(-1), '1e23', '[-1, 1]'],
  [new Interval(-1), 1e23, '[1, 1]'],
  [new Interval(-2), new Interval(0.5, 3.5), '[-8, 4]'],
  [new Interval(-2), new Interval(2.1, 2.9), '[empty]'],
  [new Interval(0), new Interval(-1, 0), '[1, 1]'],
  [new Interval(-0.5), new Interval(1, Infinity), '[-0.5, 0.25]'],
])('%s to the power %s is about %s', (x, y, expected) => {
  const { lo, hi, isEmpty } = x.pow(y);
  expect(isEmpty ? '[empty]' : `[${[lo, hi].map((end) => Number(end.toPrecision(12))).join(', ')}]`).toBe(expected);
  if (!isEmpty) expect(x.pow(y).contains(new Interval(...JSON.parse(expected)))).toBe(true);
});
