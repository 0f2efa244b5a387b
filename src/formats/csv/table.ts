/** From the records of a file or a sheet to a header and its rows. */
import { InputError } from '../../model/input-error.ts';
import { grouped } from '../common/limits.ts';
import { canonicalName } from '../minibex/lexer.ts';
import { quoted } from '../text/source-text.ts';
import { countMatches } from './headings.ts';

/** A number, unlike a text, is known not to have a decimal comma. */
export type Cell = string | number;
export type Cells = readonly Cell[];

export interface Row {
  /** Counted from 1, as a spreadsheet shows it. */
  readonly number: number;
  readonly cells: Cells;
}

export interface Table {
  readonly name: string;
  /** None if the table comes from no text, or has a single column. */
  readonly delimiter?: string;
  readonly header: readonly string[];
  readonly rows: readonly Row[];
  /** Sentences on how it was read. */
  readonly notes: readonly string[];
}

export interface HeaderGuess {
  /** The index of its record. */
  readonly at: number;
  /** How many of the wanted names it holds. */
  readonly matches: number;
  readonly score: number;
  /** Whether it heads two or more columns of numbers, and the first row has a cell for each heading. */
  readonly isRectangular: boolean;
}

export const MAX_ROWS = 1_000_000;
export const MAX_TABLE_BYTES: number = 256 * 2 ** 20;
export const HEADER_WITHIN_ROWS = 100;

/** `#1` and `#N/A` are cells. */
const COMMENT = /^#+(\s|$)/;
const NUMERAL = /^[-+−]?[.,]?\d[-+−\d\s.,:%eETZ]*$/;
const MISSING = /^([-+]?nan|#?n\/?a|#(div\/0!|num!|value!)|null|none|missing|[-–—.?]|)$/i;

/** Whether a cell is empty, or holds one of the usual marks of a value that was not measured. */
export const isMissing = (cell: Cell | undefined): boolean => MISSING.test(String(cell ?? ''));

const isNumeral = (cell: Cell): boolean => typeof cell === 'number' || NUMERAL.test(cell);
const holdsData = (cells: Cells): boolean => cells.some((cell) => cell !== '') && !COMMENT.test(String(cells[0]));
/** A row of nothing but `NA` is a failed measurement. */
const isUnits = (cells: Cells): boolean => !cells.some(isNumeral) && !cells.every(isMissing);

/** The first record with the most of the wanted names in it. */
export function guessHeader(records: readonly Cells[], wanted: readonly string[], delimiter?: string): HeaderGuess {
  const sample = records.slice(0, HEADER_WITHIN_ROWS);
  let best: HeaderGuess = { at: 0, matches: 0, score: -1, isRectangular: false };
  for (const [at, cells] of sample.entries()) {
    const names = namesIn(cells, delimiter);
    const matches = countMatches(names, wanted);
    const [first = [], second = []] = sample.slice(at + 1).filter(holdsData);
    const hasUnits = isUnits(first) && countMatches(namesIn(first, delimiter), wanted) < Math.max(matches, 1);
    const below = hasUnits ? second : first;
    // A title may mention the names too, but it does not stand right above numbers.
    const support = below.length <= names.length ? Math.min(below.filter(isNumeral).length, 2) : 0;
    const score = 3 * matches + support;
    if (score <= best.score) continue;
    // Of a repeated header take the first, or the rows between the two would pass for a title.
    const firstAt = sample.findIndex((other) => `${other}` === `${cells}`);
    best = { at: firstAt, matches, score, isRectangular: support === 2 && below.length === names.length };
  }
  return best;
}

export function tableUnder(headerAt: number, records: readonly Cells[], name: string, delimiter?: string): Table {
  const header = namesIn(records[headerAt] ?? [], delimiter);
  const rows: Row[] = [];
  for (let i = headerAt + 1; i < records.length; i++) {
    if (holdsData(records[i])) rows.push({ number: i + 1, cells: records[i] });
  }
  const units = rows.length > 1 && isUnits(rows[0].cells) ? rows.splice(0, 1) : [];
  if (rows.length === 0)
    throw new InputError(`${name}: expected a header that names the columns, and rows of numbers below it`);
  checkRowCount(rows.length, name);
  const notes = units.map(({ number, cells }) => {
    const shown = quoted(cells.filter(Boolean).join(', '));
    return `Row ${number}, ${shown}, was taken to hold the units, and left out.`;
  });
  return { name, delimiter: header.length > 1 ? delimiter : undefined, header, rows, notes };
}

export function checkRowCount(count: number, name: string): void {
  if (count > MAX_ROWS) throw new InputError(`${name}: a table may have at most ${grouped(MAX_ROWS)} rows`);
}

/** Quotes after a blank, as in `a, "b"`, are not CSV's own. */
export function unpadded(cell: string): string {
  if (!/[\s"\u200b]/.test(cell)) return cell;
  const bare = cell.replace(/[\u200b\ufeff]/g, '').trim();
  return /^"([^"]|"")*"$/.test(bare) ? bare.slice(1, -1).replaceAll('""', '"') : bare;
}

/** NumPy and gnuplot put a `#` before the header. */
function namesIn(record: Cells, delimiter: string | undefined): string[] {
  const [first = '', ...others] = record.map(String);
  const cells = first === '#' && delimiter === ' ' ? others : [first.replace(/^#/, ''), ...others];
  const names = cells.map((cell) => canonicalName(unpadded(cell)).replace(/\s+/g, ' '));
  return delimiter === ' ' ? withUnitsJoined(names) : names;
}

/** Where blanks separate the cells, `time (s)` is still one heading. */
function withUnitsJoined(words: readonly string[]): string[] {
  const names: string[] = [];
  for (const word of words) {
    const last = names.length - 1;
    if (last >= 0 && (/^[([]/.test(word) || /[([][^)\]]*$/.test(names[last]))) names[last] += ` ${word}`;
    else names.push(word);
  }
  return names;
}
