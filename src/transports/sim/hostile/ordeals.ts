/** Seeded runs on hostile machines. Each throws if anything is amiss. */
import { deepStrictEqual, ok } from 'node:assert';
import type { Snapshot, Summary } from '../../../parallel/reports.ts';
import { Dice, hostileMachine } from './machine.ts';
import { itemsOf, Leaves, TreeSearch } from './tree-search.ts';
import { type Plan, runTrial, type Trial } from './trial.ts';

/** The scheme on trial, which may be drawn too. */
export type Candidate = (dice: Dice) => Plan['scheme'];

/** Each kind of run draws from a stream of its own. */
const STREAMS = { hostile: 0, troubled: 100 };

export function anyLeaves(dice: Dice, seed: number): Leaves {
  return new Leaves(seed, dice.whole(1, 30) * dice.whole(4, 30), dice.pick(5, 1000), dice.scale(1, 1000));
}

/** From 2 to 200 ranks, mostly few: races need only three, and many ranks take long. */
export function anyPlan(dice: Dice, candidate: Candidate, newSearch: Plan['newSearch']): Plan {
  const rankCount = dice.whole(2, dice.chance(0.03) ? 200 : 12);
  return {
    newSearch,
    rankCount,
    scheme: candidate(dice),
    machine: hostileMachine(dice),
    seed: dice.whole(1, 1000),
    memoryBytes: dice.chance(0.2) ? dice.whole(50, 2000) : undefined,
    opensAfter: dice.chance(0.2) ? dice.whole(1, 400) : 0,
  };
}

/** No box is lost or duplicated: each leaf is in exactly one of the rows. */
function checkPartition(leaves: Leaves, rows: Float64Array[]): void {
  const holders = leaves.values.map(() => 0);
  for (const [, first, count] of rows.flatMap(itemsOf)) {
    for (let leaf = first; leaf < first + count; leaf++) holders[leaf]++;
  }
  ok(!holders.includes(0), 'a box was lost');
  ok(Math.max(...holders) === 1, 'a box was duplicated');
}

export function checkTrial(leaves: Leaves, { summary, searches, snapshots, progress }: Trial): void {
  for (const { items, findings } of snapshots) checkPartition(leaves, [...items, ...findings.map((f) => f.settled)]);
  for (const { lowerBound, upperBound } of progress) {
    ok(lowerBound <= leaves.minimum && leaves.minimum <= upperBound, 'progress showed a false bound');
  }
  if (!summary) return;
  checkPartition(leaves, [searches[0].findings().settled]);
  const [lowerBound, upperBound] = summary.outcome.value ?? [];
  ok(Number(lowerBound) <= leaves.minimum && leaves.minimum <= Number(upperBound), 'a false enclosure');
  if (!summary.wasStopped) checkSolved(leaves, summary);
}

function checkSolved(leaves: Leaves, { outcome }: Summary): void {
  deepStrictEqual(outcome.status, 'solved', 'the run ended unsolved');
  deepStrictEqual(outcome.value, [leaves.minimum, leaves.minimum], 'the minimum is not the sequential one');
  deepStrictEqual(
    outcome.solutions.map(({ box }) => box[0][0]),
    leaves.minimizers,
    'the minimizers are not the sequential ones',
  );
}

/** A run to its end. */
export function hostileRun(candidate: Candidate, seed: number, changes: Partial<Plan> = {}): void {
  const dice = new Dice(seed, STREAMS.hostile);
  const leaves = anyLeaves(dice, seed);
  const trial = runTrial({ ...anyPlan(dice, candidate, () => new TreeSearch(leaves)), ...changes });
  ok(trial.summary?.wasStopped === false, 'the run stopped, though nobody asked it to');
  checkTrial(leaves, trial);
}

export interface Mishaps {
  crashes: number;
  stops: number;
  snapshots: number;
}

/**
 * A run that is surveyed at random moments, and crashes, is stopped or meets a limit. Each time it resumes from its
 * last snapshot on another machine, with the scheme drawn anew, until it is solved.
 */
export function troubledRun(candidate: Candidate, seed: number, changes: Partial<Plan> = {}): Mishaps {
  const dice = new Dice(seed, STREAMS.troubled);
  const leaves = anyLeaves(dice, seed);
  const mishaps = { crashes: 0, stops: 0, snapshots: 0 };
  for (let resume: Snapshot | undefined, attempt = 0; ; attempt++) {
    const trouble = attempt < 4 ? dice.pick('crash', 'crash', 'stop', 'limit') : 'none';
    const troubleEvent = dice.whole(10, 1000);
    const surveyChance = dice.scale(0.01, 0.3);
    const maxBoxes = trouble === 'limit' ? dice.whole(1, 200) : undefined;
    const trial = runTrial({
      ...anyPlan(dice, candidate, () => new TreeSearch(leaves)),
      ...changes,
      resume,
      maxBoxes,
      meddle: (event, root) => {
        // Surveys must cease at some time, or they would hide a deadlock.
        if (event < 3000 && dice.chance(surveyChance)) root[dice.pick('requestSnapshot', 'requestProgress')]();
        if (event === troubleEvent && trouble === 'stop') root.stop();
        return event === troubleEvent && trouble === 'crash' ? trouble : undefined;
      },
    });
    checkTrial(leaves, trial);
    const { summary, snapshots } = trial;
    mishaps.snapshots += snapshots.length;
    if (summary) {
      const boxes = summary.ranks.reduce((sum, rank) => sum + rank.boxes, 0);
      deepStrictEqual(summary.counters.boxes, boxes + (resume?.counters.boxes ?? 0));
      if (maxBoxes) ok(summary.wasStopped ? boxes === maxBoxes : boxes <= maxBoxes, `${boxes} boxes of ${maxBoxes}`);
      if (!summary.wasStopped) return mishaps;
      deepStrictEqual(
        snapshots.at(-1)?.counters.boxes,
        summary.counters.boxes,
        'the last snapshot is not the last state',
      );
    }
    mishaps[summary ? 'stops' : 'crashes']++;
    resume = snapshots.at(-1) ?? resume;
  }
}
