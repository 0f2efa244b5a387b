import { seededRandom } from '../numerics/random.ts';
import { type Choice, type Counters, newCounters, type Search } from '../search/search.ts';
import { BoundSharing, downTree, type Route } from './bounds.ts';
import { Allowance, BoxLimit } from './budget.ts';
import { Gathering } from './gathering.ts';
import { type Message, mayBeAwaited } from './messages.ts';
import { Post } from './post.ts';
import type { Recorder } from './recorder.ts';
import type { Census, RankState, RankTotals, Snapshot, Summary } from './reports.ts';
import type { Host, Note, Scheme, SchemeMaker } from './scheme.ts';
import { censusOf, type SurveyListeners, SurveyMember, Surveyor } from './survey.ts';
import { Termination } from './termination.ts';

/** Of the tree that bounds go down, unless the scheme has a route of its own. */
const BOUND_ARITY = 2;

export interface RankSetup extends SurveyListeners {
  readonly rank: number;
  readonly rankCount: number;
  readonly search: Search;
  readonly scheme: SchemeMaker;
  readonly seed: number;
  /** Must keep the order of the messages to each rank. Only the `rows` of a `tag_box` may be moved, not copied. */
  readonly send: (to: number, message: Message) => void;
  /** Seconds since the run began. It serves the statistics, and no decision. */
  readonly clock: () => number;
  /** The limit on the boxes of all ranks together, in this run. */
  readonly maxBoxes?: number;
  /** This rank's share of the memory, as its search was told it. */
  readonly memoryBytes?: number;
  readonly recorder?: Recorder;
  /** On the root: the state to start from. */
  readonly resume?: Snapshot;
  /** On the root: whether a stopped run gives `onSnapshot` its last state, before it abandons its items. */
  readonly snapshotAtStop?: boolean;
}

/**
 * One rank of a run: a search, a scheme, and the protocol beneath every scheme. It is passive. A transport drives it:
 *
 *     while (!rank.isFinished) {
 *       for (const message of arrived()) rank.receive(message);
 *       if (rank.isIdle) sleepUntilAMessageArrives();
 *       else rank.work(slice);
 *     }
 */
export class Rank {
  /** On the root, once it is finished. */
  summary: Summary | undefined;
  isFinished: boolean = false;
  readonly search: Search;
  /** The messages received that some rank may have been waiting on. A transport paces its looks at the mail by them. */
  urgentMessages: number = 0;
  /** How often the search has got on: by working, or by ruling out items as they came. */
  slices: number = 0;
  /** A simulator sees all ranks at once. If it sets this, progress costs no message, and so cannot change the run. */
  overview: (() => RankState[]) | undefined;

  private readonly post: Post;
  private readonly termination: Termination;
  private readonly bounds: BoundSharing;
  private readonly surveyMember: SurveyMember;
  private readonly surveyor: Surveyor;
  private readonly allowance: Allowance | undefined;
  private readonly boxLimit: BoxLimit;
  private readonly earlierWork: Counters;
  private readonly stats: RankTotals = { boxes: 0, busySeconds: 0, messages: 0, messageSeconds: 0 };
  private scheme: Scheme | undefined;
  private route: Route = () => [];
  private gathering: Gathering | undefined;
  /** What arrived before `open`. */
  private early: Message[] | undefined = [];
  private hasNews: boolean = true;
  private actsAgain: boolean = false;
  private isStopped: boolean = false;
  private owesLastSnapshot: boolean;

  constructor(private readonly setup: RankSetup) {
    const { search, resume, maxBoxes = Infinity } = setup;
    const post = new Post(setup.rank, setup.send);
    this.search = search;
    this.post = post;
    this.earlierWork = resume?.counters ?? newCounters();
    this.termination = new Termination(post);
    this.bounds = new BoundSharing(post, search);
    this.surveyMember = new SurveyMember(post, this);
    this.surveyor = new Surveyor(post, setup, this.earlierWork);
    this.allowance = maxBoxes < Infinity ? new Allowance(post) : undefined;
    this.boxLimit = new BoxLimit(post, maxBoxes);
    this.owesLastSnapshot = setup.snapshotAtStop === true;
    if (!post.isRoot) return;
    if (!resume) search.seed();
    for (const findings of resume?.findings ?? []) search.absorb(findings);
    for (const rows of resume?.items ?? []) search.accept(rows);
  }

  /** Whether there is nothing to do until a message arrives. */
  get isIdle(): boolean {
    if (this.hasNews || this.actsAgain || this.hasJointStep) return false;
    return Math.min(this.quota(), this.allowance?.boxes ?? 1) === 0;
  }

  /** Whether the run was stopped, or has no items left. */
  get isEnding(): boolean {
    return this.isStopped || this.gathering !== undefined;
  }

  /** On the root: what the last survey for progress found. */
  get census(): Census | undefined {
    return this.surveyor.census;
  }

  /**
   * Joins the others. A worker opens at once; the root when every worker can be reached. Until then the root works
   * alone and sends nothing, so a short run may end before its workers have started.
   */
  open(): void {
    const { early, post } = this;
    if (!early || this.gathering) return;
    const { rank, rankCount, search, scheme, seed, memoryBytes = Infinity } = this.setup;
    const random = seededRandom(seed, rank);
    this.early = undefined;
    this.hasNews = true;
    post.rankCount = rankCount;
    // The workers must not join a survey that the root held alone.
    this.surveyMember.survey = this.surveyor.survey = 0;
    if (rankCount === 1) return;
    const host: Host = {
      rank,
      rankCount,
      list: search,
      // Half, since a list costs more than its rows.
      isMemoryShort: () => search.length * search.rowLength * Float64Array.BYTES_PER_ELEMENT > memoryBytes / 2,
      give: (to, count, choice = 'best', note) => this.give(to, count, choice, note),
      send: (to, letter) => post.send(to, letter),
      randomOtherRank: () => (rank + 1 + Math.floor(random() * (rankCount - 1))) % rankCount,
      actAgain: () => {
        this.actsAgain = true;
      },
    };
    this.scheme = scheme(host);
    this.route = this.scheme.route ?? downTree(host, BOUND_ARITY);
    search.joint?.join({ rank, rankCount, send: (to, memo) => this.bounds.sendMemo(to, memo) });
    this.stats.messages += early.length;
    for (const message of early) this.handle(message);
  }

  /** `startSeconds` is when the transport began to spend time on the message. */
  receive(message: Message, startSeconds: number = this.setup.clock()): void {
    if (this.isFinished) return;
    if (this.early) {
      this.early.push(message);
      return;
    }
    this.hasNews = true;
    this.stats.messages++;
    if (mayBeAwaited(message)) this.urgentMessages++;
    this.handle(message);
    this.stats.messageSeconds += this.setup.clock() - startSeconds;
  }

  /** Acts on the messages received, takes a joint step, and handles up to `maxItems` items. Returns how many. */
  work(maxItems: number): number {
    const { clock, recorder } = this.setup;
    if (this.hasNews || this.actsAgain) this.react(clock());
    const takesJointStep = maxItems > 0 && this.hasJointStep;
    const count = Math.min(maxItems, this.quota(), this.allowance?.boxes ?? Infinity);
    if (count === 0 && !takesJointStep) return 0;
    const startSeconds = clock();
    if (takesJointStep) this.search.joint?.step();
    const handled = count > 0 ? this.search.work(count) : 0;
    const endSeconds = clock();
    this.slices++;
    this.stats.busySeconds += endSeconds - startSeconds;
    recorder?.worked(startSeconds, endSeconds, this.search);
    if (this.allowance) this.allowance.boxes -= handled;
    // A search may take several calls over one costly item.
    if (handled > 0) this.scheme?.worked?.(handled);
    this.react(endSeconds);
    return handled;
  }

  /** On the root: ends the run early, with a result that is still true. */
  stop(): void {
    if (this.isEnding) return;
    this.isStopped = true;
    this.hasNews = true;
    this.post.sendDown({ tag: 'tag_stop' });
  }

  /** On the root: `onSnapshot` follows, unless the run ends first. */
  requestSnapshot(): void {
    this.surveyor.wantsSnapshot = true;
    this.hasNews = true;
  }

  /** On the root: `onProgress` follows, unless the run ends first. */
  requestProgress(): void {
    if (this.overview) {
      this.setup.onProgress?.(censusOf(this.overview(), this.earlierWork.boxes));
      return;
    }
    this.surveyor.wantsProgress = true;
    this.hasNews = true;
  }

  private get hasJointStep(): boolean {
    return !this.isEnding && this.search.joint?.hasStep === true;
  }

  private quota(): number {
    if (this.isEnding || this.search.length === 0 || this.search.joint?.holdsItems) return 0;
    return this.scheme?.quota?.() ?? Infinity;
  }

  /** After f̃ has fallen, a master may deal out thousands of items that need no work. That is no stall. */
  private accept(rows: Float64Array): void {
    const { search } = this;
    const lengthWithAll = search.length + rows.length / search.rowLength;
    search.accept(rows);
    if (search.length < lengthWithAll) this.slices++;
  }

  private handle(message: Message): void {
    if (this.gathering) {
      if (message.tag === 'tag_sol') this.gathering.collect(message);
      return;
    }
    if ('incumbent' in message && message.incumbent) this.bounds.heard(message.incumbent, message.from);
    switch (message.tag) {
      case 'tag_box':
        this.surveyMember.receivedItems(message);
        this.termination.receivedItems(message.from);
        this.accept(message.rows);
        this.setup.recorder?.listChanged(this.setup.clock(), this.search);
        if (!this.isStopped) this.scheme?.receive(message);
        break;
      case 'tag_memo':
        this.search.joint?.receive(message.memo, message.from);
        break;
      case 'tag_ack':
        this.termination.acknowledged();
        break;
      case 'tag_stop':
        this.stop();
        break;
      case 'tag_finish':
        this.gather();
        break;
      case 'tag_sol':
        throw new Error('findings came before the end');
      case 'tag_survey':
        this.surveyMember.summoned(message.survey);
        break;
      case 'tag_state':
        this.surveyor.collect(message);
        break;
      case 'tag_spent':
        this.boxLimit.settle(message, this.setup.rankCount);
        if (this.boxLimit.isExhausted) this.stop();
        break;
      case 'tag_grant':
        this.allowance?.granted(message.boxes);
        break;
      case 'tag_recall':
        this.allowance?.recalled();
        break;
      default:
        if (!this.isStopped) this.scheme?.receive(message);
    }
  }

  private react(startSeconds: number): void {
    const { post, setup } = this;
    this.actsAgain = false;
    do {
      this.hasNews = false;
      for (let message = post.toSelf.shift(); message; message = post.toSelf.shift()) this.handle(message);
      if (!this.gathering) this.decide();
    } while (this.hasNews || post.toSelf.length > 0);
    this.stats.messageSeconds += setup.clock() - startSeconds;

    if (!this.gathering?.isComplete || this.isFinished) return;
    if (post.isRoot) this.summary = this.conclude(this.gathering);
    else this.gathering.passUp();
    this.isFinished = true;
  }

  private decide(): void {
    if (this.scheme && !this.isStopped) {
      this.bounds.share(this.route);
      this.scheme.act();
    }
    this.allowance?.review(this.quota() > 0);
    // A stopped rank gives nothing away, so it is passive whatever it holds.
    const isOver = (this.isStopped || this.search.length === 0) && this.termination.rest();
    if (isOver && this.isStopped && this.owesLastSnapshot) {
      this.owesLastSnapshot = false;
      this.surveyor.wantsSnapshot = true;
    }
    if (isOver && !(this.isStopped && this.surveyor.isBusy)) this.gather();
    else this.surveyor.startIfWanted();
  }

  private give(to: number, count: number, choice: Choice, note?: Note): void {
    const { search, setup } = this;
    const rows = search.give(count, choice);
    this.termination.sentItems();
    this.surveyMember.sentItems();
    setup.recorder?.gave(setup.clock(), to, rows.length / search.rowLength);
    setup.recorder?.listChanged(setup.clock(), search);
    this.post.send(to, { tag: 'tag_box', rows, survey: this.surveyMember.survey, ...note });
  }

  private gather(): void {
    const { post, search, stats } = this;
    const statsNow = (): RankTotals => ({
      ...stats,
      boxes: search.counters.boxes,
      messages: stats.messages + post.sentCount,
    });
    this.gathering = new Gathering(post, search, statsNow, this.setup.recorder);
  }

  private conclude(gathering: Gathering): Summary {
    const summary = gathering.summarize(this.isStopped, this.earlierWork);
    // Workers that never joined did nothing.
    while (summary.ranks.length < this.setup.rankCount) {
      summary.ranks.push({ boxes: 0, busySeconds: 0, messages: 0, messageSeconds: 0 });
    }
    return summary;
  }
}
