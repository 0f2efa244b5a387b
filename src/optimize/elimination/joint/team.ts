// How the ranks share the elimination of one part. The root keeps the tables, and leads:
//
//   errand    to a helper: bound these tuples (errand.core.ts)
//   answer    their bounds
//   bulletin  to all: the regions, to cut their boxes to; and how much plain search is worth doing meanwhile
//   report    to the root: how the plain search fares, which a root that only manages could not know
import type { Core } from '../../../kernel/core/core.ts';
import type { Memo, Team } from '../../../search/joint-work.ts';
import type { Context } from '../../context/context.core.ts';
import type { Race } from '../device.core.ts';
import type { Parcel } from '../parcel.core.ts';
import { LEADING_SHARE } from '../shares.ts';
import type { Sweep } from '../sweep.core.ts';
import { readRegions, writeRegions } from './proved.ts';

export const LEADER = 0;
/** The root cannot write errands for more. */
const MAX_HELPERS = 31;
/** About a quarter of a millisecond. */
const STEP_EFFORT = 1e5;
/** Bulletins are about 10 ms apart; and further, if they would take more than a few percent of the root's time. */
const BULLETIN_GAP = { leastEffort: 5e6, effortPerRank: 3e4, effortPerNumber: 100 };
/** A helper reports whenever its plain search has grown by this factor. */
const REPORT_GROWTH = 1.1;
/** Boxes have run out, perhaps, if none was heard of while elimination's effort grew by this factor. */
const LAPSE_GROWTH = 4;
/** The numbers of a bulletin before its regions. */
const Bulletin = {
  isAhead: 0,
  plainEffort: 1,
  dropped: 2,
  leastValue: 3,
  tableBytes: 4,
  signature: 5,
  end: 6,
} as const;

/** A part's race, and its way to the same part on the other ranks. */
export interface Station {
  readonly core: Core;
  readonly context: Context;
  readonly race: Race;
  readonly team: Team;
  readonly part: number;
}

export interface Role {
  readonly hasStep: boolean;
  readonly holdsItems: boolean;
  step(): void;
  receive(memo: Memo, from: number): void;
}

export function roleAt(station: Station): Role {
  station.race.isJoint = true;
  return station.team.rank === LEADER ? new Leader(station) : new Helper(station);
}

const contentsOf = ({ numbers, at }: Parcel): Float64Array => (numbers as Float64Array).slice(0, at);

function fill(parcel: Parcel, numbers: Float64Array): void {
  parcel.at = 0;
  parcel.reserve(numbers.length);
  (parcel.numbers as Float64Array).set(numbers);
}

class Leader implements Role {
  private readonly sweep: Sweep;
  private isDone = false;
  /** As the last bulletin said. The helpers then wait for the next, so the root must go on until it sends that. */
  private isAhead = false;
  /** Its own effort for elimination: so far, at the last bulletin, and from where on the next is due. */
  private effort = 0;
  private effortAtBulletin = 0;
  private nextBulletin = 0;
  /** The furthest that a helper's plain search has come; and the root's boxes by then. */
  private reportedEffort = 0;
  private boxesAtReport = 0;
  private boxesAtBulletin = 0;
  private effortAtLastBox = 0;

  constructor(private readonly station: Station) {
    const { core, race, team, part } = station;
    const { sweep } = race.search.elimination;
    const { outbox } = sweep;
    const post = (helper: number): void => team.send(helper + 1, { kind: 'errand', part, numbers: contentsOf(outbox) });
    this.sweep = sweep;
    sweep.enlist(Math.min(team.rankCount - 1, MAX_HELPERS), core.callback(post));
  }

  get hasStep(): boolean {
    return !this.isDone && (this.isAhead || this.station.race.hasCredit);
  }

  get holdsItems(): boolean {
    return !this.isDone && this.station.race.hasCredit;
  }

  step(): void {
    const { race } = this.station;
    // A helper must know the tree's signature before its first errand.
    if (this.nextBulletin === 0) this.publish();
    this.effort += race.work(STEP_EFFORT);
    this.isDone = !race.search.cover.hasOpenRegion;
    if (this.isDone || this.effort >= this.nextBulletin) this.publish();
  }

  receive({ kind, numbers }: Memo, from: number): void {
    if (kind === 'answer') {
      fill(this.sweep.inbox, numbers);
      this.sweep.collect(from - 1, numbers.length);
      return;
    }
    const { race } = this.station;
    const [effort, boxLower] = numbers;
    race.boxLower = boxLower;
    this.effortAtLastBox = this.effort;
    if (effort <= this.reportedEffort) return;
    // A root that handles boxes earns by those.
    if (race.boxes === this.boxesAtReport && !this.isAhead) race.earn(effort - this.reportedEffort, effort, boxLower);
    this.reportedEffort = effort;
    this.boxesAtReport = race.boxes;
  }

  private publish(): void {
    const { context, race, team, part } = this.station;
    const { leastEffort, effortPerRank, effortPerNumber } = BULLETIN_GAP;
    if (race.boxes > this.boxesAtBulletin) this.effortAtLastBox = this.effort;
    const hasLapsed = this.effort > LAPSE_GROWTH * (this.effortAtLastBox + LEADING_SHARE * leastEffort);
    this.isAhead = !this.isDone && !hasLapsed && race.isAheadOf(race.boxLower);
    const numbers = Float64Array.from(
      [
        Number(this.isAhead),
        (this.effort - this.effortAtBulletin) / LEADING_SHARE,
        context.settled.droppedLowerBound,
        context.policy.leastValue,
        context.tableBytes,
        race.search.elimination.signature,
      ].concat(writeRegions(race.search.cover)),
    );
    for (let to = 1; to < team.rankCount; to++) team.send(to, { kind: 'bulletin', part, numbers });
    const sendingEffort = team.rankCount * (effortPerRank + effortPerNumber * numbers.length);
    this.boxesAtBulletin = race.boxes;
    this.effortAtBulletin = this.effort;
    this.nextBulletin = this.effort + Math.max(leastEffort, sendingEffort);
  }
}

class Helper implements Role {
  private readonly sweep: Sweep;
  private readonly errands: Float64Array[] = [];
  private hasSameTerms = false;
  /** The reading of the plain search's meter at which its boxes wait, and that at which it reports. */
  private allowedEffort = Infinity;
  private nextReport = 0;

  constructor(private readonly station: Station) {
    this.sweep = station.race.search.elimination.sweep;
  }

  get hasStep(): boolean {
    return this.errands.length > 0 || this.isReportDue;
  }

  get holdsItems(): boolean {
    return this.errands.length > 0 || this.station.context.meter.effort >= this.allowedEffort;
  }

  private get isReportDue(): boolean {
    return this.station.context.meter.effort > this.nextReport && this.station.race.boxes > 0;
  }

  step(): void {
    const { context, race, team, part } = this.station;
    const { sweep } = this;
    if (this.isReportDue) {
      const { effort } = context.meter;
      this.nextReport = REPORT_GROWTH * effort;
      team.send(LEADER, { kind: 'report', part, numbers: Float64Array.of(effort, race.boxLower) });
    }
    const errand = this.errands.shift();
    if (!errand) return;
    fill(sweep.inbox, errand);
    sweep.serve(errand.length);
    team.send(LEADER, { kind: 'answer', part, numbers: contentsOf(sweep.outbox) });
  }

  receive({ kind, numbers }: Memo): void {
    if (kind === 'bulletin') this.heed(numbers);
    // The root does an errand itself that is not answered.
    else if (this.hasSameTerms) this.errands.push(numbers);
  }

  private heed(bulletin: Float64Array): void {
    const { context, race } = this.station;
    const { policy, meter, settled } = context;
    // What the regions leave out may only have been within the tolerance. A snapshot can have this rank's boxes from
    // after the bulletin, and the root's findings from before it; so this rank must record that too.
    settled.dropAbove(bulletin[Bulletin.dropped]);
    readRegions(race.search.cover, bulletin.subarray(Bulletin.end));
    policy.leastValue = Math.max(policy.leastValue, bulletin[Bulletin.leastValue]);
    context.tableBytes = bulletin[Bulletin.tableBytes];
    this.hasSameTerms = bulletin[Bulletin.signature] === race.search.elimination.signature;
    this.allowedEffort = bulletin[Bulletin.isAhead]
      ? Math.min(this.allowedEffort, meter.effort) + bulletin[Bulletin.plainEffort]
      : Infinity;
  }
}
