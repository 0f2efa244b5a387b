/**
 * Distributed management: Tapamo Kahou (2005), section 3.2.3. Every rank has a list, and reports its length. The root
 * pairs each idle rank with the holder of the longest list, and the items go straight from the one to the other.
 *
 * The thesis suggests reporting lengths up a tree, to spare the root. Then every inner rank manages its children as
 * the root does: it reports the sum of their lengths, and passes up only the requests that they cannot serve. Near the
 * end hundreds of ranks chase lengths that are out of date, so between managers requests travel in batches, and one
 * that fails goes straight back up. The thesis's own algorithm is the case in which the tree is a star.
 */
import { downTree, type Route, toAll } from '../bounds.ts';
import type { Message } from '../messages.ts';
import type { Host, Scheme } from '../scheme.ts';
import type { SchemeParameters } from '../scheme-settings.ts';
import { childrenOf, parentOf, ROOT, subtreeSize } from '../tree.ts';
import { Mixing } from './mixing.ts';
import { Scatter } from './scatter.ts';

/** The lists of `rankCount` ranks under one name. `length` leaves out the items that each keeps for itself. */
interface Provider {
  readonly rank: number;
  readonly rankCount: number;
  length: number;
}

/** The requests for one child, and the items that they are expected to take. */
type Batch = { idle: number[]; count: number };

export class Distributed implements Scheme {
  readonly route: Route;
  private readonly scatter: Scatter;
  private readonly mixing: Mixing;
  private readonly manager: number;
  /** Their ranks follow each other. */
  private readonly children: Provider[];
  private readonly batches: Map<number, Batch> = new Map();
  private readonly managedRanks: number;
  private readonly floodThreshold: number;
  private messagesThisTurn: number = 0;
  private isFlooded: boolean = false;
  private idle: number[] = [];
  /** What the manager takes this subtree's length to be; undefined if it is known to be wrong. */
  private reportedLength: number | undefined = 0;
  private hasAsked: boolean = false;

  constructor(
    private readonly host: Host,
    private readonly parameters: SchemeParameters,
  ) {
    const { rank, rankCount } = host;
    const group = parameters.listLengths === 'tree' ? parameters.groupSize : rankCount;
    this.route = parameters.broadcast === 'tree' ? downTree(host, parameters.treeArity ?? 2) : toAll(host);
    this.scatter = new Scatter(host);
    this.mixing = new Mixing(host, parameters.mixBoxes);
    this.manager = parentOf(rank, group);
    this.floodThreshold = rank === ROOT && parameters.floodedRoot === 'pauses' ? rankCount : Infinity;
    this.managedRanks = subtreeSize(rank, group, rankCount);
    this.children = childrenOf(rank, group, rankCount).map((child) => ({
      rank: child,
      rankCount: subtreeSize(child, group, rankCount),
      length: 0,
    }));
  }

  quota(): number {
    return this.isFlooded ? 0 : Math.min(this.scatter.quota(), this.mixing.quota());
  }

  receive(message: Message): void {
    if (message.tag === 'tag_box' && message.unasked) return;
    this.messagesThisTurn++;
    this.scatter.receive(message);
    switch (message.tag) {
      case 'tag_length':
        this.child(message.from).length = message.length;
        break;
      case 'tag_empty':
        this.child(message.from).length = message.length;
        this.idle.push(...message.idle);
        break;
      case 'tag_delegate':
        this.idle.push(...message.idle);
        this.gaveAway(message.count);
        break;
      case 'tag_provide':
        this.serve(message.idle, message.count);
        break;
      case 'tag_box':
      case 'tag_not_enough':
        this.hasAsked = false;
    }
  }

  worked(count: number): void {
    if (this.scatter.isDone) this.mixing.worked(count);
  }

  act(): void {
    const { host } = this;
    if (this.scatter.advance() && host.list.length === 0 && !this.hasAsked) {
      this.hasAsked = true;
      this.idle.push(host.rank);
    }
    if (this.idle.length > 0) this.balance();
    if (host.rank !== ROOT) this.report();
    // Algorithm 11, Handle_Root_Boxes.
    this.isFlooded = this.messagesThisTurn >= this.floodThreshold;
    this.messagesThisTurn = 0;
    if (this.isFlooded) host.actAgain();
  }

  /** Algorithm 21, balance. */
  private balance(): void {
    const { host, idle, batches } = this;
    // A rank's own request may come back to it after items have come unasked.
    if (host.list.length > 0 && this.hasAsked && idle.includes(host.rank)) {
      idle.splice(idle.indexOf(host.rank), 1);
      this.hasAsked = false;
    }
    let served = 0;
    while (served < idle.length && this.provide(idle[served])) served++;
    idle.splice(0, served);
    for (const [child, batch] of batches) host.send(child, { tag: 'tag_delegate', ...batch });
    batches.clear();
  }

  /** Algorithm 15, Serve_Box. */
  private serve(idle: number, count: number): void {
    if (this.provide(idle, count)) this.gaveAway(count);
    else {
      this.host.send(idle, { tag: 'tag_not_enough' });
      this.reportedLength = undefined;
    }
  }

  /** The manager has taken as many off this subtree's length. */
  private gaveAway(count: number): void {
    this.reportedLength &&= Math.max(0, this.reportedLength - count);
  }

  /** Has the longest list in this subtree supply an idle rank. Returns whether there was one. */
  private provide(idle: number, askedCount?: number): boolean {
    const { host, parameters } = this;
    let longest: Provider = { rank: host.rank, rankCount: 1, length: idle === host.rank ? 0 : this.ownLength() };
    for (const child of this.children) {
      if (child.length * longest.rankCount > longest.length * child.rankCount) longest = child;
    }
    if (longest.length === 0) return false;

    const half = Math.ceil(longest.length / longest.rankCount / 2);
    const share = parameters.boxShare === 'half' ? half : (askedCount ?? this.totalLength() / this.managedRanks);
    const count = Math.min(longest.length, Math.ceil(share));
    if (longest.rank === host.rank) host.give(idle, count, parameters.boxShare === 'half' ? 'alternate' : 'best');
    else if (parameters.listLengths === 'root') host.send(longest.rank, { tag: 'tag_provide', idle, count });
    else this.delegate(longest.rank, idle, count);
    longest.length -= count;
    return true;
  }

  private delegate(child: number, idle: number, count: number): void {
    const batch = this.batches.get(child) ?? { idle: [], count: 0 };
    batch.idle.push(idle);
    batch.count += count;
    this.batches.set(child, batch);
  }

  private child(rank: number): Provider {
    return this.children[rank - this.children[0].rank];
  }

  private report(): void {
    const { host, idle } = this;
    const length = this.totalLength();
    if (idle.length > 0) host.send(this.manager, { tag: 'tag_empty', idle, length });
    else if (this.isWorthReporting(length)) host.send(this.manager, { tag: 'tag_length', length });
    else return;
    this.idle = [];
    this.reportedLength = length;
  }

  private isWorthReporting(length: number): boolean {
    const reported = this.reportedLength;
    // A first length is always news: taken for 0, a short list would never be shared.
    if (reported === undefined || (reported === 0 && length > 0)) return true;
    if (this.parameters.lengthReports === 'step') return Math.abs(length - reported) > this.host.rankCount;
    return length > 2 * reported + 2 || reported > 2 * length + 2;
  }

  private ownLength(): number {
    return this.scatter.isDone ? Math.max(0, this.host.list.length - 1) : 0;
  }

  private totalLength(): number {
    let length = this.ownLength();
    for (const child of this.children) length += child.length;
    return length;
  }
}
