// The oracle's truths as doubles: the tightest enclosure of a value, and distances in units of the last place.
import type { Bounds } from '../../../src/interval/bounds.ts';
import type { OperatorName } from '../../../src/model/operators/operator.ts';
import { FUNCTIONS } from './functions.ts';
import { attempt, compare, fromDouble, length, type Real, toDouble, UNDECIDED, withPrecision } from './real.ts';

/** The last is enough to tell sin x from x at the least double. */
const PRECISIONS = [200, 1200, 3400];
const view = new DataView(new ArrayBuffer(8));

/** A double's place among all doubles in order. */
function rank(x: number): bigint {
  view.setFloat64(0, Math.abs(x));
  return x < 0 ? -view.getBigInt64(0) : view.getBigInt64(0);
}

/** The double that many places above x. */
export function stepped(x: number, places: number): number {
  const target = rank(x) + BigInt(places);
  view.setBigInt64(0, target < 0n ? -target : target);
  return target < 0n ? -view.getFloat64(0) : view.getFloat64(0);
}

/** By how many doubles `outer` reaches beyond `inner`, at the end where that is more. */
export function excessUlps(outer: Bounds, inner: Bounds): number {
  return Math.max(Number(rank(inner.lo) - rank(outer.lo)), Number(rank(outer.hi) - rank(inner.hi)));
}

export function tightest(x: Real): Bounds {
  let lo = toDouble(x);
  if (x.radius > 0n && length(x.radius) + 64 > length(x.mid)) throw UNDECIDED;
  while (compare(x, lo) < 0) lo = stepped(lo, -1);
  while (compare(x, stepped(lo, 1)) >= 0) lo = stepped(lo, 1);
  return { lo, hi: compare(x, lo) === 0 ? lo : stepped(lo, 1) };
}

/** `isNear` says that the value is merely within a tiny part of an ulp of the one double given. */
export type TrueValue = (Bounds & { readonly isNear?: boolean }) | 'undefined' | 'undecided';

/** The doubles that every enclosure of the operator's value at a point must hold. */
export function trueValue(name: OperatorName, x: number, y: number = x): TrueValue {
  const value = (): Real => FUNCTIONS[name](fromDouble(x), fromDouble(y));
  for (const bits of PRECISIONS) {
    const truth = withPrecision(bits, () => attempt(() => tightest(value())));
    if (truth !== 'undecided') return truth;
  }
  // A value such as 4^0.5 cannot be told from the double that it is, or all but is.
  return attempt(() => {
    const ball = value();
    if (length(ball.radius) + 100 > length(ball.mid)) throw UNDECIDED;
    return { lo: toDouble(ball), hi: toDouble(ball), isNear: true };
  });
}
