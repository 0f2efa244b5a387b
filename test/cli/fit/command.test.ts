import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { COMMAND, scratchFolder } from '../../support/command.ts';

const { pathOf, remove } = scratchFolder();
afterAll(remove);

const infimum = (args, input) => spawnSync(process.execPath, [COMMAND, ...args], { input, encoding: 'utf8' });
const LINE = ['--model', 'y = a*t', '--var', 'a in [0, 9]'];

test("the manual's microrelay command gives the known minimum, on worker threads too", () => {
  const manual = /fit examples\/microrelay\.csv[^`]*/.exec(readFileSync('docs/tutorials/fit.md', 'utf8'))[0];
  const problem = [...manual.matchAll(/(--model|--var) '([^']*)'/g)].flatMap(([, flag, value]) => [flag, value]);
  const ranks = ['--workers', '1', '--start-workers', 'together'];
  const { status, stdout } = infimum(['fit', 'examples/microrelay.csv', ...problem, ...ranks, '--json']);
  expect(status).toBe(0);
  const { value, parameters, rows } = JSON.parse(stdout);
  expect(rows).toBe(23);
  // From Newton's method at 100 digits.
  expect(value[0]).toBeLessThanOrEqual(5.729599087033567e-13);
  expect(value[1]).toBeGreaterThanOrEqual(5.729599087033566e-13);
  expect(parameters).toEqual({ mur: expect.closeTo(698.556936, 2), cg: expect.closeTo(5.324218, 5) });
});

test('reads standard input, writes a report, and leaves a checkpoint that needs no data', () => {
  const [report, checkpoint] = [pathOf('fit.html'), pathOf('fit.ckpt')];
  const { stdout } = infimum(
    ['fit', '-', ...LINE, '--report', report, '--checkpoint', checkpoint],
    't;y\n1;2,5\n2;4\n',
  );
  expect(stdout).toContain('sum of squares over 2 rows: solved');
  expect(readFileSync(report, 'utf8')).toContain('Residuals');
  expect(JSON.parse(infimum(['--resume', checkpoint, '--json']).stdout).point[0]).toBeCloseTo(2.1, 9);
});

test('leads with the estimates, and writes the residuals of each response', () => {
  const residuals = pathOf('residuals.csv');
  const model = ['--model', 'u = a*t', '--model', '"=v" = a', '--var', 'a', '--weight', '1', '--weight', '4'];
  const flags = ['--skip-missing', '--stats', '--confidence', '0.9', '--residuals', residuals];
  const { stdout } = infimum(['fit', '-', ...model, ...flags], 't,u,=v\n1,1,2.25\n5,,5\n2,4,2\n');
  expect(stdout).toMatch(
    /^The best fit.*not proved.*\n.*standard error +90% confidence.*\n +a +2\.00 +± 0\.18 +\[1\.57\d+, 2\.42\d+\]\n/,
  );
  expect(stdout).toContain('1 row with a missing value was left out: row 3.');
  expect(stdout).toContain('discarded');
  const [header, ...rows] = readFileSync(residuals, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(header.join()).toBe("row,u,'=v,t,response,measured,predicted,residual,weight");
  expect(rows.map((row) => [row[0], row[7], row[8]].map(Number))).toEqual(
    [
      [2, -1, 1],
      [4, 0, 1],
      [2, 0.25, 4],
      [4, 0, 4],
    ].map(([row, residual, weight]) => [row, expect.closeTo(residual, 12), weight]),
  );
});

test('bad input ends with status 2, and the data are never overwritten', () => {
  const data = pathOf('data.csv');
  writeFileSync(data, 't,y\n1,2\n2,n/a\n');
  expect(infimum(['fit', data, ...LINE])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("row 3, column 'y'"),
  });
  expect(infimum(['fit', data, ...LINE, '--report', data]).stderr).toContain('the same file');
  expect(infimum(['fit', data, ...LINE, '--residuals', data]).stderr).toContain('the same file');
  expect(infimum(['fit', data]).stderr).toContain('give the model');
});
