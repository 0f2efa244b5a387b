// Elimination as the rank sees it: the joint work of all parts that are sparse sums, and their record in a checkpoint.
//
//   record   its version; then for each part that has begun: the part, its least value, the length of what follows,
//            and its regions and tables (proved.ts)
import type { Core } from '../../../kernel/core/core.ts';
import { unlessStopped } from '../../../model/stopping.ts';
import { concatenate } from '../../../numerics/store/concatenate.ts';
import type { JointWork, Memo, Team } from '../../../search/joint-work.ts';
import type { Context } from '../../context/context.core.ts';
import type { EliminationDevice, eliminationDeviceOf, Race } from '../device.core.ts';
import { readRegions, readTables, writeRegions, writeTables } from './proved.ts';
import { LEADER, type Role, roleAt } from './team.ts';

/** A record of another version is passed over, since the boxes are enough for a true result. */
const RECORD_VERSION = 1;
const SECTION_HEAD = 3;

export class JointElimination implements JointWork {
  private team: Team | undefined;
  private readonly roles: Role[] = [];
  private readonly roleOfPart: Map<number, Role> = new Map();
  /** From a checkpoint, by part. Building the tables waits for the first work, which a stopped run never comes to. */
  private readonly stored: Map<number, Float64Array> = new Map();
  private reopensRegions = false;

  constructor(
    private readonly core: Core,
    private readonly contexts: readonly Context[],
    readonly lowerBound: () => number,
  ) {}

  get hasStep(): boolean {
    return this.roles.some((role) => role.hasStep) || (this.team !== undefined && this.stored.size > 0);
  }

  get holdsItems(): boolean {
    return this.roles.some((role) => role.holdsItems);
  }

  join(team: Team): void {
    const onStart = this.core.callback((part) => this.takeRole(part));
    this.team = team;
    for (const part of this.contexts.keys()) {
      const device = this.deviceOf(part);
      if (device) Object.assign(device, { onStart, part });
      if (device?.race) this.takeRole(part);
    }
  }

  /** A stop finds no box in hand here, and the tables recover from it by themselves. */
  step(): void {
    unlessStopped(() => {
      this.restore();
      for (const role of this.roles) if (role.hasStep) role.step();
    });
  }

  receive(memo: Memo, from: number): void {
    unlessStopped(() => {
      this.restore();
      if (!this.roleOfPart.has(memo.part)) this.start(memo.part);
      this.roleOfPart.get(memo.part)?.receive(memo, from);
    });
  }

  /** Undefined on a helper, and if no part has begun. */
  record(): Float64Array | undefined {
    if (this.team && this.team.rank !== LEADER) return undefined;
    const sections = this.contexts.flatMap(({ policy }, part) => {
      const stored = this.stored.get(part);
      const search = this.deviceOf(part)?.race?.search;
      const contents = stored ? [stored] : search ? [writeRegions(search.cover), writeTables(search)] : [];
      const length = contents.reduce((sum, { length }) => sum + length, 0);
      return length > 0 ? [[part, policy.leastValue, length], ...contents] : [];
    });
    return sections.length > 0 ? concatenate([[RECORD_VERSION], ...sections]) : undefined;
  }

  /** Before any work. Regions that were closed under a coarser tolerance are worth more rounds. */
  absorb(record: Float64Array, wasCoarser: boolean): void {
    if (record[0] !== RECORD_VERSION) return;
    this.reopensRegions = wasCoarser;
    for (let at = 1; at < record.length; ) {
      const [part, leastValue, length] = record.subarray(at, at + SECTION_HEAD);
      const { policy } = this.contexts[part];
      policy.leastValue = Math.max(policy.leastValue, leastValue);
      at += SECTION_HEAD + length;
      this.stored.set(part, record.subarray(at - length, at));
    }
  }

  /** Goes on from what was absorbed. Between boxes only. */
  restore(): void {
    if (this.stored.size === 0) return;
    for (const [part, numbers] of this.stored) {
      const search = this.start(part)?.search;
      this.stored.delete(part);
      if (!search) continue;
      const { cover } = search;
      readTables(search, readRegions(cover, numbers));
      for (let k = 0; this.reopensRegions && k < cover.length; k++) cover.regionAt(k).isClosed = false;
    }
  }

  private deviceOf(part: number): EliminationDevice | null {
    return this.core.call<typeof eliminationDeviceOf>('eliminationDeviceOf', this.contexts[part]);
  }

  private start(part: number): Race | null | undefined {
    return this.deviceOf(part)?.startEarly();
  }

  private takeRole(part: number): void {
    const race = this.deviceOf(part)?.race as Race;
    const role = roleAt({ core: this.core, context: this.contexts[part], race, team: this.team as Team, part });
    this.roles.push(role);
    this.roleOfPart.set(part, role);
  }
}
