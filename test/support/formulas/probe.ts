import type { Bounds } from '../../../src/interval/bounds.ts';
import { show } from '../conformance/vectors.ts';
import { stepped, tightest } from '../oracle/doubles.ts';
import { attempt, fromDouble, liesOutside, type Real, toDouble } from '../oracle/real.ts';
import type { Random } from '../random.ts';
import type { CheckLog } from './check-log.ts';
import { drawMember } from './draw.ts';

/** A random box and a point of it. Whatever is claimed of the box must be true at the point. */
export class Probe {
  readonly point: number[];
  readonly exactPoint: Real[];
  readonly box: Bounds[];
  private readonly random: Random;
  private readonly checkLog: CheckLog;

  constructor(domain: readonly Bounds[], random: Random, checkLog: CheckLog) {
    this.random = random;
    this.checkLog = checkLog;
    this.point = domain.map(({ lo, hi }) => drawMember(random, lo, hi));
    this.exactPoint = this.point.map(fromDouble);
    // A narrow box shows a wrong formula or a lost rounding, and a wide one a missed extremum.
    const reach = random.pick([0, 0, 1e-9, 1e-4, 0.01, 1, Infinity]);
    const end = (x: number, outer: number): number =>
      random.chance(0.3) ? outer : drawMember(random, Math.min(x, outer), Math.max(x, outer));
    this.box = this.point.map((x, i) => ({
      lo: end(x, Math.max(domain[i].lo, x - reach)),
      hi: end(x, Math.min(domain[i].hi, x + reach)),
    }));
  }

  /** The box as lo, hi, lo, hi, ... in a new array. */
  ends(): Float64Array {
    return Float64Array.from(this.box.flatMap(({ lo, hi }) => [lo, hi]));
  }

  isIn(ends: Float64Array): boolean {
    return this.point.every((x, i) => ends[2 * i] <= x && x <= ends[2 * i + 1]);
  }

  expect(kind: string, holds: boolean, detail: () => string): void {
    this.checkLog.check(kind, holds, () => `${detail()} on ${this.box.map(show).join(' × ')} at (${this.point})`);
  }

  expectHeld(kind: string, truth: Real, bounds: Bounds): void {
    this.expect(kind, !liesOutside(truth, bounds), () => `${show(bounds)} misses ${toDouble(truth)}`);
  }

  /** An interval that holds the truth, with as little to spare above it as the oracle can vouch for. */
  target(truth: Real): Bounds {
    const tight = attempt(() => tightest(truth));
    const [near, doubt] = [toDouble(truth), 2 * toDouble({ ...truth, mid: truth.radius })];
    const { lo, hi } =
      typeof tight === 'string' ? { lo: stepped(near - doubt, -2), hi: stepped(near + doubt, 2) } : tight;
    if (!(lo <= hi)) return { lo: -Infinity, hi: Infinity };
    return { lo: this.random.chance(0.7) ? lo : -Infinity, hi };
  }
}
