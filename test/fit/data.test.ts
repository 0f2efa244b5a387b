import { writeFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { fitSource } from '../../src/fit/model/data.ts';
import { fitProblem } from '../../src/fit/problem.ts';
import { objectiveAt } from '../formats/support.ts';
import { scratchFolder } from '../support/command.ts';

const { pathOf, remove } = scratchFolder();
afterAll(remove);

const LINE = { model: 'y = a*t', variables: ['a in [0, 9]'] };
function fromCsv(content, text = {}, options = {}) {
  writeFileSync(pathOf('d.csv'), content);
  return fitSource(pathOf('d.csv'), { ...LINE, ...text }, options);
}
const cellsOf = (source) => Object.fromEntries(source.columns.map(({ name, cells }) => [name, cells.map(Number)]));

describe('CSV as spreadsheets save it', () => {
  test.each([
    ['commas', 't,y\n1,-0.5\n2,1234.5\n'],
    ['semicolons and decimal commas', 't;y\r\n1;-0,5\r\n2;1234,5'],
    ['quoted decimal commas', '"t","y"\n"1","-0,5"\n"2","1234,5"\n'],
    ['tabs in UTF-16', Buffer.from('\ufefft\ty\r\n1\t-0,5\r\n2\t1,2345E+03\r\n', 'utf16le')],
    ['a byte-order mark and CR', '\ufefft,y\r1,-0.5\r2,1234.5\r'],
    ['a title that names the columns', 'y against t\nsep=;\n\nt;y\n1;-0.5\n2;1234.5\n'],
    ['empty rows and padding', ' t , "y" ,\n,,\n 1 , −0.5 ,\n\n2,\u00a01234.5,\n,,\n'],
    ['aligned columns under a comment', '# t    y\n  1   -0.5\n  2 1234.5  \n'],
    ['rows commented out', '# t y\n# in s\n1 -0.5\n# 9 9\n2 1234.5\n'],
    ['rows commented out before another column', 'n,t,y\n1,1,-0.5\n# 2,9,9\n3,2,1234.5\n'],
    ['labels like those of comments and totals', 'n,t,y,kind\n#1,1,-0.5,total\n#2,2,1234.5,total\n'],
    ['a comma after each row', 't,y\n1,-0.5,\n2,1234.5,\n'],
    ['grouped digits', 't;y\n1;-0,5\n2;1.234,5\n'],
    ['digits grouped by blanks', 't;y\n1;-0,5\n2;1\u202f234,5\n'],
    ['headings in another case', 'T,Y,y\n1,0,-0.5\n2,0,1234.5\n'],
    ['units in the headings', 't (s), y (V), current (A)\n1, -0.5, 0\n2, 1234.5, 0\n'],
    ['units in brackets, in another case', 'T (s),Y [V]\n1,-0.5\n2,1234.5\n'],
    ['units after blanks that separate', 't (s)  y [m / s]\n1 -0.5\n2 1234.5\n'],
    ['an exact heading beside one with a unit', 't (ms),t,y/V\n9,1,-0.5\n9,2,1234.5\n'],
    ['a row of units', 'Run of y\nt,y\n[s],1/s\n1,-0.5\n2,1234.5\n'],
    ['inches in a heading', '"t ("")",y "\n1,-0.5\n2,1234.5\n'],
    ['percentages', 't;y\n1;-50 %\n2;123450,0%\n'],
    ['other columns', 'note,y,t\n"a, b",-0.5,1\n,"1,234.5",2\n'],
  ])('%s', async (_, content) => expect(cellsOf(await fromCsv(content))).toEqual({ t: [1, 2], y: [-0.5, 1234.5] }));

  test('a single column with decimal commas', async () => {
    expect(cellsOf(await fromCsv('y\n1,5\n2,5\n', { model: 'y = a' }))).toEqual({ y: [1.5, 2.5] });
  });

  test('a single column has no delimiter to show its decimal mark', async () => {
    expect(cellsOf(await fromCsv('y\n1.234\n', { model: 'y = a' }))).toEqual({ y: [1.234] });
    await expect(fromCsv('y\n"1,234"\n', { model: 'y = a' })).rejects.toThrow('may mean');
  });

  test('any heading can be named in quotes', async () => {
    const source = await fromCsv('Time (s),end\n1,2\n', { model: '"end" = a*"Time (s)"' });
    expect(cellsOf(source)).toEqual({ 'Time (s)': [1], end: [2] });
  });

  test('a heading may hold a quotation mark', async () => {
    const source = await fromCsv('"5"" pipe",y\n1,2\n', { model: 'y = a*"5"" pipe"' });
    expect(cellsOf(source)).toEqual({ '5" pipe': [1], y: [2] });
  });

  test.each([
    [['2024-03-01', '2024-02-28'], ['2', '0'], 'days since 2024-02-28'],
    [['2024-01-01', '2024-01-01T00:01:00.25'], ['0', '60.25'], 'seconds since 2024-01-01'],
    [['2024-03-31T01:30+01:00', '2024-03-31 03:30:00+02:00'], ['0', '3600'], 'seconds since 2024-03-31T01:30+01:00'],
    [['9:59:59', '10:00:01'], ['0', '2'], 'seconds since 9:59:59'],
  ])('the dates %j', async (dates, elapsed, origin) => {
    const { columns, notes } = await fromCsv(`t,y\n${dates.map((date) => `${date},1\n`).join('')}`);
    expect(columns[1].cells).toEqual(elapsed);
    expect(notes).toEqual([`In the model, 't' is the time in ${origin}.`]);
  });

  test('leaves out rows with missing values only if asked, and nothing else', async () => {
    const content = 't,y,note\n1,2,\n2,,\nNaN,3,\n4,#DIV/0!,\n5,6,NA\n';
    await expect(fromCsv(content)).rejects.toThrow("row 3, column 'y': the cell is empty; --skip-missing");
    expect(await fromCsv(content, {}, { skipMissing: true })).toMatchObject({
      rowNumbers: [2, 6],
      skippedRows: [3, 4, 5],
    });
    await expect(fromCsv('t,y\n1,2\n2,3x\n', {}, { skipMissing: true })).rejects.toThrow("'3x' is not a number");
  });

  test('has a limit on rows', async () => {
    await expect(fromCsv(`t,y\n${'1,2\n'.repeat(1_000_001)}`)).rejects.toThrow('at most 1,000,000 rows');
  });

  test('the caller settles what the file leaves open', async () => {
    expect(cellsOf(await fromCsv('t;y\n1;1.234\n', {}, { decimal: 'point' })).y).toEqual([1.234]);
    expect(cellsOf(await fromCsv('t;y\n1;1.234\n', {}, { decimal: 'comma' })).y).toEqual([1234]);
  });

  test.each([
    ['title\nt,y\n1,2\n\n3,\n', "row 5, column 'y': the cell is empty"],
    ['t,y\n1,2\n3\n', "row 3, column 'y': the cell is empty"],
    ['t,y\n1,#N/A\n', "row 2, column 'y': '#N/A' is not a number"],
    ['t,y\n1,2\nTotal,2\n', "row 3, column 't': 'Total' is not a number"],
    ['t,y\n1,NA\n2,3\nt,y\n4,5\n', "row 2, column 'y': 'NA' is not a number"],
    ['t,y\n1,2,5\n', 'row 2 has 3 cells, but the header has 2'],
    ['t y z\n1 2 3\n1 3\n', 'row 3 has 2 cells'],
    ['t;y\n1;1.234\n', "'1.234' may mean 1.234 or 1234"],
    ['t\ty\n1\t1,234\n', "'1,234' may mean 1234 or 1.234"],
    ['t;y\n0,5;1.234\n', "'1.234' may mean"],
    ['t;y\n1;0,5\n2;0.5\n', "row 3, column 'y': '0.5' is not a number with a decimal comma"],
    ['t,y\n1,"2\n3,4\n', 'row 2: a quotation mark is never closed'],
    ['t\ty\tz\n1\t1.234\t0,5\n', "'1.234' may mean"],
    ['t;y;z\n1;1,234;0.5\n', "'1,234' may mean"],
    ['t,y,note\n1,1,234,\n', 'row 2 has 4 cells'],
    ['n,t,y\n1,1,2\n#2,9,9\n', "row 3 starts with '#'"],
    ['n,t,y\na,1,2\nb,2,4\nTotal,3,6\n', "row 4 is labelled 'Total'"],
    ['some prose\nof no use at all\n', 'is neither a column'],
    ['t (s),t (ms),y\n1,2,3\n', "'t' may mean 't (s)' or 't (ms)'"],
    ['elapsed t,output y\n1,2\n', "the columns are 'elapsed t', 'output y'"],
    ['t,y\nNA,NA\n1,2\n', "row 2, column 'y': 'NA' is not a number"],
    ['t,y\n1,5%\n2,6\n', "'6' has no % sign"],
    ['t,y\n01/02/2024,1\n', 'as in 2024-05-31'],
    ['t,y\n2024-02-28,1\n2024-02-30,1\n', "'2024-02-30' is not a date"],
    ['t,y\n2024-01-01T10:00Z,1\n2024-01-01T11:00,1\n', 'is not a date with a time zone'],
    ['t,y\n23:59:00,1\n00:01:00,1\n', 'may belong to the next day'],
    ['t,y\n12:30,1\n', "'12:30' is not a number"],
    ['t,y,y\n1,2,3\n', "two columns are called 'y'"],
    ['t,z\n1,2\n', "'y' is neither a column nor a parameter with bounds"],
    ['time,height\n1,2\n', "the columns are 'time', 'height'"],
    ['t,y,a\n1,2,3\n', "'a' is both a column and a parameter"],
    ['t,y\n', 'rows of numbers'],
    ['', 'expected a header'],
    ['PK\u0003\u0004', 'save the sheet as CSV'],
  ])('refuses %j', (content, cause) => expect(fromCsv(content)).rejects.toThrow(cause));
});

describe('the sum of squares at a = 2', () => {
  const COLUMNS = { t: Float64Array.of(1, 2), y: [3, '7'], w: [2, 0] };
  const valueOfFit = async (text, data = COLUMNS) => {
    const problem = fitProblem(await fitSource(data, { ...LINE, ...text }));
    problem.regression();
    return objectiveAt(problem, [2]);
  };

  test.each([
    [{}, 10],
    [{ weight: '1/t^2' }, 3.25],
    [{ weight: 'w' }, 2],
    [{ model: 'u = a*t; v = u + 1; y = v;' }, 4],
    [{ model: 'y - 1 = sum(k=1:2, a*t/2)*cos(2*pi)' }, 4],
  ])('%j', async (text, value) => expect(await valueOfFit(text)).toBeCloseTo(value, 12));

  test('a number among texts with decimal commas is itself', async () => {
    expect(cellsOf(await fitSource({ t: [1, 2], y: ['1,5', 1.234] }, LINE)).y).toEqual([1.5, 1.234]);
  });

  test('from rows', async () => expect(await valueOfFit({}, [{ t: 1, y: 5 }])).toBe(9));

  test.each([
    [{ weight: 'w - 1' }, COLUMNS, 'row 2: the weight is negative'],
    [{ weight: '1/w' }, COLUMNS, 'row 2: the weight is undefined'],
    [{ weight: '0' }, COLUMNS, 'no row has a weight above 0'],
    [{ weight: 'sigma' }, COLUMNS, "weight:1:1: 'sigma' is neither"],
    [{ model: 'y = a*t/T' }, COLUMNS, "'T' is neither a column nor a parameter with bounds; did you mean 't'?"],
    [{ model: 'w = a*t; y = a*w' }, COLUMNS, "'w' is a column, and cannot be defined"],
    [{ model: 'u = a*t; y = t' }, COLUMNS, "'u' is defined, but never used"],
    [{ model: 'y = t(1 + a)' }, COLUMNS, "'t' is a column and takes no argument"],
    [{ model: 'y = e^(a*t)' }, COLUMNS, 'exp(x) for e^x'],
    [{ model: 'a*t' }, COLUMNS, 'a model is an equation'],
    [{ model: 'y = t' }, COLUMNS, "the parameter 'a' does not occur"],
    [{ model: 'a = 1' }, COLUMNS, 'uses no column'],
    [{}, [{ t: 1, y: 2 }, { t: 2 }], "row 2, column 'y': the cell is empty"],
    [{}, { t: [1, 2], y: [1, NaN] }, "row 2, column 'y': 'NaN' is not a number"],
    [{}, { t: [1, 2], y: [1] }, "column 'y' must be a list of 2 cells"],
    [{}, { t: [[1, 5]], y: [1] }, "'[1,5]' is not a number"],
    [{}, 't,y\n1,2\n', 'the path of a file, not its content'],
    [{}, null, 'the data must be'],
  ])('refuses %j %j', (text, data, cause) => expect(valueOfFit(text, data)).rejects.toThrow(cause));
});

describe('a definition that is named like a heading with a unit', () => {
  const notesOf = async (model) => (await fromCsv('t,x (m),y\n1,2,3\n2,4,6\n', { model })).notes.join();

  test('is noted, since that column is then not fitted', async () =>
    expect(await notesOf('x = a*t; y = 2*x')).toContain("defines 'x', so the column 'x (m)' is not fitted"));

  test.each(['y = 2*x; x = a*t', 'x = 2*t; y = a*x', 'x = a*"x (m)"; y = 2*x'])('is not noted in %s', async (model) =>
    expect(await notesOf(model)).not.toContain('not fitted'),
  );
});
