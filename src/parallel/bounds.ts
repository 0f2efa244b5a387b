/** How a better upper bound reaches the other ranks (Tapamo Kahou 2005, section 3.2.3). */
import type { Memo } from '../search/joint-work.ts';
import type { Search } from '../search/search.ts';
import type { Post } from './post.ts';
import { childrenOf, ROOT, ranksOtherThan } from './tree.ts';

/** The ranks to tell of a bound that came from `source`, which is this rank if it found the bound itself. */
export type Route = (source: number) => readonly number[];

interface Place {
  readonly rank: number;
  readonly rankCount: number;
}

/** To the root, and from there down a tree. */
export function downTree({ rank, rankCount }: Place, arity: number): Route {
  const children = childrenOf(rank, arity, rankCount);
  return (source) => (source === rank && rank !== ROOT ? [ROOT] : children);
}

/** From the finder to every other rank in turn. */
export function toAll({ rank, rankCount }: Place): Route {
  return (source) => (source === rank ? ranksOtherThan(rank, rankCount) : []);
}

export class BoundSharing {
  /** The least value that this rank has heard of or announced. */
  private known: number = Infinity;
  private readonly sources: Set<number> = new Set();
  /** The ranks that this one has told of `toldValue`. */
  private readonly told: Set<number> = new Set();
  private toldValue: number = Infinity;
  /** By rank, the last incumbent that went with a memo. */
  private readonly enclosed: Map<number, Float64Array> = new Map();

  constructor(
    private readonly post: Post,
    private readonly search: Search,
  ) {}

  heard(incumbent: Float64Array, from: number): void {
    this.search.offer(incumbent);
    this.known = Math.min(this.known, incumbent[0]);
    this.sources.add(from);
  }

  /** A memo may rest on the incumbent, and the scheme's route may be slow or never lead to that rank. */
  sendMemo(to: number, memo: Memo): void {
    const { incumbent } = this.search;
    const isNew = incumbent[0] < Infinity && this.enclosed.get(to) !== incumbent;
    this.enclosed.set(to, incumbent);
    this.post.send(to, { tag: 'tag_memo', memo, ...(isNew && { incumbent }) });
  }

  /** Passes on the best bound alone, however many came since the last call. */
  share(route: Route): void {
    const { incumbent } = this.search;
    const value = incumbent[0];
    // A search may merge two incumbents into a better one. That is a find of this rank's, like any other.
    if (value < this.known) this.sources.add(this.post.rank);
    this.known = value;
    if (this.sources.size === 0) return;
    if (value < this.toldValue) this.told.clear();
    this.toldValue = value;
    for (const source of value < Infinity ? this.sources : []) {
      for (const to of route(source)) {
        if (this.told.has(to)) continue;
        this.told.add(to);
        this.post.send(to, { tag: 'tag_new_minimum', incumbent });
      }
    }
    this.sources.clear();
  }
}
