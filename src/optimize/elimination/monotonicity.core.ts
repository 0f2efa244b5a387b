// The monotonicity test, term by term. The cut-off alone spares a cluster of tuples that widens with the length of the
// sum, since the errors of all terms add up. But at a minimizer the slopes of the terms that share a variable cancel.
// So a tuple goes if its slope cannot be cancelled by those of any live tuples through the same cell. Visiting the terms
// up the tree and down again carries that along a chain, as Gaussian elimination would.
import { greater, lesser } from '../../numerics/arithmetic/pairs.core.ts';
import type { Domain } from '../../numerics/boxes/domain.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { Cells } from './tables/cells.core.ts';
import type { SumTerm } from './tables/term.core.ts';
import { sumBelow } from './tables/tree.core.ts';

/** For each variable of each tuple that is visited. */
const VISIT_EFFORT: f64 = 3;
/** The walk up and down is repeated while it leaves at most this share of the tuples; and has paid if all leave so few. */
const USEFUL_SHARE: f64 = 0.9;
const PAYING_SHARE: f64 = 0.75;
/** The slopes of more terms than this take long to add up, and rule out little. */
const MAX_USES: i32 = 32;

export class SlopeTest {
  /** Counts up the terms and down again. */
  private visit: i32 = 0;
  /** The live tuples: at first, before this walk, and now. */
  private firstCount: f64 = 0;
  private lastCount: f64 = 0;
  private count: f64 = 0;

  /** The terms are those of the objective, in the order of their bags. */
  constructor(
    private readonly terms: SumTerm[],
    private readonly cells: Cells[],
    private readonly domain: Domain,
    private readonly meter: Meter,
  ) {}

  get hasPaid(): boolean {
    return this.count < PAYING_SHARE * this.firstCount;
  }

  /** False on unbounded cells, where the infimum may be attained nowhere. */
  begin(): boolean {
    for (let i = 0; i < this.cells.length; i++) {
      const cells = this.cells[i];
      if (!Number.isFinite(cells.hi - cells.lo)) return false;
      // A constraint is never visited, so it stays able to cancel any slope.
      for (let k = 0; k < cells.uses.length; k++) cells.uses[k].setGradients(-Infinity, Infinity);
    }
    this.visit = 0;
    this.count = 0;
    for (let k = 0; k < this.terms.length; k++) this.count += this.terms[k].length;
    this.firstCount = this.count;
    this.lastCount = this.count;
    return this.terms.length > 0;
  }

  /** From the terms' gradients: gives the value +∞ to tuples that hold no minimizer. Returns whether there is more to do. */
  step(): boolean {
    const visits = 2 * this.terms.length;
    const term = this.terms[min(this.visit, visits - 1 - this.visit)];
    for (let place = 0; place < term.variables.length; place++) this.open(term, place);
    for (let t = 0; t < term.length; t++) if (term.values[t] < Infinity) this.examine(term, t);
    this.meter.charge(VISIT_EFFORT * term.length * term.variables.length);
    if (++this.visit < visits) return true;
    const isUseful = this.count < USEFUL_SHARE * this.lastCount;
    this.lastCount = this.count;
    this.visit = 0;
    return isUseful;
  }

  /** Adds up the other terms' slopes on each cell, and empties the term's own. */
  private open(term: SumTerm, place: i32): void {
    const argument = term.variables[place];
    const cells = argument.cells;
    const i = term.scope[place];
    const isFree = !cells.isInteger && cells.uses.length <= MAX_USES;
    for (let a = 0; a < cells.length; a++) {
      // A minimizer on a face may have a slope that leads out of the domain.
      let least: f64 = isFree && cells.los[a] > this.domain.inner.lo(i) ? 0 : -Infinity;
      let most: f64 = isFree && cells.his[a] < this.domain.inner.hi(i) ? 0 : Infinity;
      for (let k = 0; isFree && k < cells.uses.length; k++) {
        const other = cells.uses[k];
        if (other === argument) continue;
        least = sumBelow(least, other.gradientLos[a]);
        most = -sumBelow(-most, -other.gradientHis[a]);
      }
      cells.restLos[a] = least;
      cells.restHis[a] = most;
    }
    argument.setGradients(Infinity, -Infinity);
    this.meter.charge(f64(cells.length) * min(cells.uses.length, MAX_USES));
  }

  private examine(term: SumTerm, tuple: i32): void {
    const variables = term.variables;
    const gradients = term.gradients;
    const start = tuple * term.gradientLength;
    for (let place = 0, at = start; place < variables.length; place++, at += 2) {
      const cells = variables[place].cells;
      const a = variables[place].tuples[tuple];
      if (gradients[at] > -cells.restLos[a] || gradients[at + 1] < -cells.restHis[a]) {
        term.values[tuple] = Infinity;
        this.count--;
        return;
      }
    }
    for (let place = 0, at = start; place < variables.length; place++, at += 2) {
      const argument = variables[place];
      const a = argument.tuples[tuple];
      argument.gradientLos[a] = lesser(argument.gradientLos[a], gradients[at]);
      argument.gradientHis[a] = greater(argument.gradientHis[a], gradients[at + 1]);
    }
  }
}
