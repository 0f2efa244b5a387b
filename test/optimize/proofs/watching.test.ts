import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeRunReport } from '../../../src/reports/run/run-report.ts';
import { runProblem } from '../../../src/solver/api/run-problem.ts';
import { loadProblem } from '../../../src/solver/source.ts';

async function run(minimize: string, record: boolean, options = {}) {
  const problem = await loadProblem({ format: 'inline', minimize, variables: { x: [-10, 10], y: [-10, 10] } });
  return runProblem(problem, { workers: 0, ...options }, { record });
}

test.each([
  ['sin(30*x) + sin(30*y)', {}],
  ['sin(3*x) + sin(x*y/4) + y^2/50', {}],
  ['sin(3*x) + sin(3*y)', { transport: 'sim', workers: 2 }],
])('watching changes nothing in the search of %s', async (formula, options) => {
  const [plain, watched] = [await run(formula, false, options), await run(formula, true, options)].map(
    ({ result: { status, value, point, solutions, stats } }) =>
      JSON.stringify([status, stats.boxes, stats.evaluations, stats.devices, value, point, solutions]),
  );
  expect(watched.slice(0, 1000)).toBe(plain.slice(0, 1000));
  expect(watched === plain).toBe(true);
});

test('what a part of a separable sum rules out is drawn as strips', async () => {
  const watched = await run('sin(3*x) + x^2/10 + cos(2*y) + (y - 1)^2/10', true);
  const ends = watched.recordings.flatMap(({ discards }) => Object.values(discards).flatMap((boxes) => [...boxes]));
  const wholeAxes = new Set();
  for (let at = 0; at < ends.length; at += 4) {
    const box = [ends.slice(at, at + 2), ends.slice(at + 2, at + 4)];
    wholeAxes.add(box.findIndex(([lo, hi]) => hi - lo === 20));
    expect(box.every(([lo, hi], i) => lo < watched.result.point[i] && watched.result.point[i] < hi)).toBe(false);
  }
  expect(wholeAxes).toEqual(new Set([0, 1]));

  const folder = mkdtempSync(join(tmpdir(), 'infimum-'));
  await writeRunReport(join(folder, 'run.html'), watched);
  const page = readFileSync(join(folder, 'run.html'), 'utf8');
  rmSync(folder, { recursive: true });
  expect(page).toContain(`Of ${ends.length / 4} discarded boxes`);
});
