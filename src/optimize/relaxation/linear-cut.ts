import { above, below, relativeError, TINY } from '../../numerics/rounding-error.ts';
import type { AffineForms } from './affine-forms.ts';
import { CENTRE, ERROR, SLOPES } from './form-layout.ts';

/**
 * A function of ε, constant + Σ a_j·ε_j, that is proved to lie below a sum of multiples of nodes and of numbers. The
 * multiples may come from any inexact method: the proof rests on this sum alone (Neumaier and Shcherbina 2004).
 */
export class LinearCut {
  readonly slopes: Float64Array;
  private readonly forms: AffineForms;
  private constant = 0;
  /** The sum of the magnitudes of all that was added, which bounds the rounding error. */
  private size = 0;
  private terms = 0;

  constructor(forms: AffineForms) {
    this.forms = forms;
    this.slopes = new Float64Array(forms.n);
  }

  clear(): this {
    for (let j = 0; j < this.slopes.length; j++) this.slopes[j] = 0;
    this.constant = this.size = this.terms = 0;
    return this;
  }

  /** Adds a number that was computed, with a few roundings, from terms of that size in all. */
  addNumber(value: number, size: number = Math.abs(value)): this {
    this.constant += value;
    this.size += size;
    this.terms++;
    return this;
  }

  addForm(factor: number, form: number): this {
    const { slopes } = this;
    const { data } = this.forms;
    let size = Math.abs(data[form + CENTRE]) + data[form + ERROR];
    for (let j = 0; j < slopes.length; j++) {
      slopes[j] += factor * data[form + SLOPES + j];
      size += Math.abs(data[form + SLOPES + j]);
    }
    return this.addNumber(
      factor * data[form + CENTRE] - Math.abs(factor) * data[form + ERROR],
      Math.abs(factor) * size,
    );
  }

  /** Its least value on the box. NaN if a term was not finite. */
  minimum(): number {
    const { slopes } = this;
    let least = this.constant;
    for (let j = 0; j < slopes.length; j++) least -= Math.abs(slopes[j]);
    return least - (relativeError(this.terms + slopes.length + 4) * this.size + TINY);
  }

  /** Narrows the box of the forms to the points where the sum can be at most `limit`. False if none is left. */
  narrow(box: Float64Array, limit: number): boolean {
    const { slopes } = this;
    const { centres, radii } = this.forms;
    const room = above(limit - this.minimum());
    if (room < 0) return false;
    for (let j = 0; j < slopes.length; j++) {
      // The sum rises by |a_j| for each unit that ε_j moves from its better end, and may rise by `room` in all.
      if (!(room < 2 * Math.abs(slopes[j]))) continue;
      const reach = above(radii[j] * above(above(room / Math.abs(slopes[j])) - 1));
      if (slopes[j] > 0) box[2 * j + 1] = Math.min(box[2 * j + 1], above(centres[j] + reach));
      else box[2 * j] = Math.max(box[2 * j], below(centres[j] - reach));
      if (box[2 * j] > box[2 * j + 1]) return false;
    }
    return true;
  }
}
