// Elimination races the plain search. It works on the whole domain, for a share of the effort, and every box is cut to
// what it has left. A run needs only its boxes to be right: the tables say which of their parts need no search.
import type { Callback } from '../../kernel/core/callback.core.ts';
import { clamped } from '../../numerics/arithmetic/pairs.core.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { Budget } from '../../search/budget.core.ts';
import type { Context } from '../context/context.core.ts';
import { Device, DeviceKind, Pacing } from '../context/device.core.ts';
import type { Elimination } from './elimination.core.ts';
import { RegionSearch } from './regions.core.ts';
import { LEADING_SHARE } from './shares.ts';

/** The structure is not even looked for until the plain search has had this much: about 15 ms, and its tables of curves. */
const EFFORT_BEFORE_START: f64 = 1e7;
const BOXES_BEFORE_START: f64 = 256;
/** Where boxes are dear, it does not wait for so many. */
const MAX_EFFORT_BEFORE_START: f64 = 3e7;
/** While it trails, elimination's share grows with the time for which the plain search has failed: by 1 in about 75 ms. */
const EFFORT_PER_TRAILING_SHARE: f64 = 5e7;
const MIN_TRAILING_SHARE: f64 = 0.25;
const MAX_TRAILING_SHARE: f64 = 4;
/** What it takes to compile a term and its gradient. Elimination must earn that for all terms before it begins. */
const COMPILING_EFFORT: f64 = 3e5;

/** The device, once the task is known to be a sparse sum. */
export class Race {
  readonly search: RegionSearch;
  /** With several ranks, the steps are taken between slices, and on the root alone: see joint/team.ts. */
  isJoint: boolean = false;
  /** The boxes that it has met, and the lower bound of the last. */
  boxes: f64 = 0;
  boxLower: f64 = -Infinity;
  private readonly budget: Budget = new Budget(0, Infinity);
  private paidEffort: f64;

  constructor(
    private readonly context: Context,
    elimination: Elimination,
  ) {
    this.search = new RegionSearch(context, elimination);
    this.paidEffort = context.meter.effort;
    if (context.policy.pacesDevices) this.budget.charge(COMPILING_EFFORT * elimination.formulas);
  }

  get hasCredit(): boolean {
    return this.budget.allows(0);
  }

  /** Whether its bound is better than that of a box of the plain search. */
  isAheadOf(boxLower: f64): boolean {
    return this.context.policy.leastValue > boxLower || !this.context.policy.pacesDevices;
  }

  /** For the plain search's work up to a reading of its meter. */
  earn(effort: f64, reading: f64, boxLower: f64): void {
    const trailingShare = clamped(reading / EFFORT_PER_TRAILING_SHARE, MIN_TRAILING_SHARE, MAX_TRAILING_SHARE);
    this.budget.earn(effort * (this.isAheadOf(boxLower) ? LEADING_SHARE : trailingShare));
  }

  apply(candidate: Candidate): boolean {
    const context = this.context;
    this.boxes++;
    this.boxLower = candidate.lower;
    this.earn(context.meter.effort - this.paidEffort, context.meter.effort, candidate.lower);
    this.paidEffort = context.meter.effort;
    this.search.hasLeftFocus = false;
    while (!this.isJoint && context.finalResolution === 0 && this.hasCredit && this.step(candidate.box));
    if (this.search.hasLeftFocus) context.focus(candidate.box);
    return this.search.cover.restrict(candidate);
  }

  /** Takes steps on any region for about so much effort, and returns their effort. */
  work(effort: f64): f64 {
    const ledger = this.context.meter.ledger;
    const before = ledger.effort;
    while (ledger.effort - before < effort && this.step(this.context.domain.outer) && !this.isAwaitingAnswers);
    return ledger.effort - before;
  }

  private get isAwaitingAnswers(): boolean {
    return this.search.elimination.sweep.hasErrandsOut;
  }

  /** On credit, if it has any. Returns whether there was a step to take. */
  private step(box: Box): boolean {
    const meter = this.context.meter;
    const before = meter.ledger.effort;
    const plainBefore = meter.effort;
    const hasStepped = this.search.step(box);
    if (this.hasCredit) this.budget.charge(meter.ledger.effort - before);
    // Its own descents earn it nothing.
    this.paidEffort += meter.effort - plainBefore;
    return hasStepped;
  }
}

export class EliminationDevice extends Device {
  race: Race | null = null;
  /** Called with the number of the part when the race has begun. */
  onStart: Callback | null = null;
  part: i32 = 0;
  private boxes: f64 = 0;
  private hasLooked: boolean = false;

  override apply(candidate: Candidate): boolean {
    const context = this.context;
    const race = this.race;
    if (race !== null) return race.apply(candidate);
    if (this.hasLooked || context.finalResolution > 0) return true;
    // Without pacing it was asked for by name, and does not wait.
    const isDue = ++this.boxes > BOXES_BEFORE_START && context.meter.effort > EFFORT_BEFORE_START;
    if (isDue || !context.policy.pacesDevices) this.start();
    else if (context.meter.effort > MAX_EFFORT_BEFORE_START) {
      this.startEarly();
      // The objective may have a new kernel.
      context.focus(candidate.box);
    }
    return true;
  }

  /** For a rank that has met few boxes, or none. Null if the task is no sparse sum. */
  startEarly(): Race | null {
    if (this.hasLooked) return this.race;
    // The ranks that have met more have their tables of curves by now.
    if (this.context.policy.tabulatesCurves) this.context.host.tabulate.call(0);
    this.start();
    return this.race;
  }

  private start(): void {
    const context = this.context;
    const elimination = context.host.elimination.build<Elimination | null>();
    this.hasLooked = true;
    if (elimination === null) return;
    this.race = new Race(context, elimination);
    const onStart = this.onStart;
    if (onStart !== null) onStart.call(this.part);
  }
}

const devices: Map<Context, EliminationDevice> = new Map<Context, EliminationDevice>();

/** Null if the preset has no such device. */
export function eliminationDeviceOf(context: Context): EliminationDevice | null {
  return devices.has(context) ? (devices.get(context) as EliminationDevice) : null;
}

export const ELIMINATION: DeviceKind = new DeviceKind('elimination', Pacing.always, (context: Context): Device => {
  const device = new EliminationDevice(context);
  devices.set(context, device);
  return device;
});
