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
