import { expect, test } from 'vitest';
import { Interval } from '../../src/interval/api/interval.ts';
import type { OperatorName } from '../../src/model/operators/operator.ts';
import { OPERATORS } from '../../src/model/operators.ts';
import { hasItf1788, readIntervals, readLines, readNumber } from '../support/conformance/itf1788.ts';
import { INTERNAL } from '../support/formulas/formula.ts';

test('a string is the decimal that it spells, and a number is that double', () => {
  expect(new Interval('0.1').mul(3).sub('0.3').contains(0)).toBe(true);
  expect(new Interval(0.1).mul(3).sub(0.3).lo).toBe(0);
  expect(new Interval(0.1).width).toBe(0);
  expect(new Interval(-1e-30, 1).width).toBeGreaterThan(1);
  expect(new Interval(' -0.1 ', '+Infinity')).toMatchObject({ lo: -0.1, hi: Infinity });
});

test("Rump's example, which doubles get wrong in every digit, is enclosed", () => {
  const [a, b] = [new Interval(77617), new Interval(33096)];
  const inner = a.sqr().mul(b.sqr()).mul(11).sub(b.pow(6)).sub(b.pow(4).mul(121)).sub(2);
  const value = b
    .pow(6)
    .mul('333.75')
    .add(a.sqr().mul(inner))
    .add(b.pow(8).mul('5.5'))
    .add(a.div(b.mul(2)));
  expect(value.contains('-0.827396059946821368141165')).toBe(true);
});

const METHODS = Object.keys(OPERATORS).filter(
  (name) => !INTERNAL.includes(name) && name !== 'xlnx' && name !== 'powInt',
) as OperatorName[];

test.each(METHODS)('the method %s is that operator', (name) => {
  const [x, y] = [new Interval(0.25, 1.5), new Interval(0.5, 0.75)];
  const { lo, hi } = OPERATORS[name].enclose(x, y);
  expect(x[name](y).equals(new Interval(lo, hi))).toBe(true);
  expect(Interval.EMPTY[name](y).isEmpty).toBe(true);
});

test('an integer power allows a negative base, and a real one does not', () => {
  expect(String(new Interval(-2, 1).pow(3))).toBe('[-8, 1]');
  expect(String(new Interval(-2, -1).pow(0.5))).toBe('[empty]');
});

test('it prints rounded outward', () => {
  expect(Interval.PI.toString(5)).toBe('[3.1415, 3.1416]');
  expect(
    Interval.PI.neg()
      .hull(Interval.ENTIRE.intersect(new Interval(0, Infinity)))
      .toString(2),
  ).toBe('[-3.2, Infinity]');
});

test('the midpoint is always a finite member', () => {
  const { MAX_VALUE, MIN_VALUE } = Number;
  const intervals = [Interval.ENTIRE, new Interval(1, Infinity), new Interval(MAX_VALUE), new Interval(MIN_VALUE)];
  expect(intervals.map((x) => x.midpoint)).toEqual([0, MAX_VALUE, MAX_VALUE, MIN_VALUE]);
});

test('it cannot be changed, or made of what is no interval', () => {
  expect(() => Object.assign(Interval.PI, { lo: 3 })).toThrow(TypeError);
  expect(() => new Interval(2, 1)).toThrow('no real number lies in [2, 1]');
  expect(() => new Interval(NaN)).toThrow(RangeError);
  expect(() => new Interval(Infinity)).toThrow(RangeError);
  expect(() => new Interval('one')).toThrow("'one' is not a decimal number");
  expect(() => new Interval(undefined)).toThrow('expected a number or a decimal string');
});

test('its set operations and measures meet the IEEE 1788 vectors of ITF1788', ({ skip }) => {
  skip(!hasItf1788, 'the vectors are absent: set ITF1788 to their folder');
  const sets = { intersection: 'intersect', convexHull: 'hull' };
  const measures = { inf: 'lo', sup: 'hi', mid: 'midpoint', wid: 'width' };
  const lines = readLines().filter(([line, name]) => (name in sets || name in measures) && !line.includes('[nai]'));
  expect(lines.length).toBeGreaterThan(100);
  for (const [line, name, args, result] of lines) {
    const [x, y] = readIntervals(args).map(({ lo, hi }) => new Interval(lo, hi));
    if (name in sets)
      expect(x[sets[name]](y), line).toEqual(readIntervals(result).map(({ lo, hi }) => new Interval(lo, hi))[0]);
    else expect(x[measures[name]] + 0, line).toBe(readNumber(result) + 0);
  }
});
