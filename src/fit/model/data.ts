/** Joins a model with those columns of the data that it names. */
import { candidatesFor } from '../../formats/csv/headings.ts';
import { type Data, type NumberOptions, numbersOf } from '../../formats/csv/numbers.ts';
import { checkRows } from '../../formats/csv/rows.ts';
import { type Cell, checkRowCount, MAX_TABLE_BYTES, type Table } from '../../formats/csv/table.ts';
import { displayName, readBytes } from '../../formats/files.ts';
import { canonicalName } from '../../formats/minibex/lexer.ts';
import { decodeText } from '../../formats/text/decode.ts';
import { quoted } from '../../formats/text/source-text.ts';
import { InputError } from '../../model/input-error.ts';
import { checkNames, freeNames, type Model, type ModelText, namesBehind, parseModel } from './equations.ts';

/**
 * The path of a CSV or .xlsx file, a list of rows such as `{ t: 1, y: 0.5 }`, or columns by name. A number means the
 * decimal that it prints as.
 */
export type FitData = string | readonly object[] | Readonly<Record<string, ArrayLike<number | string | Date | null>>>;

export interface FitSource extends ModelText, Data {
  readonly format: 'fit';
  /** The level that was asked for. It is no part of the problem, but a checkpoint must keep it. */
  readonly confidence?: number;
}

export interface ReadingOptions extends NumberOptions {
  readonly sheet?: string | number;
}

type NamedCells = [name: string, cells: ArrayLike<unknown>];

/** How a ZIP archive, and so a workbook, begins. */
const ZIP_SIGNATURE: readonly number[] = [0x50, 0x4b, 0x03, 0x04];

export async function fitSource(data: FitData, text: ModelText, options: ReadingOptions = {}): Promise<FitSource> {
  const model = parseModel(text);
  const wanted = freeNames(model);
  const table = typeof data === 'string' ? await readTable(data, wanted, options.sheet) : tableOf(data);
  const header = inNamesOfModel(table, wanted);
  checkNames(model, header);
  const used = wanted.filter((name) => header.includes(name));
  if (typeof data === 'string') checkRows({ ...table, header }, used);
  const { columns, ...rows } = numbersOf({ ...table, header }, used, options);
  const headed = columns.map((column) => ({ ...column, heading: table.header[header.indexOf(column.name)] }));
  const notes = [...(rows.notes ?? []), ...notesOnDefinitions(model, header, used)];
  // Workers read the source later, so it must not change with the caller's objects.
  return { format: 'fit', ...structuredClone(text), ...rows, notes, columns: headed };
}

export function rowError(data: Data, index: number, message: string): InputError {
  return new InputError(`${data.name}: row ${data.rowNumbers[index]}: ${message}`);
}

function inNamesOfModel({ name: source, header }: Table, wanted: readonly string[]): string[] {
  const names = new Map<string, string>();
  for (const [name, headings] of candidatesFor(header, wanted)) {
    if (headings.length > 1) {
      const [choices, example] = [headings.map(quoted).join(' or '), headings[0].replaceAll('"', '""')];
      throw new InputError(`${source}: ${quoted(name)} may mean ${choices}; name one in quotes, as in "${example}"`);
    }
    names.set(headings[0], name);
  }
  return header.map((heading) => names.get(heading) ?? heading);
}

/** Beside an unused heading `x (m)`, the definition `x = a*t^2` may well have been meant as an equation to fit. */
function notesOnDefinitions(model: Model, header: readonly string[], used: readonly string[]): string[] {
  const parameters = model.builder.scope.names();
  const unused = header.filter((heading) => !used.includes(heading));
  const names = model.definitions
    .filter(({ value }) => [...namesBehind(model, value)].some((name) => parameters.includes(name)))
    .map(({ name }) => name.name);
  return [...candidatesFor(unused, names)].map(
    ([name, [heading]]) =>
      `The model defines ${quoted(name)}, so the column ${quoted(heading)} is not fitted. ` +
      'To fit its equation too, put that after all that use the column.',
  );
}

async function readTable(path: string, wanted: readonly string[], sheet: ReadingOptions['sheet']): Promise<Table> {
  const [bytes, name] = [await readBytes(path, MAX_TABLE_BYTES), displayName(path)];
  if (ZIP_SIGNATURE.every((byte, i) => bytes[i] === byte))
    return (await import('../../formats/xlsx/workbook.ts')).readWorkbookTable(bytes, name, wanted, sheet);
  if (sheet !== undefined) throw new InputError(`${name}: not an .xlsx workbook, so it has no sheets to choose from`);
  return (await import('../../formats/csv/text.ts')).readTextTable(decodeText(bytes), name, wanted);
}

function tableOf(data: Exclude<FitData, string>): Table {
  const columns = Array.isArray(data) ? columnsOfRows(data) : (Object.entries(data ?? {}) as NamedCells[]);
  const length = columns[0]?.[1]?.length;
  if (!length) throw new InputError('the data must be the path of a file, a list of rows, or columns by name');
  for (const [name, cells] of columns) {
    if (typeof cells !== 'object' || cells?.length !== length)
      throw new InputError(`data: column ${quoted(name)} must be a list of ${length} cells, as the first is`);
  }
  checkRowCount(length, 'data');
  const rows = Array.from({ length }, (_, i) => ({
    number: i + 1,
    cells: columns.map(([, cells]) => cellOf(cells[i])),
  }));
  return { name: 'data', header: columns.map(([name]) => canonicalName(name)), rows, notes: [] };
}

/** A list keeps its brackets, or `[1, 5]` would pass for a number with a decimal comma. */
function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return value;
  if (value instanceof Date) return value.toJSON() ?? '';
  try {
    return Array.isArray(value) || ArrayBuffer.isView(value) ? `[${value}]` : String(value ?? '').trim();
  } catch {
    // Not every value has a text, and a field that the model does not use may hold anything.
    return '[object]';
  }
}

function columnsOfRows(rows: readonly (Record<string, unknown> | undefined)[]): NamedCells[] {
  const names = new Set(rows.flatMap((row) => Object.keys(row ?? {})));
  return [...names].map((name) => [name, Array.from(rows, (row) => row?.[name])]);
}
