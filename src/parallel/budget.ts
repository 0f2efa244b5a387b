/**
 * An exact limit on the boxes of all ranks together. The root hands the limit out in shares that shrink as it nears,
 * and a rank handles a box only against its share. At the end the root recalls the shares that lie unused.
 */
import type { MessageOf } from './messages.ts';
import type { Post } from './post.ts';
import { ROOT } from './tree.ts';

/** Every rank's part. */
export class Allowance {
  /** The boxes that this rank may still handle. */
  boxes: number = 0;
  private holdsShare: boolean = false;
  private hasAsked: boolean = false;
  private isRecalled: boolean = false;

  constructor(private readonly post: Post) {}

  granted(boxes: number): void {
    this.boxes = boxes;
    this.holdsShare = true;
    this.hasAsked = false;
  }

  recalled(): void {
    this.isRecalled = true;
    this.post.sendDown({ tag: 'tag_recall' });
  }

  review(hasWork: boolean): void {
    const mustAsk = hasWork && this.boxes === 0 && !this.hasAsked;
    const mustReturn = !hasWork && this.holdsShare && this.isRecalled;
    if (!mustAsk && !mustReturn) return;
    this.post.send(ROOT, { tag: 'tag_spent', unused: this.boxes, wantsMore: mustAsk });
    this.boxes = 0;
    this.holdsShare = false;
    this.hasAsked = mustAsk;
  }
}

/** The root's part. */
export class BoxLimit {
  private readonly holders: Set<number> = new Set();
  private readonly waiting: number[] = [];
  private hasRecalled: boolean = false;

  constructor(
    private readonly post: Post,
    private boxesLeft: number,
  ) {}

  /** Every box of the limit has been handled, and some rank has more. */
  get isExhausted(): boolean {
    return this.waiting.length > 0 && this.holders.size === 0;
  }

  settle({ from, unused, wantsMore }: MessageOf<'tag_spent'>, rankCount: number): void {
    this.holders.delete(from);
    this.boxesLeft += unused;
    if (wantsMore) this.waiting.push(from);
    while (this.boxesLeft > 0 && this.waiting.length > 0) {
      const [rank] = this.waiting.splice(0, 1);
      const boxes = Math.ceil(this.boxesLeft / (2 * rankCount));
      this.boxesLeft -= boxes;
      this.holders.add(rank);
      this.post.send(rank, { tag: 'tag_grant', boxes });
    }
    if (this.waiting.length === 0 || this.hasRecalled) return;
    this.hasRecalled = true;
    this.post.send(ROOT, { tag: 'tag_recall' });
  }
}
