/** A table from a sheet of an Excel workbook. A formula counts as the value that was saved with it. */
import readSheets from 'read-excel-file/node';
import { InputError } from '../../model/input-error.ts';
import { type Cell, guessHeader, type Table, tableUnder, unpadded } from '../csv/table.ts';
import { quoted } from '../text/source-text.ts';

interface Sheet {
  readonly title: string;
  readonly records: Cell[][];
}

/** Excel counts days from here, so a time of day without a date falls on this day. */
const EXCEL_EPOCH_MS: number = Date.UTC(1899, 11, 30);
const MS_PER_DAY = 86_400_000;

/** `choice` is a sheet's name, or its number from 1. Without one, the first sheet with the most wanted names is read. */
export async function readWorkbookTable(
  bytes: Uint8Array,
  name: string,
  wanted: readonly string[],
  choice?: string | number,
): Promise<Table> {
  const sheets = await sheetsOf(bytes, name);
  const guesses = (choice === undefined ? sheets : [chosenSheet(sheets, String(choice), name)]).map((sheet) => ({
    ...sheet,
    ...guessHeader(sheet.records, wanted),
  }));
  const best = guesses.reduce((first, guess) => (guess.score > first.score ? guess : first));
  const table = tableUnder(best.at, best.records, sheets.length > 1 ? `${name}, sheet ${quoted(best.title)}` : name);
  const rivals = guesses.filter((guess) => guess !== best && guess.matches === best.matches);
  if (rivals.length === 0) return table;
  const note = `The sheet ${quoted(best.title)} was read. The same columns are in ${titlesOf(rivals)}; --sheet chooses.`;
  return { ...table, notes: [note, ...table.notes] };
}

async function sheetsOf(bytes: Uint8Array, name: string): Promise<Sheet[]> {
  // The library has no one class for the faults of a file.
  const sheets = await readSheets(Buffer.from(bytes)).catch(() => []);
  if (sheets.length === 0)
    throw new InputError(`${name}: not an .xlsx workbook, or a damaged one; save the sheet as CSV or as .xlsx`);
  return sheets.map(({ sheet, data }) => {
    const writers = data[0]?.map((_, k) => dateWriter(data.map((row) => row[k])));
    return { title: sheet, records: data.map((row) => row.map((value, k) => cellOf(value, writers[k]))) };
  });
}

function chosenSheet(sheets: readonly Sheet[], choice: string, name: string): Sheet {
  const sheet =
    sheets.find(({ title }) => title.toLowerCase() === choice.toLowerCase()) ??
    (/^\d+$/.test(choice) ? sheets[Number(choice) - 1] : undefined);
  if (!sheet) throw new InputError(`${name}: there is no sheet ${quoted(choice)}; the sheets are ${titlesOf(sheets)}`);
  return sheet;
}

const titlesOf = (sheets: readonly Sheet[]): string => sheets.map(({ title }) => quoted(title)).join(', ');

/** How to write the dates of a column, all alike. */
function dateWriter(column: readonly unknown[]): (date: Date) => string {
  const truncated = column.filter(isDate).map((date) => date.getTime());
  // The library cuts a serial date down to the millisecond, so a round time may come one too early.
  const isRound = truncated.every((ms) => ms % 10 === 0 || (ms + 1) % 10 === 0);
  const restored = (ms: number): number => (isRound ? 10 * Math.round(ms / 10) : ms);
  const times = truncated.map(restored);
  const showsDay = times.some((ms) => ms < EXCEL_EPOCH_MS || ms >= EXCEL_EPOCH_MS + MS_PER_DAY);
  const showsTime = !showsDay || times.some((ms) => ms % MS_PER_DAY !== 0);
  return (date) => {
    const [day, time] = new Date(restored(date.getTime())).toISOString().split(/T|(?:\.000)?Z/);
    return showsDay && showsTime ? `${day} ${time}` : showsDay ? day : time;
  };
}

/** A workbook holds doubles. Each stands for the shortest decimal that gives it, which is the one that was typed. */
function cellOf(value: unknown, writeDate: (date: Date) => string): Cell {
  if (typeof value === 'number') return value;
  return isDate(value) ? writeDate(value) : unpadded(String(value ?? ''));
}

const isDate = (value: unknown): value is Date => value instanceof Date && !Number.isNaN(value.getTime());
