// Exact fractions, and doubles that round badly, for tests of the allowances for rounding.
import { expect } from 'vitest';
import { stepped } from '../../support/oracle/doubles.ts';
import { fromDouble } from '../../support/oracle/real.ts';
import type { Random } from '../../support/random.ts';

export type Operand = Exact | number;

/** top / bottom · 2^exponent, with a positive bottom. */
export class Exact {
  constructor(
    readonly top: bigint,
    readonly bottom = 1n,
    readonly exponent = 0,
  ) {}

  plus(other: Operand): Exact {
    const y = exact(other);
    const exponent = Math.min(this.exponent, y.exponent);
    const own = (this.top * y.bottom) << BigInt(this.exponent - exponent);
    return new Exact(own + ((y.top * this.bottom) << BigInt(y.exponent - exponent)), this.bottom * y.bottom, exponent);
  }

  minus(other: Operand): Exact {
    return this.plus(exact(other).times(-1));
  }

  times(other: Operand): Exact {
    const { top, bottom, exponent } = exact(other);
    return new Exact(this.top * top, this.bottom * bottom, this.exponent + exponent);
  }

  over(other: Operand): Exact {
    const { top, bottom, exponent } = exact(other);
    return this.times(top < 0n ? new Exact(-bottom, -top, -exponent) : new Exact(bottom, top, -exponent));
  }

  abs(): Exact {
    return this.top < 0n ? this.times(-1) : this;
  }

  /** The other may be infinite. NaN bounds nothing. */
  isAtMost(other: Operand): boolean {
    return typeof other === 'number' && !Number.isFinite(other) ? other > 0 : this.minus(other).top <= 0n;
  }

  isAtLeast(other: Operand): boolean {
    return typeof other === 'number' && !Number.isFinite(other) ? other < 0 : this.minus(other).top >= 0n;
  }

  liesIn([lo, hi]: Iterable<number>): boolean {
    return this.isAtLeast(lo) && this.isAtMost(hi);
  }

  /** The least double that is not below it. */
  roundedUp(): number {
    const shift = 70 + 4 * (this.bottom.toString(16).length - this.top.toString(16).length);
    const leading = Number((this.top << BigInt(shift)) / this.bottom);
    const half = (this.exponent - shift) >> 1;
    let x = leading === 0 ? 0 : leading * 2 ** half * 2 ** (this.exponent - shift - half);
    while (!this.isAtMost(x)) x = stepped(x, 1);
    while (this.isAtMost(stepped(x, -1))) x = stepped(x, -1);
    return x;
  }

  roundedDown(): number {
    return -this.times(-1).roundedUp();
  }
}

export function exact(x: Operand): Exact {
  if (typeof x !== 'number') return x;
  if (!Number.isFinite(x)) expect.fail(`${x} is no real number`);
  if (Number.isSafeInteger(x)) return new Exact(BigInt(x));
  const { mid, exponent } = fromDouble(x);
  return new Exact(mid, 1n, exponent);
}

export const sumOf = (terms: readonly Operand[]) => terms.reduce<Exact>((sum, term) => sum.plus(term), exact(0));
export const dotOf = (x: ArrayLike<Operand>, y: ArrayLike<Operand>) =>
  sumOf(Array.from(x, (entry, j) => exact(entry).times(y[j])));

/** Added to a number between 1 and 2, this is lost whole. Many of them outweigh the slack of any single step. */
export const LOST = 0.9 * 2 ** -53;

/** Powers of two at which products are ordinary, underflow, and overflow. */
export const ORDINARY = 1;
export const UNDERFLOWING = 2 ** -535;
export const OVERFLOWING = 2 ** 515;

/** Of either sign, with all its bits drawn, and within a factor of 16 of the scale. */
export const drawn = (random: Random, scale = 1) =>
  random.pick([-1, 1]) * random.between(1, 2) * 2 ** (random.below(8) - 4) * scale;

/** A third are single points. */
export function drawnInterval(random: Random, scale = 1): [number, number] {
  const x = drawn(random, scale);
  const y = random.chance(1 / 3) ? x : drawn(random, scale);
  return [Math.min(x, y), Math.max(x, y)];
}

/** Far cheaper than `expect` in a long loop. */
export function check(holds: boolean, ...facts: unknown[]) {
  if (!holds) expect.fail(`wrong for ${facts.map(String).join(' | ')}`);
}

export const range = (n: number) => Array.from({ length: n }, (_, i) => i);
