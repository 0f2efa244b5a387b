// The monotonicity test, term by term. The cut-off alone spares a cluster of tuples that widens with the length of the
// sum, since the errors of all terms add up. But at a minimizer the slopes of the terms that share a variable cancel.
// So a tuple goes if its slope cannot be cancelled by those of any live tuples through the same cell. Visiting the terms
// up the tree and down again carries that along a chain, as Gaussian elimination would.
import { Regularity } from '../../interval/regularity.ts';
import { greater, lesser } from '../../numerics/arithmetic/pairs.core.ts';
import type { Domain } from '../../numerics/boxes/domain.core.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { Argument, Cells } from './tables/cells.core.ts';
import type { SumTerm } from './tables/term.core.ts';
import { sumBelow } from './tables/tree.core.ts';

/** About 0.1 ms. */
const STEP_EFFORT: f64 = 4e4;
/** The walk up and down is repeated while it leaves at most this share of the tuples. */
const USEFUL_SHARE: f64 = 0.75;
/** The slopes of more terms than this take long to add up, and rule out little. */
const MAX_USES: i32 = 32;

export class SlopeTest {
  /** Whether it has dropped enough tuples to be worth its cost. */
  hasPaid: boolean = false;
  /** Counts up the terms and down again. */
  private visit: i32 = 0;
  private nextTuple: i32 = 0;
  private liveTuples: f64 = 0;
  private droppedTuples: f64 = 0;

  /** The terms are those of the objective, in the order of their bags. */
  constructor(
    private readonly terms: SumTerm[],
    private readonly cells: Cells[],
    private readonly domain: Domain,
    private readonly meter: Meter,
  ) {}

  /** False on unbounded cells, where the infimum may be attained nowhere. */
  begin(): boolean {
    this.hasPaid = false;
    for (let i = 0; i < this.cells.length; i++) {
      const cells = this.cells[i];
      if (!Number.isFinite(cells.hi - cells.lo)) return false;
      // A constraint is never visited, so it stays able to cancel any slope.
      for (let k = 0; k < cells.uses.length; k++) cells.uses[k].setGradients(-Infinity, Infinity);
    }
    this.visit = 0;
    this.nextTuple = 0;
    this.droppedTuples = 0;
    this.liveTuples = 0;
    for (let k = 0; k < this.terms.length; k++) this.liveTuples += this.terms[k].length;
    return this.terms.length > 0;
  }

  /** Gives the value +∞ to tuples that hold no minimizer. Returns whether there is more to do. */
  step(): boolean {
    const count = this.terms.length;
    const term = this.terms[this.visit < count ? this.visit : 2 * count - 1 - this.visit];
    const effortEnd = this.meter.effort + STEP_EFFORT;
    if (this.nextTuple === 0) for (let place = 0; place < term.variables.length; place++) this.open(term, place);
    for (; this.nextTuple < term.length; this.nextTuple++) {
      if (this.meter.effort >= effortEnd && this.nextTuple > 0) return true;
      if (term.values[this.nextTuple] < Infinity) this.examine(term, this.nextTuple);
    }
    this.nextTuple = 0;
    if (++this.visit < 2 * count) return true;
    const isUseful = this.liveTuples - this.droppedTuples < USEFUL_SHARE * this.liveTuples;
    this.hasPaid = this.hasPaid || isUseful;
    this.liveTuples -= this.droppedTuples;
    this.droppedTuples = 0;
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
    const piece = term.piece;
    const variables = term.variables;
    term.turnTo(tuple);
    // At a kink, a jump or the edge of the domain, a minimizer may have any slope.
    const hasGradient = piece.enclose() === Regularity.smooth && piece.differentiate();
    for (let place = 0; hasGradient && place < variables.length; place++) {
      const cells = variables[place].cells;
      const a = variables[place].tuples[tuple];
      if (piece.gradient.lo(place) > -cells.restLos[a] || piece.gradient.hi(place) < -cells.restHis[a]) {
        term.values[tuple] = Infinity;
        this.droppedTuples++;
        return;
      }
    }
    for (let place = 0; place < variables.length; place++) {
      const isKnown = hasGradient && piece.gradient.lo(place) <= piece.gradient.hi(place);
      if (isKnown) widen(variables[place], tuple, piece.gradient.lo(place), piece.gradient.hi(place));
      else widen(variables[place], tuple, -Infinity, Infinity);
    }
  }
}

function widen(argument: Argument, tuple: i32, lo: f64, hi: f64): void {
  const a = argument.tuples[tuple];
  argument.gradientLos[a] = lesser(argument.gradientLos[a], lo);
  argument.gradientHis[a] = greater(argument.gradientHis[a], hi);
}
