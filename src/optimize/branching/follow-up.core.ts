// What becomes of a box that has survived the tests, if it is not simply split (Ibraev 2.5.2 and 2.5.3; Revol 3.5).
import { Candidate, UNEXAMINED } from '../../numerics/boxes/candidate.core.ts';
import { gainBetween, Progress, progressOf, STALLED_SHARE } from '../../numerics/boxes/progress.core.ts';
import type { Context } from '../context/context.core.ts';
import { memoOf, postponementOf, turnOf } from '../context/memo.ts';

export class FollowUp {
  private readonly upper: Candidate;

  constructor(
    private readonly context: Context,
    private readonly cutsAtGaps: boolean,
  ) {
    this.upper = new Candidate(context.domain.n);
  }

  /** Returns whether it has queued the box for another round. The box in focus is the box before the tests. */
  apply(candidate: Candidate): boolean {
    const context = this.context;
    if (context.policy.postpone > 0) this.countDown(candidate);
    if (this.cutsAtGaps && context.gap.cut(candidate, this.upper)) context.spawn(this.upper);
    else if (!this.hasEarnedRetest(candidate)) return false;
    candidate.directions = UNEXAMINED;
    context.spawn(candidate);
    return true;
  }

  private hasEarnedRetest(candidate: Candidate): boolean {
    const policy = this.context.policy;
    const domain = this.context.domain;
    const before = this.context.evaluator.box;
    if (policy.retestGain < Infinity && gainBetween(domain, before, candidate.box) >= policy.retestGain) return true;
    return (
      policy.retestProgress < Infinity &&
      f64(progressOf(domain, before, candidate.box, STALLED_SHARE)) >= policy.retestProgress
    );
  }

  /** Where the second-order tests have done nothing for a box, they will hardly do more for its pieces. */
  private countDown(candidate: Candidate): void {
    const context = this.context;
    let generations = postponementOf(candidate.memo) - 1;
    if (generations < 0) {
      const isUnchanged = progressOf(context.domain, context.evaluator.box, candidate.box, 1) === Progress.none;
      generations = isUnchanged ? context.policy.postpone : 0;
    }
    candidate.memo = memoOf(generations, turnOf(candidate.memo));
  }
}
