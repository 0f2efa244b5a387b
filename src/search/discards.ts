import type { Core } from '../kernel/core/core.ts';
import type { DiscardFeed } from './ledger.core.ts';
import type { Goal } from './settings.ts';

/** For the core to tell a watcher of the boxes in n variables that it rules out. */
export function discardFeed(core: Core, n: number, onDiscard: NonNullable<Goal['onDiscard']>): DiscardFeed {
  const tell = core.callback(() => onDiscard(feed.box.ends as Float64Array, feed.test));
  const feed: DiscardFeed = core.create<typeof DiscardFeed>('DiscardFeed', n, tell);
  return feed;
}
