import { clamped, greater, lesser } from '../../../numerics/arithmetic/pairs.core.ts';

/** A multiplier stays within this factor of μ / distance, its value on the central path. */
const MAX_DEVIATION: f64 = 1e10;
/** The barrier of a lone bound falls for ever, so a slope of this many μ for each unit holds the value back. */
const DAMPING: f64 = 1e-4;
const DIFFERENCE_SHARE: f64 = 1e-7;
const LEAST_DIFFERENCE_SHARE: f64 = 1e-12;
const MAX_MARGIN_SHARE: f64 = 0.25;

/** A number that a logarithmic barrier keeps strictly between two bounds, with their multipliers. */
export class Bounded {
  lower: f64 = 0;
  upper: f64 = 0;
  value: f64 = 0;
  /** Where the line search is looking. */
  trial: f64 = 0;
  step: f64 = 0;
  lowerMultiplier: f64 = 0;
  upperMultiplier: f64 = 0;
  private lowerStep: f64 = 0;
  private upperStep: f64 = 0;
  private tilt: f64 = 0;

  get boundCount(): i32 {
    return i32(this.lower > -Infinity) + i32(this.upper < Infinity);
  }

  /** Starts near x, at least `margin` from the bounds if they leave room. */
  begin(x: f64, margin: f64, unit: f64): void {
    const room = lesser(margin, MAX_MARGIN_SHARE * (this.upper - this.lower));
    this.value = clamped(x, this.lower + room, this.upper - room);
    this.tilt = (DAMPING * f64(i32(this.lower > -Infinity) - i32(this.upper < Infinity))) / unit;
  }

  /** A neighbour of the value for a difference quotient. Functions tend to change fast near a bound, as ln x does. */
  nearby(): f64 {
    const below = this.value - this.lower;
    const above = this.upper - this.value;
    const size = Math.abs(this.value);
    const step = greater(DIFFERENCE_SHARE * lesser(lesser(below, above), 1 + size), LEAST_DIFFERENCE_SHARE * size);
    return clamped(this.value + (below < above ? step : -step), this.lower, this.upper);
  }

  centreMultipliers(mu: f64): void {
    this.lowerMultiplier = mu / (this.value - this.lower);
    this.upperMultiplier = mu / (this.upper - this.value);
  }

  /** For μ = 1. It is +∞ outside the bounds. */
  barrierAt(x: f64): f64 {
    if (!(x > this.lower && x < this.upper)) return Infinity;
    const below = this.lower > -Infinity ? x - this.lower : 1;
    const above = this.upper < Infinity ? this.upper - x : 1;
    return this.tilt * (x - this.value) - Math.log(below * above);
  }

  /** Of the barrier for μ = 1. */
  get slope(): f64 {
    return 1 / (this.upper - this.value) - 1 / (this.value - this.lower) + this.tilt;
  }

  /** The primal–dual estimate of the barrier's second derivative. */
  get stiffness(): f64 {
    return this.lowerMultiplier / (this.value - this.lower) + this.upperMultiplier / (this.upper - this.value);
  }

  /** The multiple of the step that reaches a bound. */
  get reach(): f64 {
    if (this.step === 0) return Infinity;
    return ((this.step > 0 ? this.upper : this.lower) - this.value) / this.step;
  }

  /** Finds the steps of the multipliers, and returns the multiple of them at which one would vanish. */
  aimMultipliers(mu: f64): f64 {
    const lower = this.lowerMultiplier;
    const upper = this.upperMultiplier;
    this.lowerStep = (mu - lower * this.step) / (this.value - this.lower) - lower;
    this.upperStep = (mu + upper * this.step) / (this.upper - this.value) - upper;
    return lesser(
      this.lowerStep < 0 ? -lower / this.lowerStep : Infinity,
      this.upperStep < 0 ? -upper / this.upperStep : Infinity,
    );
  }

  /** Moves to the trial, and the multipliers by a share of their steps. */
  advance(share: f64, mu: f64): void {
    this.value = this.trial;
    this.lowerMultiplier = nearPath(this.lowerMultiplier + share * this.lowerStep, mu / (this.value - this.lower));
    this.upperMultiplier = nearPath(this.upperMultiplier + share * this.upperStep, mu / (this.upper - this.value));
  }
}

function nearPath(multiplier: f64, central: f64): f64 {
  return clamped(multiplier, central / MAX_DEVIATION, central * MAX_DEVIATION);
}
