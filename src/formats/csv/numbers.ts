/** The cells of a table as the decimals that they spell. */
import { InputError } from '../../model/input-error.ts';
import { throwIfMustStop } from '../../model/stopping.ts';
import { isDecimal } from '../common/decimals.ts';
import { quoted } from '../text/source-text.ts';
import { elapsedTimes, isMoment, type RawColumn } from './dates.ts';
import { type Cell, isMissing, type Row, type Table } from './table.ts';

export type DecimalMark = 'point' | 'comma';

export interface Column {
  /** As the model spells it. */
  readonly name: string;
  /** As the data spell it. */
  readonly heading?: string;
  /** Each is a decimal. */
  readonly cells: readonly string[];
}

/** The columns that a model uses. */
export interface Data {
  readonly name: string;
  readonly columns: readonly Column[];
  /** What messages call each row: its number in the file. */
  readonly rowNumbers: readonly number[];
  /** The numbers of the rows that were left out for a missing value. */
  readonly skippedRows?: readonly number[];
  /** Sentences on how the data were read. */
  readonly notes?: readonly string[];
}

export interface NumberOptions {
  readonly decimal?: DecimalMark;
  readonly skipMissing?: boolean;
}

/** The decimal that a cell spells under each mark, if any. */
type Readings = Readonly<Partial<Record<DecimalMark, string>>>;

/** A number whose digits are grouped by threes, for each decimal mark. */
const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  point: /^[-+]?[1-9]\d{0,2}([,\s'’])\d{3}(\1\d{3})*(\.\d*)?$/,
  comma: /^[-+]?[1-9]\d{0,2}([.\s'’])\d{3}(\1\d{3})*(,\d*)?$/,
};
const PERCENT = /\s*%$/;
const OTHER_DATE = /^\d\d?[-./]\d\d?[-./]\d{2,4}\b|^\d\d?:\d\d\b|^\d{4}-\d\d-\d/;

export function numbersOf(table: Table, names: readonly string[], options: NumberOptions = {}): Data {
  const indices = names.map((name) => indexOfColumn(table, name));
  const { rows, skippedRows } = completeRows(table, indices, options);
  const raw = indices.map(
    (index): RawColumn => ({
      name: table.header[index],
      cells: rows.map(({ cells }) => cells[index]),
      fault: (i, message) => faultAt(table, rows[i], index, message),
    }),
  );
  const dated = raw.filter(({ cells }) => isMoment(cells[0]));
  const numeric = raw.filter((column) => !dated.includes(column));
  const times = dated.length > 0 ? elapsedTimes(dated) : undefined;
  const decimals = decimalsOf(table, numeric, options.decimal);
  const percentages = numeric
    .filter(({ cells }) => cells.some(isPercentage))
    .map(({ name }) => `The percentages of ${quoted(name)} were read as fractions: 50% is 0.5.`);
  return {
    name: table.name,
    columns: raw.map((column) => ({
      name: column.name,
      cells: times?.columns[dated.indexOf(column)] ?? decimals[numeric.indexOf(column)],
    })),
    rowNumbers: rows.map(({ number }) => number),
    skippedRows,
    notes: [...table.notes, ...(times ? [times.note] : []), ...percentages],
  };
}

function faultAt({ name, header }: Table, row: Row, index: number, message: string): InputError {
  return new InputError(`${name}: row ${row.number}, column ${quoted(header[index])}: ${message}`);
}

function indexOfColumn({ name, header }: Table, column: string): number {
  const index = header.indexOf(column);
  if (index < 0) throw new InputError(`${name}: no column is called ${quoted(column)}`);
  if (index !== header.lastIndexOf(column)) throw new InputError(`${name}: two columns are called ${quoted(column)}`);
  return index;
}

function completeRows(
  table: Table,
  indices: readonly number[],
  { skipMissing }: NumberOptions,
): { rows: Row[]; skippedRows: number[] } {
  const skippedRows: number[] = [];
  const rows = table.rows.filter((row) => {
    const gap = indices.find((index) => isMissing(row.cells[index]));
    if (gap === undefined) return true;
    const text = String(row.cells[gap] ?? '');
    const cause = text === '' ? 'the cell is empty' : `${quoted(text)} is not a number`;
    if (!skipMissing) throw faultAt(table, row, gap, `${cause}; --skip-missing leaves such rows out`);
    skippedRows.push(row.number);
    return false;
  });
  if (rows.length === 0) throw new InputError(`${table.name}: every row has a missing value`);
  return { rows, skippedRows };
}

/** `1,234` and `1.234` are read only where the file, or the caller, shows what they mean. */
function decimalsOf(table: Table, columns: readonly RawColumn[], given: DecimalMark | undefined): string[][] {
  const evidence = columns.map(firstMarkShown);
  const shown = evidence.filter((first) => first !== undefined).sort((a, b) => a.index - b.index)[0]?.mark;
  // Spreadsheets turn to semicolons where the comma is taken.
  const mark = given ?? shown ?? (table.delimiter === ';' ? 'comma' : 'point');
  // Other columns may hold anything, so they can cast doubt on the mark but not settle it.
  const isDoubted = !shown && table.rows.some(({ cells }) => cells.some((cell) => showsOtherMark(cell, mark)));
  return columns.map(({ cells, fault }, k) => {
    const isSettled = given !== undefined || evidence[k] !== undefined;
    const inPercent = cells.some(isPercentage);
    return cells.map((cell, i) => {
      throwIfMustStop();
      const text = String(cell);
      const decimal = spelt(cell, mark);
      if (decimal === undefined) throw fault(i, whyNoNumber(cell, mark));
      if (inPercent && !isPercentage(cell) && Number(decimal) !== 0)
        throw fault(i, `${quoted(text)} has no % sign, as others in its column have`);
      if (isSettled || typeof cell === 'number') return decimal;
      const { point, comma } = readingsOf(cell);
      if (point === comma || (!isDoubted && text.includes(mark === 'point' ? '.' : ','))) return decimal;
      throw fault(i, `${quoted(text)} may mean ${point} or ${comma}; set the option 'decimal' to point or comma`);
    });
  });
}

function whyNoNumber(cell: Cell, mark: DecimalMark): string {
  const { point, comma } = readingsOf(cell);
  const text = quoted(String(cell));
  if (point ?? comma) return `${text} is not a number with a decimal ${mark}, as the others are`;
  const hint = OTHER_DATE.test(String(cell)) ? '; write all dates and times as in 2024-05-31 and 14:30:00' : '';
  return `${text} is not a number${hint}`;
}

function firstMarkShown({ cells }: RawColumn): { index: number; mark: DecimalMark } | undefined {
  for (const [index, cell] of cells.entries()) {
    if (typeof cell === 'number' || !/[.,]/.test(cell)) continue;
    const { point, comma } = readingsOf(cell);
    if ((point === undefined) !== (comma === undefined)) return { index, mark: point ? 'point' : 'comma' };
  }
  return undefined;
}

function showsOtherMark(cell: Cell, mark: DecimalMark): boolean {
  if (typeof cell === 'number' || !cell.includes(mark === 'point' ? ',' : '.')) return false;
  const readings = readingsOf(cell);
  return readings[mark] === undefined && (readings.point ?? readings.comma) !== undefined;
}

const isPercentage = (cell: Cell): boolean => typeof cell === 'string' && cell.endsWith('%');
const readingsOf = (cell: Cell): Readings => ({ point: spelt(cell, 'point'), comma: spelt(cell, 'comma') });

function spelt(cell: Cell, mark: DecimalMark): string | undefined {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : undefined;
  if (mark === 'point' && isDecimal(cell)) return cell;
  const text = cell.replace(/[−–]/g, '-').replace(PERCENT, '');
  const separator = GROUPED[mark].exec(text)?.[1];
  const digits = separator ? text.replaceAll(separator, '') : text;
  if (mark === 'comma' && digits.includes('.')) return undefined;
  const decimal = mark === 'comma' ? digits.replace(',', '.') : digits;
  if (!isDecimal(decimal)) return undefined;
  if (!isPercentage(cell)) return decimal;
  const [significand, exponent = '0'] = decimal.split(/e/i);
  return `${significand}e${BigInt(exponent) - 2n}`;
}
