/** Enclosures as text. A lower end is always rounded down and an upper end up, so what is printed is still true. */
import { formatDown, formatUp } from '../../interval/decimal-output.ts';
import type { Range } from '../../search/search.ts';

const ALL_DIGITS = 17;
const FEWEST_DIGITS = 6;
/** Past the first digit in which the ends differ. */
const SPARE_DIGITS = 3;

/** For people: with as many digits as the width gives meaning to. */
export function formatRange([lo, hi]: Range, maxDigits: number = ALL_DIGITS): string {
  const magnitude = Math.max(Math.abs(lo), Math.abs(hi));
  const agreeing = magnitude === Infinity ? 0 : Math.ceil(Math.log10(magnitude / (hi - lo))) || 0;
  const digits = Math.min(Math.max(agreeing + SPARE_DIGITS, FEWEST_DIGITS), maxDigits);
  return `[${formatDown(lo, digits)}, ${formatUp(hi, digits)}]`;
}

/** For programs: each end is a true bound if read as an exact decimal, and the very same double if read as one. */
export function exactEnds([lo, hi]: Range): [lo: string, hi: string] {
  return [roundTrip(lo, formatDown), roundTrip(hi, formatUp)];
}

/** Seventeen digits identify a double only when rounded to nearest. Rounded one way, it may take eighteen. */
function roundTrip(x: number, format: (x: number, digits: number) => string): string {
  const text = format(x, ALL_DIGITS);
  return Number(text) === x ? text : format(x, ALL_DIGITS + 1);
}
