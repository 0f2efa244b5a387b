// The exponent field of a double. `**` and `Math.pow` have no stated accuracy, so even powers of two are built here.

/** u = 2⁻⁵³: a rounded result in the normal range is within a factor 1 ± u of the true one. */
export const UNIT_ROUNDOFF: number = Number.EPSILON / 2;
export const MIN_NORMAL: number = 2.2250738585072014e-308;
export const EXPONENT_BIAS: i32 = 1023;

const bits: DataView = new DataView(new ArrayBuffer(8));

/** 2ⁿ, for an integer n in [−1022, 1023]. */
export function powerOfTwo(n: i32): number {
  bits.setUint32(0, (n + EXPONENT_BIAS) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** ⌊log₂ |x|⌋, for a finite x other than zero. */
export function exponentOf(x: number): i32 {
  if (Math.abs(x) < MIN_NORMAL) return exponentOf(x / Number.EPSILON) - 52;
  bits.setFloat64(0, x);
  return (((bits.getUint16(0) as i32) >> 4) & 0x7ff) - EXPONENT_BIAS;
}

/** x·2ⁿ for |n| ≤ 3000. It is exact whenever the result is a double. */
export function scale(x: number, n: i32): number {
  const third = Math.trunc(n / 3) as i32;
  const factor = powerOfTwo(third);
  return x * factor * factor * powerOfTwo(n - 2 * third);
}
