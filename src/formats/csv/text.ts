/** A table as a spreadsheet saves it in text. */
import { InputError } from '../../model/input-error.ts';
import { throwIfMustStop } from '../../model/stopping.ts';
import {
  checkRowCount,
  guessHeader,
  HEADER_WITHIN_ROWS,
  type HeaderGuess,
  type Table,
  tableUnder,
  unpadded,
} from './table.ts';

/** In order of preference. A blank stands for any run of blanks. */
const DELIMITERS: readonly string[] = [';', '\t', ',', '|', ' '];
const LINE_ENDS: readonly string[] = ['\r\n', '\n', '\r'];
const SAMPLED_CHARACTERS = 1 << 18;

export async function readTextTable(text: string, name: string, wanted: readonly string[]): Promise<Table> {
  if (text.includes('\0')) throw new InputError(`${name}: not a text file; save the sheet as CSV or as .xlsx`);
  refuseEndlessText(text, name);
  const { delimiter, at } = await guessDelimiter(text.slice(0, SAMPLED_CHARACTERS), name, wanted);
  return tableUnder(at, await split(text, delimiter, name), name, delimiter);
}

/** Before the cells fill the memory. It counts lines with a digit, since a sheet may end in a million empty rows. */
function refuseEndlessText(text: string, name: string): void {
  const restOfLine = /\d.*/g;
  // A title and comments are not rows; the exact count follows.
  for (let count = 0; restOfLine.test(text); count++) checkRowCount(count / 2, name);
}

async function guessDelimiter(
  sample: string,
  name: string,
  wanted: readonly string[],
): Promise<HeaderGuess & { delimiter: string }> {
  const guesses: (HeaderGuess & { delimiter: string })[] = [];
  for (const delimiter of DELIMITERS) {
    const guess = guessHeader(await split(sample, delimiter, name, HEADER_WITHIN_ROWS), wanted, delimiter);
    // Blanks within headings separate nothing, though the words between them may be names of the model.
    if (delimiter === ' ' && guesses.some(({ at, isRectangular }) => isRectangular && at === guess.at)) continue;
    guesses.push({ ...guess, delimiter });
  }
  return guesses.reduce((best, guess) => (guess.score > best.score ? guess : best));
}

/** With `sampled`, only so many records are read, and faults are passed over. */
async function split(text: string, delimiter: string, name: string, sampled?: number): Promise<string[][]> {
  const body = delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text;
  const tidy = (cells: string[]): string[] => {
    throwIfMustStop();
    return cells.map(unpadded);
  };
  // Most long files hold no quotes, and then need no parser, which takes five times as long.
  if (!body.includes('"')) return body.split(/\r\n|\n|\r/, sampled).map((line) => tidy(line.split(delimiter)));

  const { CsvError, parse } = await import('csv-parse/sync');
  try {
    return parse(body, {
      delimiter,
      record_delimiter: [...LINE_ENDS],
      bom: true,
      relax_column_count: true,
      relax_quotes: true,
      to: sampled,
      skip_records_with_error: sampled !== undefined,
      on_record: tidy,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const reason = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quotation mark is never closed' : 'not valid CSV';
    throw new InputError(`${name}: row ${Number(error.records) + 1}: ${reason}`);
  }
}
