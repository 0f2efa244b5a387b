// Calls each device only as often as it pays. A device has an account for each size of box: it is charged the work that
// it does, and credited with the work that it saves. All is counted in operations, not seconds, so runs repeat exactly.
import type { Domain } from '../numerics/boxes/domain.ts';

/** Sizes of box, by the mean number of halvings of a side. */
const SIZES = 24;
/** A discarded box would otherwise have become a subtree of about this many. */
const BOXES_PER_DISCARD = 6;
/** Even a device that has never paid gets this share of the work, to show that things have changed. */
const TRIAL_SHARE = 0.02;
/** Credit is capped at the cost of this many boxes, so that a device that stops paying is soon noticed. */
const MAX_CREDIT_BOXES = 200;
const OPENING_CREDIT_BOXES = 10;

/** A side this much smaller than its variable's scale gains nothing by shrinking further. */
const NEGLIGIBLE_WIDTH: number = 2 ** -44;
const MAX_HALVINGS_PER_SIDE = 4;

export function sizeOf(domain: Domain, box: Float64Array): number {
  let halvings = 0;
  for (let i = 0; i < domain.n; i++) halvings += Math.clz32(Math.min(domain.relativeWidth(box, i), 1) * 2 ** 31);
  return Math.min(Math.floor(halvings / (domain.n || 1)), SIZES - 1);
}

/** How many bisections a narrowing is worth. */
export function halvingsBetween(domain: Domain, before: Float64Array, after: Float64Array): number {
  let ratio = 1;
  for (let i = 0; i < domain.n; i++) {
    const was = before[2 * i + 1] - before[2 * i];
    const is = after[2 * i + 1] - after[2 * i];
    if (is < was && domain.relativeWidth(before, i) > NEGLIGIBLE_WIDTH) {
      ratio *= Math.min(was / is, 2 ** MAX_HALVINGS_PER_SIDE);
    }
  }
  return ratio === 1 ? 0 : Math.log2(ratio);
}

export class Account {
  /** In units of the mean cost of a box. */
  private readonly credit: Float64Array = new Float64Array(SIZES).fill(OPENING_CREDIT_BOXES);

  /** Whether the device gets its turn on a box of this size. */
  allows(size: number): boolean {
    if (this.credit[size] > 0) return true;
    this.credit[size] += TRIAL_SHARE;
    return false;
  }

  /** `halvings` is +∞ for a box that the device has discarded, or brought within the tolerance. */
  settle(size: number, costInBoxes: number, halvings: number): void {
    const saved = BOXES_PER_DISCARD * Math.min(0.5 * halvings, 1);
    this.credit[size] = Math.min(this.credit[size] + saved - costInBoxes + TRIAL_SHARE, MAX_CREDIT_BOXES);
  }
}
