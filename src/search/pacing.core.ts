// Calls a device only as often as it pays. It has a budget for each size of box, which is charged the work that it does,
// and credited with the work that it saves. Both are in units of the mean cost of a box.
import { lesser } from '../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../numerics/boxes/box.core.ts';
import type { Domain } from '../numerics/boxes/domain.core.ts';
import { Budget } from './budget.core.ts';

/** Sizes of box, by the mean number of halvings of a side. */
const SIZES: i32 = 24;
/** 1 as a 32-bit binary fraction. */
const ONE_IN_FIXED_POINT: f64 = 2147483648;
/** A discarded box would otherwise have become a subtree of about this many. */
const BOXES_PER_DISCARD: f64 = 6;
/** Narrowing saves fewer, at the most: the devices that follow would have cut off much of the same. */
const BOXES_PER_NARROWING: f64 = 2;
/** It saves that many if it shrinks the box by this factor, two bisections' worth. */
const DECISIVE_GAIN: f64 = 4;
/** Even a device that has never paid gets this share of the work, to show that things have changed. */
const TRIAL_SHARE: f64 = 0.007;
const OPENING_CREDIT: f64 = 4;
const MAX_CREDIT: f64 = 200;

export function sizeOf(domain: Domain, box: Box): i32 {
  let halvings = 0;
  for (let i = 0; i < domain.n; i++) {
    // Each halving is one more leading zero.
    halvings += clz<u32>(u32(lesser(domain.relativeWidth(box, i), 1) * ONE_IN_FIXED_POINT));
  }
  return min(halvings / max(domain.n, 1), SIZES - 1);
}

function boxesSavedBy(gain: f64): f64 {
  if (gain === 1) return 0;
  if (gain === Infinity) return BOXES_PER_DISCARD;
  return BOXES_PER_NARROWING * lesser(Math.log2(gain) / Math.log2(DECISIVE_GAIN), 1);
}

export class Pacer {
  private readonly budgets: Budget[];

  constructor() {
    const budgets: Budget[] = [];
    while (budgets.length < SIZES) budgets.push(new Budget(OPENING_CREDIT, MAX_CREDIT));
    this.budgets = budgets;
  }

  /** Whether the device gets its turn on a box of this size. */
  allows(size: i32): boolean {
    const budget = this.budgets[size];
    if (budget.allows(0)) return true;
    budget.earn(TRIAL_SHARE);
    return false;
  }

  /** `gain` is the factor by which the device has shrunk the box: +∞ if it has discarded it. */
  settle(size: i32, cost: f64, gain: f64): void {
    const budget = this.budgets[size];
    budget.charge(cost);
    budget.earn(boxesSavedBy(gain) + TRIAL_SHARE);
  }
}
