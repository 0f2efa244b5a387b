// A load-balancing scheme of one's own: work stealing with lifelines.
//
// An idle rank asks a few random ranks for boxes. If they all refuse, it leaves word with its neighbours in a hypercube,
// its lifelines, and sleeps. A rank that has boxes to spare again supplies those who left word.
//
//   infimum check-scheme examples/schemes/lifelines.mjs
//   infimum kow --preset tapamo --transport sim --workers 63 --scheme examples/schemes/lifelines.mjs:attempts=4
//   infimum study kow --preset tapamo --transport sim --ranks 4,16,64 --out compared \
//     --schemes distributed,examples/schemes/lifelines.mjs,examples/schemes/lifelines.mjs:attempts=0

/** The defaults. A user sets them after the path, as in `lifelines.mjs:attempts=4:max-boxes=64`. */
export const parameters = { attempts: 2, maxBoxes: 256 };

/** Of its curves in a study. */
export const colour = '#00a3a3';

/** @typedef {{ tag: 'tag_steal' } | { tag: 'tag_refusal' } | { tag: 'tag_lifeline' }} Letter */

/**
 * Called once for each rank. All state lives in here: simulated ranks share the module.
 * @type {import('infimum').SchemeFactory<typeof parameters, Letter>}
 */
export default (host, { attempts, maxBoxes }) => {
  /** @type {number[]} */
  const lifelines = [];
  for (let bit = 1; bit < host.rankCount; bit *= 2) {
    if ((host.rank ^ bit) < host.rankCount) lifelines.push(host.rank ^ bit);
  }
  /** The lifelines that hold this rank's word, and the ranks whose word it holds. */
  const told = new Set();
  const sleepers = new Set();
  // At the start only the root has boxes, so stealing is of no use yet.
  let attemptsLeft = 0;
  let awaitsAnswer = false;

  const canSpare = () => host.list.length > 1;
  const half = () => Math.min(maxBoxes, host.list.length >> 1);

  return {
    receive(message) {
      switch (message.tag) {
        case 'tag_steal':
          if (canSpare()) host.give(message.from, half(), 'alternate');
          else host.send(message.from, { tag: 'tag_refusal' });
          break;
        case 'tag_refusal':
          awaitsAnswer = false;
          break;
        case 'tag_lifeline':
          sleepers.add(message.from);
          break;
        case 'tag_box':
          // The boxes are already in the list. They may all have been ruled out on arrival.
          if (message.unasked) told.delete(message.from);
          else awaitsAnswer = false;
          attemptsLeft = attempts;
          break;
      }
    },

    act() {
      for (const rank of sleepers) {
        if (!canSpare()) break;
        host.give(rank, half(), 'alternate', { unasked: true });
        sleepers.delete(rank);
      }
      if (host.list.length > 0 || awaitsAnswer) return;
      if (attemptsLeft > 0) {
        attemptsLeft--;
        awaitsAnswer = true;
        host.send(host.randomOtherRank(), { tag: 'tag_steal' });
        return;
      }
      for (const rank of lifelines) {
        if (!told.has(rank)) host.send(rank, { tag: 'tag_lifeline' });
        told.add(rank);
      }
    },

    // While others wait for it, a rank acts again after each box.
    quota: () => (sleepers.size > 0 ? 1 : Infinity),
  };
};
