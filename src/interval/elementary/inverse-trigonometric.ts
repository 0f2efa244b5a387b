// atan by a series; asin, acos and atan2 from it, in interval arithmetic, by formulas that do not cancel.
//
// The error bounds follow the method of docs/internals/elementary-functions.md, with u = 2⁻⁵³.
//
// atan is odd. For x ≤ tan(π/8) the series applies with t = x, and is off by 0.61u + 0.12u + u = 1.8u. Up to tan(3π/8),
// atan x = π/4 + atan t with t = (x − 1)/(x + 1), off by 3u. Beyond, atan x = π/2 + atan t with t = −1/x, which covers
// ∞. atan passes on at most the error of its argument, and |atan t| is at most the result. The constant is added as a
// tail and then a head, in two roundings. The total is 3u + 1.8u + 2u = 6.8u.
import { add, div, mul, neg, sqrt, sub } from '../arithmetic.ts';
import { type Bounds, EMPTY, hull, intersect, isEmpty, point } from '../bounds.ts';
import { HALF_PI, NON_NEGATIVE, ONE, PI, TWO, WITHIN_ONE, ZERO } from '../constants.ts';
import { type AtPoint, around, horner, increasing, odd } from './enclosure.ts';
import { ATAN_ERROR, ATAN_SERIES, HALF_PI_TAIL, TAN_EIGHTH_PI, TAN_THREE_EIGHTHS_PI } from './series.ts';

const atanAt: AtPoint = odd((x) => {
  if (x <= TAN_EIGHTH_PI) return around(atanSeries(x), ATAN_ERROR);
  // atan x = π/4 + atan((x − 1)/(x + 1)) = π/2 + atan(−1/x)
  const [share, t] = x <= TAN_THREE_EIGHTHS_PI ? [0.5, (x - 1) / (x + 1)] : [1, -1 / x];
  const { lo, hi } = around(share * HALF_PI.lo + (atanSeries(t) + share * HALF_PI_TAIL), ATAN_ERROR);
  return { lo, hi: Math.min(hi, HALF_PI.hi) };
});

const asinAt: AtPoint = odd((x) => {
  const sine = point(x);
  return x === 1 ? HALF_PI : atan(div(sine, sqrt(mul(sub(ONE, sine), add(ONE, sine)))));
});

export function atan(x: Bounds): Bounds {
  return increasing(atanAt, x);
}

export function asin(x: Bounds): Bounds {
  return increasing(asinAt, intersect(x, WITHIN_ONE));
}

export function acos(x: Bounds): Bounds {
  return increasing(acosOfNegated, neg(intersect(x, WITHIN_ONE)));
}

/** The angle of the point (x, y), in (−π, π]. The origin has none. */
export function atan2(y: Bounds, x: Bounds): Bounds {
  if (isEmpty(x)) return EMPTY;
  const above = upperAngles(intersect(y, NON_NEGATIVE), x);
  return y.lo < 0 ? hull(above, neg(upperAngles(intersect(neg(y), NON_NEGATIVE), x))) : above;
}

function atanSeries(t: number): number {
  const square = t * t;
  return t + t * square * horner(ATAN_SERIES, square);
}

/** acos(−x) = 2·atan √((1 + x)/(1 − x)), which increases. */
function acosOfNegated(x: number): Bounds {
  return x === 1 ? PI : mul(TWO, atan(sqrt(div(add(ONE, point(x)), sub(ONE, point(x))))));
}

/** For y ≥ 0, the least angle is at a right-hand corner of the box, and the greatest at a left-hand one. */
function upperAngles(y: Bounds, x: Bounds): Bounds {
  if (isEmpty(y)) return EMPTY;
  if (y.hi === 0) return hull(x.hi > 0 ? ZERO : EMPTY, x.lo < 0 ? PI : EMPTY);
  return { lo: angleAt(x.hi > 0 ? y.lo : y.hi, x.hi).lo, hi: angleAt(x.lo < 0 ? y.lo : y.hi, x.lo).hi };
}

function angleAt(y: number, x: number): Bounds {
  if (x === 0) return HALF_PI;
  const acute = atan(div(point(y), point(Math.abs(x))));
  return x > 0 ? acute : sub(PI, acute);
}
