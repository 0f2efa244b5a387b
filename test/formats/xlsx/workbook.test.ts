import { expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { numbersOf } from '../../../src/formats/csv/numbers.ts';
import { readWorkbookTable } from '../../../src/formats/xlsx/workbook.ts';

async function read(sheets, choice) {
  const bytes = await writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();
  const data = numbersOf(await readWorkbookTable(bytes, 'book', ['t', 'y'], choice), ['t', 'y']);
  return { ...data, cells: data.columns.map(({ cells }) => cells) };
}

const BOOK = {
  Notes: [['t and y were measured']],
  First: [['Run 1'], [], [null, 't', 'y'], [null, 's', 'V'], [null, 1, 0.1], [], [null, 1.234, '2.5']],
  Second: [
    ['t', 'y'],
    [7, 8],
  ],
};

test('reads the first sheet with the columns, wherever they stand, and says what it chose', async () => {
  const { cells, rowNumbers, notes } = await read(BOOK);
  expect({ cells, rowNumbers }).toEqual({
    cells: [
      ['1', '1.234'],
      ['0.1', '2.5'],
    ],
    rowNumbers: [5, 7],
  });
  expect(notes).toEqual([expect.stringMatching(/'First' was read.*'Second'/), expect.stringContaining('Row 4')]);
});

test('takes a sheet by its name or number', async () => {
  for (const choice of ['second', 3, '3']) expect((await read(BOOK, choice)).cells).toEqual([['7'], ['8']]);
  await expect(read(BOOK, 'Third')).rejects.toThrow("no sheet 'Third'; the sheets are 'Notes', 'First', 'Second'");
});

test('dates keep their whole seconds', async () => {
  const seconds = Array.from({ length: 40 }, (_, i) => 7 * i);
  const rows = seconds.map((s) => [
    { value: new Date(Date.UTC(2024, 4, 31, 0, 0, s)), format: 'yyyy-mm-dd hh:mm:ss' },
    1,
  ]);
  const { cells, notes } = await read({ Log: [['t', 'y'], ...rows] });
  expect(cells[0]).toEqual(seconds.map(String));
  expect(notes[0]).toContain('seconds since 2024-05-31 00:00:00');
});

test('names the sheet, the row and the column of a fault', async () => {
  await expect(
    read({
      ...BOOK,
      First: [
        ['t', 'y'],
        [1, 2],
        [2, null],
      ],
    }),
  ).rejects.toThrow("book, sheet 'First': row 3, column 'y': the cell is empty");
});
