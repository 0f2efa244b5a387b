// An errand asks another rank for the bounds of some tuples. It holds all that they depend on, so the helper needs no
// tables, and keeps nothing from one errand to the next. It is a list of sections, each about one term:
//
//   term, its multiplier, the number of tuples
//   for each variable   the first cell that is used, their number, and for each its ends and the term's slope
//   for each tuple      its cells, two to a number; its value and its excess, as far as the request needs them
//
// The answer is the tuples' new values, or their gradients. It may end early.
import type { Parcel } from './parcel.core.ts';
import { Bound, type Request, type SumTerm } from './tables/term.core.ts';

/** A table has at most 2²⁶ tuples, so two of their numbers fit in a double. */
const INDEX_BITS: i64 = 26;
const INDEX_MASK: i64 = (1 << 26) - 1;
const SECTION_HEAD: i32 = 3;
const NUMBERS_PER_CELL: i32 = 3;

/** Writes the section for the tuples of a term from `from` up to `to`, and returns how many of them are asked for. */
export function writeSection(errand: Parcel, request: Request, place: i32, term: SumTerm, from: i32, to: i32): i32 {
  let count = 0;
  for (let t = from; t < to; t++) count += i32(term.isAsked(request, t));
  if (count === 0) return 0;
  const variables = term.variables;
  errand.reserve(SECTION_HEAD);
  errand.write(place);
  errand.write(term.multiplier);
  errand.write(count);
  for (let k = 0; k < variables.length; k++) writeCells(errand, request, term, k, from, to);
  errand.reserve(count * (variables.length + 2));
  for (let t = from; t < to; t++) {
    if (!term.isAsked(request, t)) continue;
    for (let k = 0; k < variables.length; k += 2) {
      const next = k + 1 < variables.length ? variables[k + 1].tuples[t] : 0;
      errand.write(f64(i64(variables[k].tuples[t]) | (i64(next) << INDEX_BITS)));
    }
    if (request.bound >= Bound.shifted) errand.write(term.values[t]);
    if (request.bound === Bound.tightened) errand.write(term.excesses[t]);
  }
  return count;
}

function writeCells(errand: Parcel, request: Request, term: SumTerm, k: i32, from: i32, to: i32): void {
  const argument = term.variables[k];
  const cells = argument.cells;
  let first = cells.length;
  let last = 0;
  for (let t = from; t < to; t++) {
    if (!term.isAsked(request, t)) continue;
    first = min(first, argument.tuples[t]);
    last = max(last, argument.tuples[t]);
  }
  errand.reserve(2 + NUMBERS_PER_CELL * (last + 1 - first));
  errand.write(first);
  errand.write(last + 1 - first);
  for (let a = first; a <= last; a++) {
    errand.write(cells.los[a]);
    errand.write(cells.his[a]);
    errand.write(argument.slopes[a]);
  }
}

/** On a helper: answers the next section, until the meter shows `effortEnd`. Returns whether it has answered it all. */
export function answerSection(
  errand: Parcel,
  request: Request,
  terms: SumTerm[],
  answer: Parcel,
  effortEnd: f64,
): boolean {
  const term = terms[i32(errand.read())];
  const variables = term.variables;
  term.multiplier = errand.read();
  const count = i32(errand.read());
  for (let k = 0; k < variables.length; k++) {
    const argument = variables[k];
    const first = i32(errand.read());
    const end = first + i32(errand.read());
    argument.cells.reserve(end);
    for (let a = first; a < end; a++) {
      // The centre follows from the ends, so it is the one that the other terms have on the root.
      const lo = errand.read();
      argument.cells.set(a, lo, errand.read());
      argument.slopes[a] = errand.read();
    }
  }
  answer.reserve(request.bound === Bound.gradient ? count * term.gradientLength : count);
  for (let done = 0; done < count; done++) {
    if (term.piece.meter.effort >= effortEnd) return false;
    for (let k = 0; k < variables.length; k += 2) {
      const pair = i64(errand.read());
      term.turnToCell(k, i32(pair & INDEX_MASK));
      if (k + 1 < variables.length) term.turnToCell(k + 1, i32(pair >> INDEX_BITS));
    }
    if (request.bound === Bound.gradient) {
      term.writeGradient(answer.numbers, answer.at);
      answer.at += term.gradientLength;
      continue;
    }
    const known = request.bound >= Bound.shifted ? errand.read() : 0;
    answer.write(term.bound(request, known, request.bound === Bound.tightened ? errand.read() : 0));
  }
  return true;
}

/** Takes the values of a term's tuples from an answer that ends at `end`. Returns the first tuple that it lacks, or `to`. */
export function readAnswer(answer: Parcel, end: i32, request: Request, term: SumTerm, from: i32, to: i32): i32 {
  for (let t = from; t < to; t++) {
    if (!term.isAsked(request, t)) continue;
    if (answer.at === end) return t;
    if (request.bound !== Bound.gradient) term.record(request, t, answer.read());
    else for (let k = 0; k < term.gradientLength; k++) term.gradients[t * term.gradientLength + k] = answer.read();
  }
  return to;
}
