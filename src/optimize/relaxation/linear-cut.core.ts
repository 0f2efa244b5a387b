import {
  clearPairs,
  evenVector,
  greater,
  lesser,
  sizeOfPairs,
  type Vector,
} from '../../numerics/arithmetic/pairs.core.ts';
import { above, below, relativeError, TINY } from '../../numerics/arithmetic/rounding-error.ts';
import type { Box } from '../../numerics/boxes/box.core.ts';
import type { AffineForms } from './affine-forms.core.ts';
import type { Form } from './form.core.ts';

/**
 * A function of ε, constant + Σ aⱼ·εⱼ, that is proved to lie below a sum of multiples of nodes and of numbers. The
 * multiples may come from any inexact method: the proof rests on this sum alone (Neumaier and Shcherbina 2004).
 */
export class LinearCut {
  private readonly slopes: Vector;
  private constant: f64 = 0;
  /** The sum of the magnitudes of all that was added, which bounds the rounding error. */
  private size: f64 = 0;
  private terms: i32 = 0;

  constructor(private readonly forms: AffineForms) {
    this.slopes = evenVector(forms.n);
  }

  clear(): void {
    clearPairs(this.slopes);
    this.constant = 0;
    this.size = 0;
    this.terms = 0;
  }

  /** Adds a number that was computed, with a few roundings, from terms of that size in all. */
  addNumber(value: f64, size: f64): void {
    this.constant += value;
    this.size += size;
    this.terms++;
  }

  addForm(factor: f64, form: Form): void {
    form.addSlopesTo(this.slopes, factor);
    const size = Math.abs(form.centre) + form.error + form.spread;
    this.addNumber(factor * form.centre - Math.abs(factor) * form.error, Math.abs(factor) * size);
  }

  /** Its least value on the box. NaN or −∞ if a term was not finite. */
  minimum(): f64 {
    const roundingError = relativeError(this.terms + this.slopes.length + 4) * this.size + TINY;
    return this.constant - sizeOfPairs(this.slopes) - roundingError;
  }

  /** Narrows the box of the forms to the points where the sum can be at most `limit`. False if none is left. */
  narrow(box: Box, limit: f64): boolean {
    const slopes = this.slopes;
    const centres = this.forms.centres;
    // Where the room is small enough to narrow a side, the minimum's allowance covers the roundings up to `reach` too.
    const room = limit - this.minimum();
    if (room < 0) return false;
    for (let j = 0; j < box.n; j++) {
      // The sum rises by |aⱼ| for each unit that εⱼ moves from its better end, and may rise by `room` in all.
      if (!(room < 2 * Math.abs(slopes[j]))) continue;
      const reach = this.forms.radii[j] * (room / Math.abs(slopes[j]) - 1);
      const lo = slopes[j] > 0 ? box.lo(j) : greater(box.lo(j), below(centres[j] - reach));
      const hi = slopes[j] > 0 ? lesser(box.hi(j), above(centres[j] + reach)) : box.hi(j);
      // A run that stops just after this puts the box back, so it must remain one.
      if (lo > hi) return false;
      box.set(j, lo, hi);
    }
    return true;
  }
}
