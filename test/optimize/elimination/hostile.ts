// A search on several ranks of a hostile machine, with snapshots and surveys at random, and perhaps a crash.
import type { Snapshot } from '../../../src/parallel/reports.ts';
import { SCHEME_NAMES } from '../../../src/parallel/scheme-settings.ts';
import { hostileMachine } from '../../../src/transports/sim/hostile/machine.ts';
import { runTrial } from '../../../src/transports/sim/hostile/trial.ts';
import { anyParameters } from '../../parallel/support/hostile.ts';

/** The machine's unit of time, which is meant to be one item's work. */
const ITEM_EFFORT = 5000;

/** It is stopped once the root has worked so much. */
export function runHostile(newSearch, dice, maxEffort = Infinity, scheme = dice.pick(...SCHEME_NAMES)) {
  const progress = [];
  let resume: Snapshot | undefined;
  for (let crashEffort = dice.pick(Infinity, dice.scale(1e5, 1e7)); ; crashEffort = Infinity) {
    const searches = [];
    const trial = runTrial({
      newSearch: () => searches[searches.push(newSearch()) - 1],
      scheme: anyParameters(dice, scheme),
      rankCount: dice.whole(2, 5),
      machine: { ...hostileMachine(dice), workSeconds: ({ effort }) => effort / ITEM_EFFORT },
      opensAfter: dice.pick(0, 0, 30),
      resume,
      meddle: (event, root) => {
        if (dice.chance(10 / (200 + event))) root[dice.pick('requestSnapshot', 'requestProgress')]();
        if (event % 16 === 0 && searches.some(({ counters }) => counters.effort > maxEffort)) root.stop();
        return root.search.counters.effort > crashEffort ? 'crash' : undefined;
      },
    });
    progress.push(...trial.progress);
    resume = trial.snapshots.at(-1);
    if (trial.summary) return { ...trial.summary, progress };
  }
}
