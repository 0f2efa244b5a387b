// A local search within the box: limited-memory BFGS on the variables that no bound holds back.
// It proves nothing. Its last point is offered to the incumbent, which does.

import { Regularity } from '../../model/regularity.ts';
import { addMultiple, dot } from '../../numerics/linear-algebra/vectors.ts';
import { middle } from '../../numerics/rounding-error.ts';
import type { Context } from '../context/device.ts';
import { Sample } from '../context/evaluator.ts';

const MAX_PAIRS = 12;
const MAX_BACKTRACKS = 24;
const SUFFICIENT_DECREASE = 1e-4;

interface Pair {
  readonly step: Float64Array;
  readonly change: Float64Array;
  curvature: number;
  weight: number;
}

export class QuasiNewton {
  /** The lowest point of the last run. */
  best: Sample;
  private trial: Sample;
  private readonly context: Context;
  private readonly slope: Float64Array;
  private readonly direction: Float64Array;
  /** The squares of the variables' scales: the first guess at the inverse Hessian. */
  private readonly metric: Float64Array;
  private readonly pairs: Pair[] = [];
  private pairCount = 0;

  constructor(context: Context) {
    const { n } = context.domain;
    this.context = context;
    this.best = new Sample(n);
    this.trial = new Sample(n);
    this.slope = new Float64Array(n);
    this.direction = new Float64Array(n);
    this.metric = new Float64Array(n);
  }

  /** Descends from a point. A run that will not get below f̃ ends early. Returns whether f̃ improved. */
  run(start: ArrayLike<number>, firstStep = 0.01): boolean {
    const { domain, evaluator, incumbent } = this.context;
    for (let i = 0; i < domain.n; i++) {
      this.best.point[i] = domain.clamp(start[i], i);
      this.metric[i] = domain.scale(start[i], i) ** 2;
    }
    evaluator.sample(this.best, true);
    this.pairCount = 0;
    let slowSteps = 0;
    for (let step = 0; step < 200 + 20 * domain.n && slowSteps < 4 && isUsable(this.best); step++) {
      const before = this.best.hi;
      evaluator.effort += domain.n * (6 + this.pairCount) + 50;
      if (!this.searchLine(this.chooseDirection(firstStep))) {
        if (this.pairCount === 0) break;
        this.pairCount = 0;
        continue;
      }
      const negligible = Math.max(1e-5 * (this.best.hi - incumbent.value), this.best.hi - this.best.lo);
      slowSteps = before - this.best.hi <= negligible ? slowSteps + 1 : 0;
    }
    return incumbent.consider(this.best);
  }

  /** The two-loop recursion. Returns the derivative along the direction. */
  private chooseDirection(firstStep: number): number {
    const { slope, direction, metric, pairs, pairCount } = this;
    const { n, inner } = this.context.domain;
    const { point, gradient } = this.best;
    for (let i = 0; i < n; i++) {
      const derivative = slopeAt(gradient, i);
      const isHeld = derivative > 0 ? point[i] <= inner[2 * i] : point[i] >= inner[2 * i + 1];
      slope[i] = isHeld ? 0 : derivative;
      direction[i] = -slope[i];
    }
    for (let k = 0; k < pairCount; k++) {
      pairs[k].weight = dot(pairs[k].step, direction) / pairs[k].curvature;
      addMultiple(direction, -pairs[k].weight, pairs[k].change);
    }
    const basis = pairCount > 0 ? pairs[0].change : slope;
    let norm = 0;
    for (let i = 0; i < n; i++) norm += basis[i] * basis[i] * metric[i];
    const scale = pairCount > 0 ? pairs[0].curvature / norm : firstStep / Math.sqrt(norm);
    for (let i = 0; i < n; i++) direction[i] *= scale * metric[i];
    for (let k = pairCount - 1; k >= 0; k--) {
      addMultiple(direction, pairs[k].weight - dot(pairs[k].change, direction) / pairs[k].curvature, pairs[k].step);
    }
    for (let i = 0; i < n; i++) if (slope[i] === 0 && slopeAt(gradient, i) !== 0) direction[i] = 0;
    return dot(slope, direction);
  }

  /** Backtracks along the direction, bent by the bounds, until the value falls enough. */
  private searchLine(derivative: number): boolean {
    const { domain, evaluator } = this.context;
    const { best, trial, direction } = this;
    if (!(derivative < 0 && derivative > -Infinity)) return false;
    let length = 1;
    for (let attempt = 0; attempt < MAX_BACKTRACKS; attempt++) {
      let expected = 0;
      for (let i = 0; i < domain.n; i++) {
        trial.point[i] = domain.clamp(best.point[i] + length * direction[i], i);
        expected += this.slope[i] * (trial.point[i] - best.point[i]);
      }
      if (expected === 0 || Number.isNaN(expected)) return false;
      const rise = isUsable(evaluator.sample(trial, true)) ? trial.hi - best.hi : Infinity;
      if (rise < 0 && rise <= SUFFICIENT_DECREASE * expected) {
        this.remember();
        [this.best, this.trial] = [trial, best];
        return true;
      }
      if (Math.abs(expected) < 0.01 * (best.hi - best.lo)) return false;
      const parabola = (-0.5 * derivative * length) / (rise - derivative * length);
      length *= parabola > 0.1 ? Math.min(parabola, 0.5) : 0.1;
    }
    return false;
  }

  /** Puts the last step first among the pairs. */
  private remember(): void {
    const { pairs, best, trial } = this;
    const { n } = this.context.domain;
    const pair = (pairs.length > Math.min(this.pairCount, MAX_PAIRS) ? pairs.pop() : undefined) ?? newPair(n);
    for (let i = 0; i < n; i++) {
      pair.step[i] = trial.point[i] - best.point[i];
      pair.change[i] = pair.step[i] === 0 ? 0 : slopeAt(trial.gradient, i) - slopeAt(best.gradient, i);
    }
    pair.curvature = dot(pair.step, pair.change);
    if (!(pair.curvature > 0)) {
      // The objective curves down here. Pretend that it curves up a little, so that the next step is a longer one.
      for (let i = 0; i < n; i++) pair.change[i] = pair.step[i] === 0 ? 0 : -0.25 * this.slope[i];
      pair.curvature = dot(pair.step, pair.change);
    }
    pairs.unshift(pair);
    this.pairCount = Math.min(this.pairCount + 1, MAX_PAIRS);
  }
}

function newPair(n: number): Pair {
  return { step: new Float64Array(n), change: new Float64Array(n), curvature: 0, weight: 0 };
}

function isUsable(sample: Sample): boolean {
  return sample.regularity >= Regularity.defined && sample.hi < Infinity;
}

/** Zero where the derivative is not finite: the descent then leaves that variable alone. */
function slopeAt(gradient: Float64Array, i: number): number {
  const slope = middle(gradient[2 * i], gradient[2 * i + 1]);
  return Number.isFinite(slope) ? slope : 0;
}
