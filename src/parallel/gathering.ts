/** The end of a run: `tag_finish` goes down the tree, and the findings come back up it, merged on the way. */
import { inPhase } from '../model/stopping.ts';
import type { Counters, Search } from '../search/search.ts';
import type { MessageOf } from './messages.ts';
import type { Post } from './post.ts';
import type { Recorder } from './recorder.ts';
import { type RankTotals, type Summary, sumOfCounters, sumOfTallies, type Tally } from './reports.ts';

export class Gathering {
  private readonly tallies: Tally[] = [];

  constructor(
    private readonly post: Post,
    private readonly search: Search,
    private readonly stats: () => RankTotals,
    private readonly recorder: Recorder | undefined,
  ) {
    post.sendDown({ tag: 'tag_finish' });
    if (search.length > 0) search.abandon();
  }

  get isComplete(): boolean {
    return this.tallies.length === this.post.children.length;
  }

  collect(message: MessageOf<'tag_sol'>): void {
    // A tally is closed before it is sent, so its own message is counted here.
    this.post.count(message);
    this.search.absorb(message.findings);
    this.tallies.push(message.tally);
  }

  /** A worker's last message. */
  passUp(): void {
    this.post.send(this.post.parent, { tag: 'tag_sol', findings: this.search.findings(), tally: this.tally() });
  }

  /** On the root. */
  summarize(wasStopped: boolean, earlierWork: Counters): Summary {
    const outcome = inPhase('refining', () => this.search.conclude());
    const { counters, messages, bytes, ranks } = this.tally();
    ranks.sort((a, b) => a.rank - b.rank);
    return {
      outcome,
      wasStopped,
      counters: sumOfCounters([earlierWork, counters]),
      ranks: ranks.map(({ stats }) => stats),
      messages,
      bytes,
      recordings: ranks.flatMap(({ recording }) => recording ?? []),
    };
  }

  private tally(): Tally {
    const { rank, messages, bytes } = this.post;
    const own = { rank, stats: this.stats(), ...(this.recorder && { recording: this.recorder.finish() }) };
    return sumOfTallies([{ counters: this.search.counters, messages, bytes, ranks: [own] }, ...this.tallies]);
  }
}
