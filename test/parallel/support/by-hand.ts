import type { Letter } from '../../../src/parallel/messages.ts';
import type { SchemeSettings } from '../../../src/parallel/scheme-settings.ts';
import { builtInScheme } from '../../../src/parallel/schemes/index.ts';

/** One rank's scheme, fed single messages by the test. Its list is only a length and a bound. */
export function schemeByHand(settings: SchemeSettings, rank: number, rankCount: number, length = 0) {
  const list = { length, incumbent: Float64Array.of(Infinity), nextLowerBound: () => 0 };
  const outbox: object[] = [];
  const scheme = builtInScheme(settings)({
    rank,
    rankCount,
    list,
    isMemoryShort: () => false,
    send: (to, letter) => outbox.push({ to, ...letter }),
    give: (to, count) => {
      list.length -= count;
      outbox.push({ to, tag: 'tag_box', count });
    },
    actAgain: () => outbox.push({ actsAgain: true }),
    randomOtherRank: () => (rank + 1) % rankCount,
  });
  /** Returns what the scheme sends. */
  const act = () => {
    scheme.act();
    return outbox.splice(0);
  };
  const hear = (from: number, letter) => {
    if (letter.tag === 'tag_box') list.length += letter.rows.length;
    if ('incumbent' in letter && letter.incumbent[0] < list.incumbent[0]) list.incumbent = letter.incumbent.slice();
    scheme.receive({ from, ...letter });
    return act();
  };
  return { scheme, list, act, hear };
}

export function boxes(count: number): Letter {
  return { tag: 'tag_box', rows: new Float64Array(count), survey: 0 };
}
