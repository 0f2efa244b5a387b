import type { Data } from '../../fit/least-squares.ts';
import { InputError } from '../../model/input-error.ts';
import { isDecimal } from '../common/decimals.ts';
import { quoted } from '../text/source-text.ts';
import type { Table } from './table.ts';

export type DecimalMark = 'point' | 'comma';

interface Readings {
  readonly text: string;
  /** The decimal that it spells under each mark, if any. */
  readonly point?: string;
  readonly comma?: string;
}

interface Cell extends Readings {
  readonly row: number;
  readonly column: string;
}

/** A number whose digits are grouped by threes, for each decimal mark. */
const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  point: /^[-+]?[1-9]\d{0,2}([,\s'’])\d{3}(\1\d{3})*(\.\d*)?$/,
  comma: /^[-+]?[1-9]\d{0,2}([.\s'’])\d{3}(\1\d{3})*(,\d*)?$/,
};

/** Some columns as decimals. `1,234` and `1.234` are read only where the file, or the caller, shows what they mean. */
export function numbersOf(table: Table, names: readonly string[], given?: DecimalMark): Data {
  const fault = ({ row, column }: Cell, message: string): InputError =>
    new InputError(`${table.name}: row ${row}, column ${quoted(column)}: ${message}`);
  const columns = names.map((name) => cellsOf(table, name));
  const all = table.rows.flatMap((_, i) => columns.map((cells) => cells[i]));
  const bad = all.find((cell) => cell.point === undefined && cell.comma === undefined);
  if (bad) throw fault(bad, bad.text === '' ? 'the cell is empty' : `${quoted(bad.text)} is not a number`);

  const shown = all.map(markShownBy).find(Boolean);
  // Spreadsheets turn to semicolons where the comma is taken.
  const mark = given ?? shown ?? (table.delimiter === ';' ? 'comma' : 'point');
  // Other columns may hold anything, so they can cast doubt on the mark but not settle it.
  const isDoubted = !shown && table.rows.some(({ cells }) => cells.some((cell) => showsOtherMark(cell, mark)));
  const read = (cells: readonly Cell[]): string[] => {
    const isSettled = given !== undefined || cells.some(markShownBy);
    return cells.map((cell) => {
      const { text, point, comma, [mark]: decimal } = cell;
      if (decimal === undefined)
        throw fault(cell, `${quoted(text)} is not a number with a decimal ${mark}, as the others are`);
      if (isSettled || point === comma || (!isDoubted && text.includes(mark === 'point' ? '.' : ','))) return decimal;
      throw fault(cell, `${quoted(text)} may mean ${point} or ${comma}; set the option 'decimal' to point or comma`);
    });
  };
  return {
    name: table.name,
    columns: names.map((name, i) => ({ name, cells: read(columns[i]) })),
    rowNumbers: table.rows.map(({ number }) => number),
  };
}

function cellsOf({ name, header, rows }: Table, column: string): Cell[] {
  const index = header.indexOf(column);
  if (index !== header.lastIndexOf(column)) throw new InputError(`${name}: two columns are called ${quoted(column)}`);
  return rows.map(({ number, cells }) => ({ row: number, column, ...readingsOf(cells[index] ?? '') }));
}

function readingsOf(cell: string | number): Readings {
  const text = String(cell);
  const plain = text.replace(/[−–]/g, '-');
  const point = spelt(plain, 'point');
  return { text, point, comma: typeof cell === 'number' ? point : spelt(plain, 'comma') };
}

function showsOtherMark(cell: string | number, mark: DecimalMark): boolean {
  if (!String(cell).includes(mark === 'point' ? ',' : '.')) return false;
  const readings = readingsOf(cell);
  return readings[mark] === undefined && (readings.point ?? readings.comma) !== undefined;
}

function spelt(text: string, mark: DecimalMark): string | undefined {
  const separator = GROUPED[mark].exec(text)?.[1];
  const digits = separator ? text.replaceAll(separator, '') : text;
  if (mark === 'comma' && digits.includes('.')) return undefined;
  const decimal = mark === 'comma' ? digits.replace(',', '.') : digits;
  return isDecimal(decimal) ? decimal : undefined;
}

function markShownBy({ point, comma }: Cell): DecimalMark | undefined {
  return comma === undefined ? 'point' : point === undefined ? 'comma' : undefined;
}
