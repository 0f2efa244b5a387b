import { deepStrictEqual, ok } from 'node:assert';
import { createIntervalSearch } from '../../../src/optimize/interval-search.ts';
import type { Snapshot } from '../../../src/parallel/reports.ts';
import { SCHEME_NAMES, type SchemeName } from '../../../src/parallel/scheme-settings.ts';
import type { Outcome, Range } from '../../../src/search/search.ts';
import { readProblem } from '../../../src/solver/read-problem.ts';
import { Dice } from '../../../src/transports/sim/hostile/machine.ts';
import { anyPlan } from '../../../src/transports/sim/hostile/ordeals.ts';
import { runTrial } from '../../../src/transports/sim/hostile/trial.ts';
import { anyParameters } from './hostile.ts';

/** Small problems with one minimizer or several, some of them sums of independent parts. */
const PROBLEMS = ['shcb', 'br', 'h3', 'hm3', 's5', 'l8', 'g5', 'r4'];
const SETTINGS = { find: 'all', tol: 1e-6, relTol: 0, eqTol: 0, seed: 0, memoryBytes: 2 ** 28 } as const;

const meet = ([lo, hi]: Range, [otherLo, otherHi]: Range) => lo <= otherHi && otherLo <= hi;

function checkSameAnswer(outcome: Outcome, sequential: Outcome): void {
  deepStrictEqual([outcome.status, sequential.status], ['solved', 'solved']);
  ok(outcome.value && sequential.value && meet(outcome.value, sequential.value), 'the enclosures are apart');
  for (const { box } of sequential.solutions.filter(({ unique }) => unique)) {
    const isFound = outcome.solutions.some((solution) => solution.box.every((side, i) => meet(side, box[i])));
    ok(isFound, `the minimizer in ${JSON.stringify(box)} was lost`);
  }
}

/** The interval search on a hostile machine. Half of the runs crash once, and resume from their last snapshot. */
export async function realRun(name: SchemeName, seed: number): Promise<void> {
  const dice = new Dice(seed, 200 + SCHEME_NAMES.indexOf(name));
  const problem = await readProblem(dice.pick(...PROBLEMS));
  const preset = dice.pick('auto', 'tapamo');
  const newSearch = () => createIntervalSearch(problem, { ...SETTINGS, preset });
  const sequential = newSearch();
  sequential.seed();
  while (sequential.length > 0) sequential.work(1000);
  const answer = sequential.conclude();

  let resume: Snapshot | undefined;
  for (let crashEvent = dice.pick(Infinity, dice.whole(20, 300)); ; crashEvent = Infinity) {
    const { summary, snapshots, progress } = runTrial({
      ...anyPlan(dice, () => anyParameters(dice, name), newSearch),
      rankCount: dice.whole(2, 12),
      resume,
      meddle: (event, root) => {
        if (event < 1000 && dice.chance(0.05)) root[dice.pick('requestSnapshot', 'requestProgress')]();
        return event === crashEvent ? 'crash' : undefined;
      },
    });
    for (const { lowerBound, upperBound } of progress) {
      ok(answer.value && meet([lowerBound, upperBound], answer.value), 'progress showed a false bound');
    }
    resume = snapshots.at(-1);
    if (!summary) continue;
    checkSameAnswer(summary.outcome, answer);
    return;
  }
}
