import type { Freight } from '../../numerics/store/freight.core.ts';
import { bytesPerBox } from '../../numerics/store/row-layout.ts';
import type { Ledger } from '../../search/ledger.core.ts';
import type { BranchAndBound } from './branch-and-bound.core.ts';

/** Parts take turns, so that a run that is stopped early has a point in each. */
const BOXES_PER_TURN: i32 = 64;
/** The rest of the memory is left for the depth-first stack and the settled boxes. */
const QUEUE_SHARE: f64 = 0.7;

/** The independent parts of a problem, which share one rank's time and memory. This is where a slice of work enters. */
export class Rota {
  /** The place of the part whose turn it is. */
  turn: i32 = 0;
  private readonly parts: BranchAndBound[] = [];
  private boxesThisTurn: i32 = 0;
  /** The parts' values of f̃ when `hasNewIncumbent` was last asked. */
  private readonly toldValues: f64[] = [];
  private waitingBytes: f64 = 0;
  private settledBytes: f64 = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly memoryBytes: f64,
  ) {}

  addPart(part: BranchAndBound): void {
    this.parts.push(part);
    this.toldValues.push(NaN);
  }

  get length(): i32 {
    let length = 0;
    for (let k = 0; k < this.parts.length; k++) length += this.parts[k].context.queue.length;
    return length;
  }

  /** Whether the settled boxes had outgrown their share at the last turn, so that the search must end. */
  get isOverfull(): boolean {
    return this.settledBytes > (1 - QUEUE_SHARE) * this.memoryBytes;
  }

  hasNewIncumbent(): boolean {
    let isNew = false;
    for (let k = 0; k < this.parts.length; k++) {
      const value = this.parts[k].context.incumbent.value;
      if (value !== this.toldValues[k]) isNew = true;
      this.toldValues[k] = value;
    }
    return isNew;
  }

  /** Of the part whose turn it then is. */
  nextLowerBound(): f64 {
    return this.findTurn() ? this.parts[this.turn].context.queue.nextLowerBound() : Infinity;
  }

  /** Takes up to `maxBoxes` boxes that are worth any work, and returns their number. */
  work(maxBoxes: f64): f64 {
    let taken: f64 = 0;
    while (taken < maxBoxes && this.findTurn()) {
      this.weigh();
      if (this.isOverfull) break;
      const part = this.parts[this.turn];
      const isMemoryShort = this.waitingBytes > QUEUE_SHARE * this.memoryBytes;
      for (
        ;
        taken < maxBoxes && this.boxesThisTurn < BOXES_PER_TURN && part.context.queue.length > 0;
        this.boxesThisTurn++
      ) {
        if (!part.step(isMemoryShort)) continue;
        taken++;
        this.ledger.boxes++;
      }
    }
    return taken;
  }

  /** Queues the first so many items of the hold, whose labels are the places of their parts. */
  unload(freight: Freight, count: i32): void {
    for (let k = 0; k < count; k++) this.parts[freight.labelAt(k)].accept(freight.rowAt(k));
  }

  /** False if no part has a box. */
  private findTurn(): boolean {
    for (let tried = 0; tried <= this.parts.length; tried++) {
      if (this.boxesThisTurn < BOXES_PER_TURN && this.parts[this.turn].context.queue.length > 0) return true;
      this.turn = this.turn + 1 === this.parts.length ? 0 : this.turn + 1;
      this.boxesThisTurn = 0;
    }
    return false;
  }

  private weigh(): void {
    this.waitingBytes = 0;
    this.settledBytes = 0;
    for (let k = 0; k < this.parts.length; k++) {
      const context = this.parts[k].context;
      this.waitingBytes += context.queue.length * bytesPerBox(context.domain.n) + context.tableBytes;
      this.settledBytes += context.settled.boxes.length * bytesPerBox(context.domain.n);
    }
  }
}
