// A local search within the box: limited-memory BFGS (Nocedal 1980) on the variables that no bound holds back.
// It proves nothing. Its last point is offered to the incumbent, which does.
import { Regularity } from '../../interval/regularity.ts';
import { addPairs, dotPairs, evenVector, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import { middle } from '../../numerics/arithmetic/rounding-error.ts';
import type { Context } from '../context/context.core.ts';
import { Sample } from '../context/evaluator.core.ts';

/** The steps that are remembered. More gain little. */
const MAX_SECANTS: i32 = 12;
/** Only a safeguard: descents end by being slow. */
const BASE_STEPS: i32 = 200;
const STEPS_PER_VARIABLE: i32 = 20;
/** A step is slow if it closes less than this share of the gap to f̃. A few in a row end the descent. */
const SLOW_SHARE: f64 = 1e-5;
const MAX_SLOW_STEPS: i32 = 4;
/** Before any curvature is known, a step has this length, in units of the variables' scales. */
const FIRST_STEP: f64 = 0.01;
/** Armijo's rule, with each new length from a parabola, but between these shares of the last. */
const SUFFICIENT_DECREASE: f64 = 1e-4;
const LEAST_SHRINK: f64 = 0.5;
const MOST_SHRINK: f64 = 0.1;
const MAX_BACKTRACKS: i32 = 24;
/** A gain below this share of the value's rounding error cannot be seen. */
const INVISIBLE_SHARE: f64 = 0.01;
/** Where the objective curves down, the slope is taken to have lost this share, so that the next step is longer. */
const PRETENDED_FLATTENING: f64 = 0.25;
/** Of a step, beside its evaluations: for itself, and for each variable and each secant. */
const STEP_EFFORT: f64 = 50;
const VARIABLE_EFFORT: f64 = 6;

/** A step, and the change of the gradient over it. */
class Secant {
  readonly step: Vector;
  readonly change: Vector;
  curvature: f64 = 0;
  weight: f64 = 0;

  constructor(n: i32) {
    this.step = evenVector(n);
    this.change = evenVector(n);
  }
}

export class QuasiNewton {
  private best: Sample;
  private trial: Sample;
  private readonly slope: Vector;
  private readonly direction: Vector;
  /** The squares of the variables' scales: the first guess at the inverse Hessian. */
  private readonly metric: Vector;
  /** The newest first. The first `secantCount` belong to this descent. */
  private readonly secants: Secant[] = [];
  private secantCount: i32 = 0;

  constructor(private readonly context: Context) {
    const n = context.domain.n;
    this.best = new Sample(n);
    this.trial = new Sample(n);
    this.slope = evenVector(n);
    this.direction = evenVector(n);
    this.metric = evenVector(n);
  }

  /** Descends from a point. A run that will not get below f̃ ends early. */
  run(start: Vector): void {
    const context = this.context;
    const n = context.domain.n;
    for (let i = 0; i < n; i++) {
      const scale = context.domain.scale(start[i], i);
      this.best.point[i] = context.domain.clamp(start[i], i);
      this.metric[i] = scale * scale;
    }
    // No double lies between the bounds of some variable, or the start is no number.
    if (!context.domain.holds(this.best.point)) return;
    context.evaluator.sample(this.best, true);
    this.secantCount = 0;
    let slowSteps = 0;
    for (let left = BASE_STEPS + STEPS_PER_VARIABLE * n; left > 0 && slowSteps < MAX_SLOW_STEPS; left--) {
      if (!isUsable(this.best)) break;
      const before = this.best.hi;
      context.meter.charge(STEP_EFFORT + n * (VARIABLE_EFFORT + this.secantCount));
      if (!this.searchLine(this.chooseDirection())) {
        if (this.secantCount === 0) break;
        this.secantCount = 0;
        continue;
      }
      const negligible = Math.max(SLOW_SHARE * (this.best.hi - context.incumbent.value), this.best.hi - this.best.lo);
      slowSteps = before - this.best.hi <= negligible ? slowSteps + 1 : 0;
    }
    context.incumbent.consider(this.best);
  }

  /** The two-loop recursion. Returns the derivative along the direction. */
  private chooseDirection(): f64 {
    const slope = this.slope;
    const direction = this.direction;
    const inner = this.context.domain.inner;
    const point = this.best.point;
    for (let i = 0; i < point.length; i++) {
      const derivative = this.context.domain.isInteger(i) ? 0 : slopeAt(this.best, i);
      const isHeld = derivative > 0 ? point[i] <= inner.lo(i) : point[i] >= inner.hi(i);
      slope[i] = isHeld ? 0 : derivative;
      direction[i] = -slope[i];
    }
    for (let k = 0; k < this.secantCount; k++) {
      const secant = this.secants[k];
      secant.weight = dotPairs(secant.step, direction) / secant.curvature;
      addPairs(direction, -secant.weight, secant.change);
    }
    const basis = this.secantCount > 0 ? this.secants[0].change : slope;
    let norm: f64 = 0;
    for (let i = 0; i < point.length; i++) norm += basis[i] * basis[i] * this.metric[i];
    const scale = this.secantCount > 0 ? this.secants[0].curvature / norm : FIRST_STEP / Math.sqrt(norm);
    for (let i = 0; i < point.length; i++) direction[i] *= scale * this.metric[i];
    for (let k = this.secantCount - 1; k >= 0; k--) {
      const secant = this.secants[k];
      addPairs(direction, secant.weight - dotPairs(secant.change, direction) / secant.curvature, secant.step);
    }
    for (let i = 0; i < point.length; i++) if (slope[i] === 0 && slopeAt(this.best, i) !== 0) direction[i] = 0;
    return dotPairs(slope, direction);
  }

  /** Backtracks along the direction, bent by the bounds, until the value falls enough. */
  private searchLine(derivative: f64): boolean {
    const domain = this.context.domain;
    const best = this.best;
    const trial = this.trial;
    if (!(derivative < 0 && derivative > -Infinity)) return false;
    let length: f64 = 1;
    for (let attempt = 0; attempt < MAX_BACKTRACKS; attempt++) {
      let expected: f64 = 0;
      for (let i = 0; i < domain.n; i++) {
        trial.point[i] = domain.clamp(best.point[i] + length * this.direction[i], i);
        expected += this.slope[i] * (trial.point[i] - best.point[i]);
      }
      if (expected === 0 || Number.isNaN(expected)) return false;
      const rise = isUsable(this.context.evaluator.sample(trial, true)) ? trial.hi - best.hi : Infinity;
      if (rise < 0 && rise <= SUFFICIENT_DECREASE * expected) {
        this.remember();
        this.best = trial;
        this.trial = best;
        return true;
      }
      if (Math.abs(expected) < INVISIBLE_SHARE * (best.hi - best.lo)) return false;
      const parabola = (-0.5 * derivative * length) / (rise - derivative * length);
      length *= parabola > MOST_SHRINK ? Math.min(parabola, LEAST_SHRINK) : MOST_SHRINK;
    }
    return false;
  }

  /** Puts the step to the trial point first among the secants. */
  private remember(): void {
    const secants = this.secants;
    const n = this.context.domain.n;
    this.secantCount = min(this.secantCount + 1, MAX_SECANTS);
    if (secants.length < this.secantCount) secants.push(new Secant(n));
    const secant = secants[this.secantCount - 1];
    for (let k = this.secantCount - 1; k > 0; k--) secants[k] = secants[k - 1];
    secants[0] = secant;
    for (let i = 0; i < n; i++) {
      secant.step[i] = this.trial.point[i] - this.best.point[i];
      secant.change[i] = secant.step[i] === 0 ? 0 : slopeAt(this.trial, i) - slopeAt(this.best, i);
    }
    secant.curvature = dotPairs(secant.step, secant.change);
    if (secant.curvature > 0) return;
    for (let i = 0; i < n; i++) secant.change[i] = secant.step[i] === 0 ? 0 : -PRETENDED_FLATTENING * this.slope[i];
    secant.curvature = dotPairs(secant.step, secant.change);
  }
}

function isUsable(sample: Sample): boolean {
  return sample.regularity >= Regularity.defined && sample.hi < Infinity;
}

/** Zero where the derivative is not finite: the descent then leaves that variable alone. */
function slopeAt(sample: Sample, i: i32): f64 {
  const slope = middle(sample.gradient.lo(i), sample.gradient.hi(i));
  return Number.isFinite(slope) ? slope : 0;
}
