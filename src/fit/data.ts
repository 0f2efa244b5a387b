import { type DecimalMark, numbersOf } from '../formats/csv/numbers.ts';
import { checkRows } from '../formats/csv/rows.ts';
import type { Table } from '../formats/csv/table.ts';
import { displayName, readText } from '../formats/files.ts';
import { canonicalName } from '../formats/minibex/lexer.ts';
import { quoted } from '../formats/text/source-text.ts';
import { InputError } from '../model/input-error.ts';
import type { FitSource } from './least-squares.ts';
import { checkNames, freeNames, type ModelText, parseModel } from './model.ts';

/**
 * The path of a CSV file, a list of rows such as `{ t: 1, y: 0.5 }`, or columns by name. A number means the decimal that
 * it prints as.
 */
export type FitData = string | readonly object[] | Readonly<Record<string, ArrayLike<number | string>>>;

type Column = [name: string, cells: ArrayLike<unknown>];

/** Joins a model with those columns of the data that it names. */
export async function fitSource(data: FitData, text: ModelText, decimal?: DecimalMark): Promise<FitSource> {
  const model = parseModel(text);
  const wanted = freeNames(model);
  const table = typeof data === 'string' ? await readCsv(data, wanted) : tableOf(data);
  const header = table.header.map((heading) => nameFor(heading, table.header, wanted));
  checkNames(model, header);
  const used = wanted.filter((name) => header.includes(name));
  if (typeof data === 'string') checkRows({ ...table, header }, used);
  const { columns, ...rows } = numbersOf({ ...table, header }, used, decimal);
  const headed = columns.map((column) => ({ ...column, heading: table.header[header.indexOf(column.name)] }));
  // Workers read the source later, so it must not change with the caller's objects.
  return { format: 'fit', ...structuredClone(text), ...rows, columns: headed };
}

/** A heading answers to a name in another case, unless either has an exact match: `T` and `t` may be two things. */
function nameFor(heading: string, header: readonly string[], wanted: readonly string[]): string {
  const alike = wanted.filter((name) => name.toLowerCase() === heading.toLowerCase());
  return alike.length === 1 && !header.includes(alike[0]) && alike[0] !== 'pi' ? alike[0] : heading;
}

async function readCsv(path: string, wanted: readonly string[]): Promise<Table> {
  const { readTable } = await import('../formats/csv/table.ts');
  return readTable(await readText(path), displayName(path), wanted);
}

function tableOf(data: Exclude<FitData, string>): Table {
  const columns: Column[] = Array.isArray(data) ? columnsOfRows(data) : (Object.entries(data ?? {}) as Column[]);
  const length = columns[0]?.[1]?.length;
  if (!length) throw new InputError('the data must be the path of a CSV file, a list of rows, or columns by name');
  for (const [name, cells] of columns) {
    if (typeof cells !== 'object' || cells?.length !== length)
      throw new InputError(`data: column ${quoted(name)} must be a list of ${length} cells, as the first is`);
  }
  const rows = Array.from({ length }, (_, i) => ({
    number: i + 1,
    cells: columns.map(([, cells]) => cellOf(cells[i])),
  }));
  return { name: 'data', header: columns.map(([name]) => canonicalName(name)), rows };
}

/** A list keeps its brackets, or `[1, 5]` would pass for a number with a decimal comma. */
function cellOf(value: unknown): string | number {
  if (typeof value === 'number') return value;
  return Array.isArray(value) || ArrayBuffer.isView(value) ? `[${value}]` : String(value ?? '').trim();
}

function columnsOfRows(rows: readonly (Record<string, unknown> | undefined)[]): Column[] {
  const names = new Set(rows.flatMap((row) => Object.keys(row ?? {})));
  return [...names].map((name) => [name, Array.from(rows, (row) => row?.[name])]);
}
