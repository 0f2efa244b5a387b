// What becomes of a box that has survived the tests, if it is not simply split (Ibraev 2.5.2 and 2.5.3; Revol 3.5).
import { Candidate, UNEXAMINED } from '../../numerics/boxes/candidate.ts';
import { Progress, progressOf } from '../../numerics/boxes/sides.ts';
import type { Context } from '../context/device.ts';
import { postponementOf, setPostponement } from '../context/memo.ts';

/** Ibraev's strategies A, B and C, as the progress that earns a box another round of the tests in place of a split. */
export const RETEST_RULES = {
  'any-side': Progress.some,
  'all-sides': Progress.all,
  never: Infinity,
} as const;
export type RetestRule = keyof typeof RETEST_RULES;

/** Returns whether it has queued the box itself. The evaluator's box in focus is the box before the tests. */
export type FollowUp = (candidate: Candidate) => boolean;

/** Undefined if the preset splits every box by its rule. */
export function followUpOf(context: Context): FollowUp | undefined {
  const { domain, evaluator, gap, preset } = context;
  const { retest = 'never', postpone = 0 } = preset;
  const splitsAtGaps = preset.split === 'gap';
  if (retest === 'never' && postpone === 0 && !splitsAtGaps) return undefined;
  const upper = new Candidate(domain.n);

  /** Where the second-order tests have done nothing for a box, they will hardly do more for its pieces. */
  const countDown = (candidate: Candidate): void => {
    const generations = postponementOf(candidate);
    const isUnchanged = progressOf(domain, evaluator.box, candidate.box, 1) === Progress.none;
    setPostponement(candidate, generations > 0 ? generations - 1 : Number(isUnchanged) * postpone);
  };

  return (candidate) => {
    if (postpone > 0) countDown(candidate);
    if (splitsAtGaps && gap.cut(candidate, upper)) context.spawn(upper);
    else if (progressOf(domain, evaluator.box, candidate.box) < RETEST_RULES[retest]) return false;
    candidate.directions = UNEXAMINED;
    context.spawn(candidate);
    return true;
  };
}
