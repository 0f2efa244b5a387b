// Interval branch and bound on one task (Tapamo Kahou 2.4, Algorithm 1).
import { lesser, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { RandomStream } from '../../numerics/arithmetic/random.ts';
import { Candidate, UNEXAMINED } from '../../numerics/boxes/candidate.core.ts';
import { BoxList } from '../../numerics/store/box-list.core.ts';
import { Pick } from '../../numerics/store/heap.core.ts';
import type { Row } from '../../numerics/store/row.core.ts';
import { CUT_OFF, NATURAL } from '../bounds/natural.core.ts';
import { FollowUp } from '../branching/follow-up.core.ts';
import type { Selection, SelectionKind } from '../branching/selection.core.ts';
import type { SplitRule } from '../branching/split-rules.core.ts';
import { NO_DIRECTION, Splitter } from '../branching/splitter.core.ts';
import { FeasibleSearch } from '../constraints/feasible-search.core.ts';
import { CONSTRAINT_PROPAGATION, SHAVING } from '../constraints/propagation.core.ts';
import type { Context } from '../context/context.core.ts';
import type { DeviceKind } from '../context/device.core.ts';
import { FAR_BOUNDS } from '../devices/far-bounds.core.ts';
import { envelopesOf, relaxationDevices } from '../envelopes/devices.core.ts';
import { integerDevices } from '../integers/devices.core.ts';
import { LAGRANGIAN } from '../lagrangian/device.core.ts';
import { QuasiNewton } from '../local/quasi-newton.core.ts';
import { Examiner } from './examiner.core.ts';
import { Isolation } from './isolation.core.ts';

/** Tables take some milliseconds to build, and many problems are solved sooner. */
const BOXES_BEFORE_TABLES: f64 = 100;
/** A search that is still running may be covering a surface of minimizers, which a change of variables would spare it. */
const BOXES_BEFORE_QUANTITIES: f64 = 4000;
/** A purge takes linear time, so it waits until this share of the list, and a few more boxes, have been taken. */
const PURGE_SHARE: f64 = 1 / 8;
const BOXES_BEFORE_PURGE: f64 = 8;
/** Dives start after this many boxes, each next one this much later, and last for a share of the boxes so far. */
const FIRST_DIVE_BOXES: f64 = 16384;
const DIVE_SPACING: f64 = 4;
const DIVE_SHARE: f64 = 1 / 16;
/** A rank among many may never count that far. It starts from here, up to a spacing later, so that ranks dive in turn. */
const FIRST_SHARED_DIVE_BOXES: f64 = 256;
const DIVE_STREAM: i32 = 2;
/** The scalar arithmetic is slow, so corners are tried only while few boxes have been settled. */
const MAX_CORNERED_BOXES: i32 = 64;

export class BranchAndBound {
  private readonly selection: Selection;
  private readonly examiner: Examiner;
  private readonly followUp: FollowUp;
  private readonly splitter: Splitter;
  private isolation: Isolation | null = null;
  /** The box that was taken last, and whether it is still being worked on. */
  private readonly current: Candidate;
  private isInHand: boolean = false;
  private readonly scratch: Candidate;
  private readonly corner: Vector;
  private boxes: f64 = 0;
  private boxesAtPurge: f64 = 0;
  private cutoffAtPurge: f64 = Infinity;
  private nextDive: f64 = FIRST_DIVE_BOXES;
  private diveEnd: f64 = 0;
  private readonly firstSharedDive: f64;

  /** The policy must be filled. The preset's devices follow, and then `addLastDevices`. */
  constructor(
    readonly context: Context,
    selection: SelectionKind,
    rule: SplitRule,
    form: DeviceKind,
  ) {
    const n = context.domain.n;
    this.selection = selection.build(context);
    this.examiner = new Examiner(context);
    this.followUp = new FollowUp(context, rule.cutsAtGaps);
    this.splitter = new Splitter(context, rule);
    this.current = new Candidate(n);
    this.scratch = new Candidate(n);
    this.corner = new StaticArray<f64>(n);
    const phase = new RandomStream(context.policy.seed, DIVE_STREAM).next();
    this.firstSharedDive = Math.floor(FIRST_SHARED_DIVE_BOXES * DIVE_SPACING ** phase);
    context.queue.order = this.selection;
    if (context.constraints !== null) {
      this.addDevice(CONSTRAINT_PROPAGATION);
      this.addDevice(SHAVING);
    }
    this.addDevice(CUT_OFF);
    if (form !== NATURAL) this.addDevice(form);
  }

  addDevice(kind: DeviceKind): void {
    this.examiner.addDevice(kind);
    const isPursued = kind.isolatesMinimizers && this.context.policy.pursuesIsolation;
    if (isPursued && this.isolation === null) this.isolation = new Isolation(this.context);
  }

  addLastDevices(): void {
    const hasLagrangian = this.context.policy.rewritesFormula;
    const hasIntegers = this.context.domain.hasIntegers;
    // It closes a continuous convex problem at once. With integers, linear programs are mostly the cheaper way.
    if (hasLagrangian && !hasIntegers) this.addDevice(LAGRANGIAN);
    this.addRelaxation();
    if (hasLagrangian && hasIntegers) this.addDevice(LAGRANGIAN);
    const devices = integerDevices(this.context);
    for (let k = 0; k < devices.length; k++) this.addDevice(devices[k]);
  }

  private addRelaxation(): void {
    const domain = this.context.domain;
    const isCoupled = domain.n > 1 || this.context.constraints !== null;
    if (this.context.policy.rewritesFormula && isCoupled && !domain.outer.isBounded()) this.addDevice(FAR_BOUNDS);
    const devices = relaxationDevices(this.context);
    for (let k = 0; k < devices.length; k++) this.addDevice(devices[k]);
  }

  seed(): void {
    this.context.policy.isSeeded = true;
    this.current.box.copyFrom(this.context.domain.outer);
    this.context.queue.push(this.current);
  }

  /** A box from another rank, or from a checkpoint. Either shows that the run is a long one. */
  accept(row: Row): void {
    this.context.evaluator.expectLongRun();
    if (this.boxes === 0) this.nextDive = this.firstSharedDive;
    this.context.spawn(row.readInto(this.scratch));
  }

  /** Looks for a good point near a guess. */
  descendFrom(start: Vector): void {
    if (this.context.constraints !== null) new FeasibleSearch(this.context).run(start);
    else new QuasiNewton(this.context).run(start);
  }

  /** Takes the next box, and returns whether it was worth any work. When memory is short, the queue must not grow. */
  step(isMemoryShort: boolean): boolean {
    const context = this.context;
    const queue = context.queue;
    const cutoff = context.cutoff();
    queue.isDepthFirst = this.selection.isDepthFirst() || isMemoryShort || this.isDiving();
    const box = queue.pop(this.current);
    box.raiseLower(context.stopping.provedLower);
    if (box.lower > cutoff) {
      context.noteCutOff(box.box);
      return false;
    }
    this.isInHand = true;
    this.boxes++;
    context.meter.charge(queue.effortPerBox());
    context.stopping.countBox();
    if (this.boxes <= BOXES_BEFORE_TABLES && context.policy.tabulatesCurves) this.tabulateIfDue();
    if (this.boxes === BOXES_BEFORE_QUANTITIES && context.policy.rewritesFormula)
      context.stopping.provedLower = Math.max(context.stopping.provedLower, context.host.boundByQuantities.call(0));
    const envelopes = envelopesOf(context);
    if (envelopes !== null) envelopes.resume(box.box, box.lower);
    if (box.directions === UNEXAMINED) this.admit(box);
    else if (!this.settleIfDone(box)) this.branch(box);
    this.isInHand = false;
    if (this.boxes - this.boxesAtPurge > PURGE_SHARE * queue.length + BOXES_BEFORE_PURGE) this.purge();
    return true;
  }

  /** After `Stopped` was thrown through a step: puts its box back. Any of its pieces that wait are then held twice. */
  recover(): void {
    if (this.isInHand) this.context.queue.push(this.scratch.inherit(this.current));
    this.isInHand = false;
    this.context.evaluator.forgetSlots();
  }

  /** Removes the waiting boxes that the cut-off rules out, if it has fallen. */
  purge(): void {
    const context = this.context;
    const cutoff = context.cutoff();
    const removed = context.queue.removed;
    if (cutoff < this.cutoffAtPurge) context.queue.purge(cutoff);
    for (let k = 0; k < removed.length; k++) context.noteCutOff(removed.at(k).readInto(this.scratch).box);
    removed.clear();
    this.boxesAtPurge = this.boxes;
    this.cutoffAtPurge = cutoff;
  }

  /** Queues the settled boxes again that are not within the tolerance: they were settled under a coarser one. */
  reopen(): void {
    const context = this.context;
    const rows = context.settled.boxes.rows;
    const threshold = context.stopping.threshold();
    context.settled.boxes.purge(context.incumbent.value);
    let kept = 0;
    for (let k = 0; k < rows.length; k++) {
      const row = rows.at(k);
      if (row.lower >= threshold) rows.put(kept++, row);
      else {
        context.queue.push(this.scratch.inherit(row.readInto(this.scratch)));
        rows.store.free(row);
      }
    }
    rows.length = kept;
  }

  /** Splits the waiting boxes towards a relative width, evenly, for at most `maxBoxes` steps, and settles them all. */
  refine(resolution: f64, maxBoxes: i32): void {
    const context = this.context;
    const generation = new BoxList(context.domain.n);
    context.finalResolution = resolution;
    for (let left = maxBoxes; context.queue.length > 0 && context.queue.length <= left; generation.rows.clear()) {
      this.emptyQueueInto(generation);
      left -= generation.length;
      for (let k = 0; k < generation.length; k++) {
        const box = generation.rows.at(k).readInto(this.current);
        if (box.directions === UNEXAMINED) this.admit(box);
        else this.branch(box);
      }
    }
    this.emptyQueueInto(context.settled.boxes);
  }

  emptyQueueInto(list: BoxList): void {
    const queue = this.context.queue;
    queue.take(queue.length, Pick.worst);
    for (let k = 0; k < queue.removed.length; k++) list.add(queue.removed.at(k).readInto(this.scratch));
    queue.removed.clear();
  }

  private branch(parent: Candidate): void {
    const splitter = this.splitter;
    for (let k = 0, count = splitter.split(parent); k < count; k++) this.admit(splitter.piece(k));
  }

  /** Examines a new box. If it survives, it is settled, or waits: for another round, or to be split as planned. */
  private admit(box: Candidate): void {
    const context = this.context;
    context.gap.clear();
    if (!this.examiner.examine(box) || this.settleIfDone(box)) return;
    const envelopes = envelopesOf(context);
    if (envelopes !== null) envelopes.suspend(box.box);
    if (this.followUp.apply(box)) return;
    const isWithinTolerance = context.isWithinTolerance(box.lower);
    box.directions = this.splitter.plan(box, this.resolutionFor(isWithinTolerance));
    if (box.directions !== NO_DIRECTION) {
      context.queue.push(box);
      return;
    }
    if (!isWithinTolerance && !this.survivesLastResorts(box)) return;
    if (!context.isWithinTolerance(box.lower)) context.stopping.noteUnsplittable(box.lower);
    context.settled.boxes.add(box);
  }

  /** The relative width below which a side is not split. */
  private resolutionFor(isWithinTolerance: boolean): f64 {
    const context = this.context;
    const isolation = this.isolation;
    if (context.finalResolution > 0) return context.finalResolution;
    if (!isWithinTolerance) return 0;
    return isolation === null ? context.resolution : lesser(context.resolution, isolation.resolution);
  }

  /** Sets a box aside if its bound is good enough, and it is small enough or only the value is asked for. */
  private settleIfDone(box: Candidate): boolean {
    const context = this.context;
    const settled = context.settled;
    if (!context.isWithinTolerance(box.lower)) return false;
    if (!context.policy.findsAll) {
      // One box without a bound is kept, to say where.
      if (box.lower === -Infinity && settled.boxes.length === 0) settled.boxes.add(box);
      settled.dropAbove(box.lower);
      return true;
    }
    const width = context.domain.largestRelativeWidth(box.box);
    if (width > context.resolution) return false;
    const isolation = this.isolation;
    const mayPursue = context.finalResolution === 0 && !context.stopping.hasCoarsened;
    if (mayPursue && isolation !== null && isolation.isWorthPursuing(width)) return false;
    context.stopping.noteSolution(width);
    settled.boxes.add(box);
    return true;
  }

  /** Without a finite lower bound, as where poles meet, the search would learn little before it has the tables. */
  private tabulateIfDue(): void {
    const policy = this.context.policy;
    const isUrgent = this.boxes === 1 && policy.leastValue === -Infinity;
    if (isUrgent || this.boxes === BOXES_BEFORE_TABLES) this.context.host.tabulate.call(0);
  }

  /** Before a box that doubles cannot split makes the result imprecise. False if it is discarded, or waits again. */
  private survivesLastResorts(candidate: Candidate): boolean {
    const context = this.context;
    const box = candidate.box;
    // Its bound is that of the larger box that the tests began with.
    if (!box.equals(context.evaluator.box)) {
      candidate.directions = UNEXAMINED;
      context.queue.push(candidate);
      return false;
    }
    // Around a pole the enclosure is the whole line, yet no value there may be small.
    if (!context.evaluator.propagateCutoff(context.cutoff(), box)) {
      context.noteCutOff(box);
      return false;
    }
    if (context.settled.boxes.length > MAX_CORNERED_BOXES) return true;
    // The centre of such a box is one corner. The objective may be defined only at another.
    for (let i = 0; i < box.n; i++) this.corner[i] = box.lo(i);
    context.incumbent.considerTightly(this.corner);
    for (let i = 0; i < box.n; i++) this.corner[i] = box.hi(i);
    context.incumbent.considerTightly(this.corner);
    return true;
  }

  /**
   * Now and then the search follows one box all the way down. If splitting cannot close the gap, as along a pole or a
   * jump, it so meets a box that shows this; in breadth it would never get that deep.
   */
  private isDiving(): boolean {
    if (this.boxes === this.diveEnd) this.context.queue.surface();
    if (this.boxes === this.nextDive) {
      this.diveEnd = Math.floor(this.boxes * (1 + DIVE_SHARE));
      this.nextDive *= DIVE_SPACING;
    }
    return this.boxes < this.diveEnd;
  }
}
