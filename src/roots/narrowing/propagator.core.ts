// Narrowing a box without derivatives, so also across kinks and poles, and on boxes too wide for any operator.
import { Regularity } from '../../interval/regularity.ts';
import type { Callback } from '../../kernel/core/callback.core.ts';
import type { Indices } from '../../numerics/arithmetic/pairs.core.ts';
import { Box } from '../../numerics/boxes/box.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { Pass } from '../../search/pass.core.ts';
import type { Resolution } from '../system/resolution.core.ts';
import type { System } from '../system/system.core.ts';
import { NarrowingTest } from './test.core.ts';

const EVERY_SIDE: i32 = -1;
const MAX_SWEEPS: i32 = 50;
/** Of copying a side or comparing it, in units of one interval operation. */
export const SIDE_EFFORT: f64 = 0.5;
/** To compile the groups of a large system takes about this long. Many systems are solved sooner. */
const EFFORT_BEFORE_GROUPS: f64 = 2e7;

/** Some constraints that are swept together. */
export class RowGroup {
  isWaiting: boolean = false;
  nextWaiting: RowGroup | null = null;

  /** The backward pass has the constraints' ranges as its targets. */
  constructor(
    private readonly forward: Pass,
    private readonly backward: Pass,
    readonly variables: Indices,
  ) {}

  /** Narrows the kernel's box, and leaves its slots enclosing the nodes at the solutions. False if there are none. */
  sweep(meter: Meter): boolean {
    meter.ledger.f++;
    if (this.forward.run(meter) === Regularity.nowhereDefined) return false;
    meter.ledger.contractions++;
    return this.backward.run(meter) !== Regularity.nowhereDefined;
  }
}

/** The groups that wait for a sweep, first in first out. A group waits again when one of its variables has shrunk. */
export class Agenda {
  readonly groups: RowGroup[] = [];
  private readonly users: RowGroup[][] = [];
  private first: RowGroup | null = null;
  private last: RowGroup | null = null;

  constructor(n: i32) {
    for (let i = 0; i < n; i++) this.users.push([]);
  }

  addGroup(group: RowGroup): void {
    this.groups.push(group);
    for (let k = 0; k < group.variables.length; k++) this.users[group.variables[k]].push(group);
  }

  wake(side: i32): void {
    const groups = side === EVERY_SIDE ? this.groups : this.users[side];
    for (let k = 0; k < groups.length; k++) {
      const group = groups[k];
      const last = this.last;
      if (group.isWaiting) continue;
      group.isWaiting = true;
      group.nextWaiting = null;
      if (last === null) this.first = group;
      else last.nextWaiting = group;
      this.last = group;
    }
  }

  take(): RowGroup | null {
    const group = this.first;
    if (group === null) return null;
    group.isWaiting = false;
    this.first = group.nextWaiting;
    if (this.first === null) this.last = null;
    return group;
  }

  clear(): void {
    while (this.first !== null) this.take();
  }
}

/** Forward and backward sweeps while they pay. In a large sparse system they visit only the rows near a change. */
export class Propagator extends NarrowingTest {
  private agenda: Agenda;
  private readonly before: Box;

  /** `divide` builds an agenda of small groups, or null if the rows are too closely tied for that. */
  constructor(
    private readonly system: System,
    private readonly resolution: Resolution,
    readonly allRows: RowGroup,
    private readonly divide: Callback,
  ) {
    super('propagation', 0);
    const agenda = new Agenda(system.domain.n);
    agenda.addGroup(allRows);
    this.agenda = agenda;
    this.before = new Box(system.domain.n);
  }

  override narrow(box: Box): boolean {
    return this.propagate(box, EVERY_SIDE, MAX_SWEEPS);
  }

  /** Starts from the rows that hold one side. False if the box holds no solution. */
  propagate(box: Box, side: i32, maxSweeps: i32): boolean {
    const meter = this.system.meter;
    const current = this.system.box;
    const before = this.before;
    const agenda = this.currentAgenda();
    agenda.clear();
    agenda.wake(side);
    current.copyFrom(box);
    before.copyFrom(box);
    meter.charge(3 * SIDE_EFFORT * box.n);
    for (let left = maxSweeps * agenda.groups.length; left > 0; left--) {
      const group = agenda.take();
      if (group === null) break;
      if (!group.sweep(meter)) return false;
      const variables = group.variables;
      for (let k = 0; k < variables.length; k++) {
        const i = variables[k];
        if (!this.resolution.hasSideShrunk(before, current, i)) continue;
        before.setSide(i, current.side(i));
        agenda.wake(i);
      }
    }
    return box.intersect(current);
  }

  private currentAgenda(): Agenda {
    const divided = this.system.meter.effort > EFFORT_BEFORE_GROUPS ? this.divide.built<Agenda | null>() : null;
    if (divided !== null) this.agenda = divided;
    return this.agenda;
  }
}
