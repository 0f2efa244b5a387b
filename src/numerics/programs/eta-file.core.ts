// The inverse of a basis in product form (Dantzig and Orchard-Hays 1954). A vertex has n coordinates: the values of the
// constraints that hold it. At first they are the columns themselves, and each eta exchanges one of them for another.
import type { Indices, Vector } from '../arithmetic/pairs.core.ts';

/** Smaller entries are rounding errors. */
const NEGLIGIBLE: f64 = 1e-14;

export class EtaFile {
  length: i32 = 0;
  private readonly places: Indices;
  private readonly inversePivots: Vector;
  private readonly starts: Indices;
  private indices: Indices;
  private values: Vector;

  constructor(maxLength: i32) {
    this.places = new StaticArray<i32>(maxLength);
    this.inversePivots = new StaticArray<f64>(maxLength);
    this.starts = new StaticArray<i32>(maxLength + 1);
    this.indices = new StaticArray<i32>(4 * maxLength);
    this.values = new StaticArray<f64>(4 * maxLength);
  }

  get entries(): i32 {
    return this.starts[this.length];
  }

  /** The coordinate at `place` gives way to a combination of the n present ones. */
  append(place: i32, combination: Vector, n: i32): void {
    this.reserve(n);
    const indices = this.indices;
    const values = this.values;
    let end = this.entries;
    for (let j = 0; j < n; j++) {
      indices[end] = j;
      values[end] = combination[j];
      end += i32(Math.abs(combination[j]) > NEGLIGIBLE) & i32(j !== place);
    }
    this.close(place, combination[place], end);
  }

  /** The same for a sparse combination: the entries from `first` up to `last`. */
  appendSparse(place: i32, indices: Indices, values: Vector, first: i32, last: i32): void {
    this.reserve(last - first);
    let end = this.entries;
    let pivot: f64 = 0;
    for (let e = first; e < last; e++) {
      if (indices[e] === place) pivot = values[e];
      else {
        this.indices[end] = indices[e];
        this.values[end++] = values[e];
      }
    }
    this.close(place, pivot, end);
  }

  /** Rewrites a linear function in the present coordinates. It is given in those that held before eta `first`. */
  express(vector: Vector, first: i32): void {
    const starts = this.starts;
    const indices = this.indices;
    const values = this.values;
    const places = this.places;
    for (let k = first, length = this.length; k < length; k++) {
      const place = places[k];
      if (vector[place] === 0) continue;
      const factor = vector[place] * this.inversePivots[k];
      vector[place] = factor;
      for (let e = starts[k], end = starts[k + 1]; e < end; e++) vector[indices[e]] -= factor * values[e];
    }
  }

  /** From the present coordinates of a point, or of a direction, to its columns. */
  locate(vector: Vector): void {
    const starts = this.starts;
    const indices = this.indices;
    const values = this.values;
    const places = this.places;
    const inversePivots = this.inversePivots;
    for (let k = this.length - 1; k >= 0; k--) {
      let sum = vector[places[k]];
      for (let e = starts[k], end = starts[k + 1]; e < end; e++) sum -= values[e] * vector[indices[e]];
      vector[places[k]] = sum * inversePivots[k];
    }
  }

  private close(place: i32, pivot: f64, end: i32): void {
    this.places[this.length] = place;
    this.inversePivots[this.length] = 1 / pivot;
    this.starts[++this.length] = end;
  }

  /** It doubles, so all that it ever takes is twice the most that it needs. */
  private reserve(more: i32): void {
    const entries = this.entries;
    if (entries + more <= this.indices.length) return;
    const indices = new StaticArray<i32>(2 * (entries + more));
    const values = new StaticArray<f64>(indices.length);
    for (let e = 0; e < entries; e++) {
      indices[e] = this.indices[e];
      values[e] = this.values[e];
    }
    this.indices = indices;
    this.values = values;
  }
}
