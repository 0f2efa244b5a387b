// sin, cos and tan. Between multiples of π/2 each is monotone, so its range is that of the ends and the multiples passed.
//
// The error bounds follow the method of docs/internals/elementary-functions.md, with u = 2⁻⁵³.
//
// Take k = round(x·2/π) and r = ((x − k·P₁) − k·P₂) − k·P₃. P₁ and P₂ have 33 bits. For |x| ≤ 1.6·10⁶, |k| < 2²⁰, so
// their products and the first difference are exact. The three parts are within 2⁻¹²² of π/2. Two subtractions are
// rounded, so r is off by at most 2u·|r| + |k|·2⁻¹²⁰. If |r| ≥ |k|·2⁻⁶⁴, that is within 2.2u of r.
//
// Huge angles, and those so near a multiple of π/2 that this test fails, are reduced in integer arithmetic, with π/2 to
// 1,280 bits from Machin's formula. Then k < 2¹⁰²⁴ leaves r right to 2⁻¹⁹⁹. No double lies within 2⁻⁶⁴ of a multiple of
// π/2 other than 0, which the tests prove by continued fractions, one exponent at a time. So r is again within 2.2u.
// The kernel calls the scalar code for these angles.
//
//           Error of r, passed on    Correction and truncation   Last sum   Total
//   sin r   2.2u · r·cot r ≤ 2.2u    1.1u                        u          4.3u
//   cos r   2.2u · r·tan r ≤ 1.73u   3.73u                       u          6.5u
//
// Extrema and poles. The sign of r is right, so k and that sign give each end's quadrant for certain. The scalar code
// counts the multiples of π/2 between the ends, and both implementations find the poles of tan that way. For sin and
// cos the kernel asks whether a crest or a trough lies within 10⁻⁹ turns of the interval. That is ten times the
// rounding error of x/2π, so none is missed; and at that distance the function is within 3·10⁻¹⁷ of ±1, so nothing is
// lost.
//
// tan is the quotient of the two: in interval arithmetic in the scalar code, and within 7u + 7u + u in the kernel.
import { div, neg } from '../arithmetic.ts';
import { type Bounds, EMPTY, ENTIRE, hull, intersect, isEmpty, point } from '../bounds.ts';
import { ONE, WITHIN_ONE } from '../constants.ts';
import { type ReducedAngle, reduceAngle } from './angle.ts';
import { around, horner } from './enclosure.ts';
import { COS_SERIES, SIN_COS_ERROR, SIN_SERIES } from './series.ts';

/** An interval of angles, seen on the circle. */
interface Arc {
  readonly start: ReducedAngle;
  readonly end: ReducedAngle;
  /** The multiples j·π/2 inside it, each as j modulo 4. */
  readonly passed: readonly number[];
}

/** More than a full turn, whatever the rounding of a width. */
const FULL_TURN: number = 7;
const SINE_OF_QUARTER_TURNS: readonly number[] = [0, 1, 0, -1];

export function sin(x: Bounds): Bounds {
  return shiftedSine(x, 0);
}

export function cos(x: Bounds): Bounds {
  return shiftedSine(x, 1);
}

export function tan(x: Bounds): Bounds {
  if (isEmpty(x)) return EMPTY;
  const arc = arcOf(x);
  if (!arc || passesPole(arc)) return ENTIRE;
  return { lo: tangentAt(arc.start).lo, hi: tangentAt(arc.end).hi };
}

export function holdsPoleOfTan(x: Bounds): boolean {
  const arc = arcOf(x);
  return !arc || passesPole(arc);
}

function passesPole(arc: Arc): boolean {
  return arc.passed.some((j) => j % 2 === 1);
}

/** sin(x + shift·π/2) */
function shiftedSine(x: Bounds, shift: number): Bounds {
  if (isEmpty(x)) return EMPTY;
  const arc = arcOf(x);
  if (!arc) return WITHIN_ONE;
  let range = sineAt(arc.start, shift);
  if (x.lo < x.hi) range = hull(range, sineAt(arc.end, shift));
  for (const j of arc.passed) range = hull(range, point(SINE_OF_QUARTER_TURNS[(j + shift) & 3]));
  return range;
}

/** Undefined if x surely covers the whole circle. */
function arcOf(x: Bounds): Arc | undefined {
  const width = x.hi - x.lo;
  if (!(width <= FULL_TURN)) return undefined;
  const start = reduceAngle(x.lo);
  const end = width === 0 ? start : reduceAngle(x.hi);
  const first = quadrantOf(start);
  let count = (quadrantOf(end) - first) & 3;
  // An arc that passes n multiples is n ± 1 quarter turns long, which tells n from n + 4 with a wide margin.
  if (width > (count + 2) * (Math.PI / 2)) count += 4;
  const passed: number[] = [];
  for (let i = 1; i <= count; i++) passed.push((first + i) & 3);
  return { start, end, passed };
}

function quadrantOf({ quarterTurns, rest }: ReducedAngle): number {
  return rest < 0 ? quarterTurns - 1 : quarterTurns;
}

function sineAt({ quarterTurns, rest }: ReducedAngle, shift: number): Bounds {
  const turns = quarterTurns + shift;
  const value = turns & 1 ? cosSeries(rest) : sinSeries(rest);
  return turns & 2 ? neg(value) : value;
}

function tangentAt(angle: ReducedAngle): Bounds {
  return div(sineAt(angle, 0), sineAt(angle, 1));
}

function sinSeries(r: number): Bounds {
  const square = r * r;
  return around(r + r * square * horner(SIN_SERIES, square), SIN_COS_ERROR);
}

function cosSeries(r: number): Bounds {
  if (r === 0) return ONE;
  const square = r * r;
  return intersect(around(1 + square * horner(COS_SERIES, square), SIN_COS_ERROR), WITHIN_ONE);
}
