import { CsvError, type Options, parse } from 'csv-parse/sync';
import { InputError } from '../../model/input-error.ts';
import { grouped, MAX_ROWS } from '../common/limits.ts';
import { canonicalName } from '../minibex/lexer.ts';

export interface Row {
  /** Counted from 1, as a spreadsheet shows it. */
  readonly number: number;
  /** Only a caller's own data hold numbers. */
  readonly cells: readonly (string | number)[];
}

export interface Table {
  readonly name: string;
  /** None if the table comes from no file, or has a single column. */
  readonly delimiter?: string;
  readonly header: readonly string[];
  readonly rows: readonly Row[];
}

/** In order of preference. A blank stands for any run of blanks. */
const DELIMITERS: readonly string[] = [';', '\t', ',', '|', ' '];
/** `#1` and `#N/A` are cells. */
const COMMENT = /^#+(\s|$)/;
const HEADER_WITHIN_ROWS = 100;
const SAMPLED_CHARACTERS = 1 << 18;

/** A table as a spreadsheet saves it. Its header is the first row with the most of the wanted names in it. */
export function readTable(text: string, name: string, wanted: readonly string[]): Table {
  if (text.startsWith('PK\u0003\u0004') || text.includes('\0'))
    throw new InputError(`${name}: not a text file; save the sheet as CSV`);
  checkRowCount(text, name);
  const { delimiter, headerAt } = findHeader(text.slice(0, SAMPLED_CHARACTERS), wanted);
  const records = recordsOf(text, delimiter, name);
  const header = namesIn(records[headerAt] ?? [], delimiter);
  const rows = records
    .map((cells, i) => ({ number: i + 1, cells: cells.map(unpadded) }))
    .filter(({ number, cells }) => number > headerAt + 1 && cells.some(Boolean) && !COMMENT.test(cells[0]));
  if (rows.length === 0)
    throw new InputError(`${name}: expected a header that names the columns, and rows of numbers below it`);
  return { name, delimiter: header.length > 1 ? delimiter : undefined, header, rows };
}

/** It counts lines with a digit, since a sheet may end in a million empty rows. */
function checkRowCount(text: string, name: string): void {
  const restOfLine = /\d.*/g;
  for (let count = 0; restOfLine.test(text); count++) {
    if (count > MAX_ROWS) throw new InputError(`${name}: a table may have at most ${grouped(MAX_ROWS)} rows`);
  }
}

function findHeader(sample: string, wanted: readonly string[]): { delimiter: string; headerAt: number } {
  let best = { delimiter: ',', headerAt: 0, score: -1 };
  for (const delimiter of DELIMITERS) {
    const records = split(sample, delimiter, { to: HEADER_WITHIN_ROWS, skip_records_with_error: true });
    for (const [headerAt, cells] of records.entries()) {
      const names = namesIn(cells, delimiter).map((name) => name.toLowerCase());
      const below = records.slice(headerAt + 1).find((row) => row.some(unpadded) && !COMMENT.test(row[0])) ?? [];
      const numbersBelow = below.filter((cell) => /^[-+−\d\s.,eE]+$/.test(cell) && /\d/.test(cell)).length;
      // A title may mention the names too, but it does not stand right above numbers.
      const support = below.length <= names.length ? Math.min(numbersBelow, 2) : 0;
      const score = 3 * wanted.filter((name) => names.includes(name.toLowerCase())).length + support;
      // Of a repeated header take the first, or the rows between the two would pass for a title.
      if (score > best.score)
        best = { delimiter, headerAt: records.findIndex((row) => `${row}` === `${cells}`), score };
    }
  }
  return best;
}

function recordsOf(text: string, delimiter: string, name: string): string[][] {
  try {
    return split(text, delimiter);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const reason = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quotation mark is never closed' : 'not valid CSV';
    throw new InputError(`${name}: row ${Number(error.records) + 1}: ${reason}`);
  }
}

function split(text: string, delimiter: string, options: Options = {}): string[][] {
  const body = delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text;
  const record_delimiter = ['\r\n', '\n', '\r'];
  return parse(body, {
    delimiter,
    record_delimiter,
    bom: true,
    relax_column_count: true,
    relax_quotes: true,
    ...options,
  });
}

/** NumPy and gnuplot put a `#` before the header. */
function namesIn([first = '', ...others]: readonly string[], delimiter: string): string[] {
  const cells = first === '#' && delimiter === ' ' ? others : [first.replace(/^#/, ''), ...others];
  return cells.map((cell) => canonicalName(unpadded(cell)).replace(/\s+/g, ' '));
}

/** Quotes after a blank, as in `a, "b"`, are not CSV's own. */
function unpadded(cell: string): string {
  return cell
    .replace(/[\u200b\ufeff]/g, '')
    .trim()
    .replace(/^"(.*)"$/, '$1');
}
