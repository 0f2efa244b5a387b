// The loop that runs the kernel's passes at every row.
import { Regularity } from '../../interval/regularity.ts';
import { type Indices, pairAt, setPairAt, type Vector } from '../../numerics/arithmetic/pairs.core.ts';
import type { VectorList } from '../algebra/vectors.core.ts';

/** The terms of a separable model: see separable-model.ts. */
export class TermLayout {
  constructor(
    readonly nonlinearCount: i32,
    readonly linearCount: i32,
    readonly rowCount: i32,
    /** By term. */
    readonly columns: Indices,
    readonly firsts: Indices,
    readonly seconds: Indices,
  ) {}
}

export class RowPass {
  constructor(
    /** Its place in the core's table of functions. */
    private readonly code: i32,
    readonly results: Vector,
  ) {}

  run(): Regularity {
    return call_indirect<Regularity>(this.code);
  }
}

export class RowLoop {
  constructor(
    /** The kernel's box, which begins with the features. */
    private readonly input: Vector,
    private readonly features: Vector,
    private readonly featureCount: i32,
    private readonly rowCount: i32,
    /** The basis functions alone. */
    private readonly values: RowPass,
    /** The formulas with the true domain, if the basis functions have a larger one. */
    private readonly guard: RowPass | null,
  ) {}

  /** Writes each result of the pass to its vector of the table, from a row on. Returns the least regularity. */
  run(pass: RowPass, table: VectorList, firstRow: i32): Regularity {
    const guard = this.guard;
    const terms = table.vectors;
    const width = 2 * this.featureCount;
    let least = Regularity.smooth;
    for (let row = 0; row < this.rowCount; row++) {
      for (let f = 0; f < width; f += 2) setPairAt(this.input, f, pairAt(this.features, row * width + f));
      let regularity = pass.run();
      let results = pass.results;
      // Where the model may not be smooth, the formulas of its derivatives say nothing.
      if (regularity !== Regularity.smooth && pass !== this.values) {
        regularity = min(this.values.run(), Regularity.defined);
        results = this.values.results;
      }
      for (let term = 0; term < terms.length; term++) {
        const ends = 2 * term < results.length ? pairAt(results, 2 * term) : f64x2(-Infinity, Infinity);
        setPairAt(terms[term], 2 * (firstRow + row), ends);
      }
      const guarded = guard ? guard.run() : Regularity.smooth;
      least = min(least, guarded < Regularity.defined ? min(regularity, guarded) : regularity);
      if (least === Regularity.nowhereDefined) break;
    }
    return least;
  }
}
