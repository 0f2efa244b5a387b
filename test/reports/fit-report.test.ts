import { expect, test } from 'vitest';
import { curveAt, rolesOf } from '../../src/reports/fit/curves.ts';
import { fitReport } from '../../src/reports/fit/report.ts';
import { runFit } from '../../src/solver/api/run-fit.ts';

const DATA = { t: [1, 2, 3], u: [1, 2, 1], y: [2, 3, 7], '<script>': [1, 2, 4] };
const run = (model, variables = ['a in [0, 9]'], options = {}) =>
  runFit(DATA, model, variables, { workers: 0, ...options });

test('the curve is the model between the rows, whichever side it is on', async () => {
  const { source, responses } = await run('s = t^2; a*s = ln(y)', undefined, { weight: 'u' });
  const roles = rolesOf(source, 0, responses[0]);
  expect(roles).toMatchObject({ label: 'ln(y)', predictors: [{ name: 't' }] });
  const curve = curveAt(source, 0, roles.predictors[0], [2]);
  expect([curve[0][0], curve.at(-1)[0]]).toEqual([1, 3]);
  for (const [t, y] of curve) expect(y).toBeCloseTo(2 * t * t, 12);
});

test.each([
  ['y = a*t', undefined, 'The curve is the model'],
  ['y = a*t + u', undefined, 'A perfect fit lies on the line'],
  ['y = level(u)', ['level[2] in [0, 9]'], 'A perfect fit lies on the line'],
])('draws every row of %s, as data and as a residual', async (model, variables, caption) => {
  const page = fitReport(await run(model, variables));
  expect(page).toContain(caption);
  // One more stands in the legend.
  expect(page.replace(/<svg [^>]*class="narrow".*?<\/svg>/gs, '').match(/<circle/g)).toHaveLength(2 * 3 + 1);
  expect(page).not.toContain('NaN');
});

test('carries the warnings, and a column name stays text', async () => {
  const page = fitReport(await run('y = a*"<script>"', ['a in [0, 1]']));
  expect(page).toContain('upper bound of a');
  expect(page.split('</main>')[0]).not.toContain('<script');
});

test('does not call an unfinished fit the best', async () => {
  const page = fitReport(await run('y = sin(a*t)', ['a in [0, 900]'], { maxBoxes: 1 }));
  expect(page).toContain('not proved to be the best');
  expect(page).not.toContain('fit better');
});

test('draws a sample of a long file, with its outliers', async () => {
  const t = Array.from({ length: 5000 }, (_, i) => i);
  const y = t.map((at) => 2 * at + Math.sin(at) + (at === 1234 ? 900 : 0));
  const page = fitReport(await runFit({ t, y }, 'y = a*t', ['a'], { workers: 0 }));
  expect(page.match(/<circle/g).length).toBeLessThan(4100);
  expect(page).toContain('row 1235: 3368');
  expect(page).toContain('Only');
});
