/**
 * A consistent cut through a running search, for snapshots and for progress. No rank waits for it.
 *
 * Markers on every channel would take p² messages, so the items carry the marker instead (the colouring of Lai and
 * Yang, with Mattern's counting). A rank reports its state when it first hears of a survey: from the tree, or from
 * items sent after it, and then before it accepts them. Items sent before the survey and received after it were in
 * transit, and are reported by their receiver. The cut is complete when every rank has reported, and every message
 * of items that was counted as sent is accounted for.
 */
import type { Counters, Search } from '../search/search.ts';
import type { MessageOf } from './messages.ts';
import type { Post } from './post.ts';
import { type Census, type RankState, type Snapshot, sumOfCounters } from './reports.ts';
import { ROOT } from './tree.ts';

/** Surveys are numbered upwards. The odd ones are snapshots, so that the number on a `tag_box` says all. */
function isSnapshot(survey: number): boolean {
  return survey % 2 === 1;
}

/** A rank, as a survey sees it. */
interface Holder {
  readonly search: Search;
  readonly slices: number;
}

/** Every rank's part. */
export class SurveyMember {
  /** The last survey that this rank joined. */
  survey: number = 0;
  private balance: number = 0;

  constructor(
    private readonly post: Post,
    private readonly holder: Holder,
  ) {}

  summoned(survey: number): void {
    this.post.sendDown({ tag: 'tag_survey', survey });
    this.join(survey);
  }

  sentItems(): void {
    this.balance++;
  }

  /** To be called before the search accepts them. */
  receivedItems({ rows, survey }: MessageOf<'tag_box'>): void {
    this.join(survey);
    this.balance--;
    if (survey === this.survey) return;
    const lowerBound = lowerBoundOfRows(rows, this.holder.search.rowLength);
    this.report({ lowerBound, balance: -1, ...(isSnapshot(this.survey) && { items: rows.slice() }) });
  }

  private join(survey: number): void {
    if (survey <= this.survey) return;
    this.survey = survey;
    const { holder, balance } = this;
    const { search } = holder;
    const contents = isSnapshot(survey) && { items: search.items(), findings: search.findings() };
    this.report({ ...stateOf(holder), balance, ...contents });
  }

  private report(state: RankState): void {
    this.post.send(ROOT, { tag: 'tag_state', state });
  }
}

export interface SurveyListeners {
  readonly onSnapshot?: (snapshot: Snapshot) => void;
  readonly onProgress?: (census: Census) => void;
}

/** The root's part. It runs one survey at a time. */
export class Surveyor {
  wantsSnapshot: boolean = false;
  wantsProgress: boolean = false;
  survey: number = 0;
  /** What the last survey for progress found. */
  census: Census | undefined;
  private ranksToHear: number = 0;
  private balance: number = 0;
  private ranks: RankState[] = [];
  private inTransit: RankState[] = [];

  constructor(
    private readonly post: Post,
    private readonly listeners: SurveyListeners,
    private readonly earlierWork: Counters,
  ) {}

  get isBusy(): boolean {
    return this.isUnderWay || this.wantsSnapshot;
  }

  private get isUnderWay(): boolean {
    return this.ranksToHear > 0 || this.balance !== 0;
  }

  startIfWanted(): void {
    if (this.isUnderWay || !(this.wantsSnapshot || this.wantsProgress)) return;
    this.survey += isSnapshot(this.survey + 1) === this.wantsSnapshot ? 1 : 2;
    if (this.wantsSnapshot) this.wantsSnapshot = false;
    else this.wantsProgress = false;
    this.ranksToHear = this.post.rankCount;
    this.post.send(ROOT, { tag: 'tag_survey', survey: this.survey });
  }

  collect({ from, state }: MessageOf<'tag_state'>): void {
    this.balance += state.balance;
    if (state.holder) {
      this.ranks[from] = state;
      this.ranksToHear--;
    } else this.inTransit.push(state);
    if (this.isUnderWay) return;

    const states = [...this.ranks, ...this.inTransit];
    this.ranks = [];
    this.inTransit = [];
    if (isSnapshot(this.survey)) this.listeners.onSnapshot?.(snapshotOf(states, this.earlierWork));
    else {
      this.census = censusOf(states, this.earlierWork.boxes);
      this.listeners.onProgress?.(this.census);
    }
  }
}

export function stateOf({ search, slices }: Holder): RankState {
  const counters = sumOfCounters([search.counters]);
  const joint = search.joint && { jointBound: search.joint.lowerBound() };
  const holder = { length: search.length, upperBound: search.incumbent[0], ...joint, counters, slices };
  return { lowerBound: search.lowerBound(), balance: 0, holder };
}

export function lowerBoundOfRows(rows: Float64Array, rowLength: number): number {
  let lowerBound = Infinity;
  for (let at = 0; at < rows.length; at += rowLength) lowerBound = Math.min(lowerBound, rows[at]);
  return lowerBound;
}

function snapshotOf(states: readonly RankState[], earlierWork: Counters): Snapshot {
  return {
    items: states.flatMap(({ items }) => (items?.length ? [items] : [])),
    findings: states.flatMap(({ findings }) => findings ?? []),
    counters: sumOfCounters([earlierWork, ...states.flatMap(({ holder }) => holder?.counters ?? [])]),
  };
}

export function censusOf(states: readonly RankState[], earlierBoxes: number): Census {
  const holders = states.flatMap(({ holder }) => holder ?? []);
  const upperBound = holders.reduce((least, holder) => Math.min(least, holder.upperBound), Infinity);
  const ofItems = states.reduce((least, state) => Math.min(least, state.lowerBound), Infinity);
  const lowerBound = holders.reduce((most, { jointBound = -Infinity }) => Math.max(most, jointBound), ofItems);
  return {
    lowerBound: Math.min(lowerBound, upperBound),
    upperBound,
    boxes: holders.reduce((sum, holder) => sum + holder.counters.boxes, earlierBoxes),
    slices: holders.reduce((sum, holder) => sum + holder.slices, 0),
    busyRanks: holders.filter((holder) => holder.length > 0).length,
    lengths: holders.map((holder) => holder.length),
  };
}
