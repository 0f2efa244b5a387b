import { spawnSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { afterAll, describe, expect, test } from 'vitest';
import { byName, fit, minimize, resume, roots } from '../../src/index.ts';
import { runCommand, scratchFolder } from '../support/command.ts';

const { pathOf, remove } = scratchFolder();
afterAll(remove);
const ALONE = { workers: 0 };

test('byName gives the point and the boxes by the names of the variables', async () => {
  const result = await minimize('length - v(1) + v(2)', { length: [1, 2], 'v[2]': [3, 4] }, ALONE);
  expect(byName(result)).toEqual({
    point: { length: 1, 'v(1)': 4, 'v(2)': 3 },
    solutions: [{ box: { length: [1, 1], 'v(1)': [4, 4], 'v(2)': [3, 3] }, unique: result.solutions[0].unique }],
  });
  const { point, solutions } = byName(await roots('x^2 = 4', { x: [0, 9] }, ALONE));
  expect(point).toBeNull();
  expect(solutions[0].box.x[0]).toBeCloseTo(2, 12);
});

test.each([[[0]], [[0, 1, 2]], [[]]])('the bounds %j, which the types let pass as a list, are refused', async (x) => {
  await expect(minimize('x', { x }, ALONE)).rejects.toThrow(/bounds of '?x/);
});

test('rows may have other fields of any kind', async () => {
  const other = { tags: [Symbol('a')], owner: Object.create(null), id: 1n, check: () => true };
  const rows = [1, 2, 3].map((t) => ({ t, y: 2 * t, ...other }));
  expect((await fit(rows, 'y = a*t', { a: [0, 9] }, ALONE)).parameters.a).toBeCloseTo(2, 9);
});

describe('a resumed fit', () => {
  const t = Array.from({ length: 12 }, (_, i) => i / 2);
  const FIT = [{ t, y: t.map((x, i) => Math.sin(3 * x) + 0.1 * Math.cos(7 * i)) }, 'y = sin(b*t)', { b: [0, 6] }];
  const stoppedIn = async (name) => {
    const checkpoint = pathOf(name);
    expect((await fit(...FIT, { ...ALONE, confidence: 0.9, checkpoint, maxBoxes: 1 })).status).toBe('stopped');
    return checkpoint;
  };

  test('keeps its confidence level through further checkpoints, unless it is given another', async () => {
    const checkpoint = await stoppedIn('again.ckpt');
    await fit(...FIT, { ...ALONE, resume: checkpoint, checkpoint, maxBoxes: 1 });
    const kept = await fit(...FIT, { ...ALONE, resume: checkpoint });
    const changed = await fit(...FIT, { ...ALONE, resume: checkpoint, confidence: 0.5 });
    expect([kept.confidenceRegion.level, changed.confidenceRegion.level]).toEqual([0.9, 0.5]);
  });

  test('has its statistics from the checkpoint alone', async () => {
    const checkpoint = await stoppedIn('alone.ckpt');
    const [resumed, whole] = [await resume(checkpoint, ALONE), await fit(...FIT, { ...ALONE, confidence: 0.9 })];
    for (const end of [0, 1]) expect(resumed.confidence.b[end]).toBeCloseTo(whole.confidence.b[end], 3);
    expect(resumed.standardErrors.b).toBeCloseTo(whole.standardErrors.b, 6);
    expect((await runCommand(['--resume', checkpoint])).stdout).toContain('90% confidence');
  });
});

// A program that is itself named bundle.js must not be taken for ours.
test.each([
  ['cjs', 'bundle.js'],
  ['esm', 'program.mjs'],
])('a copy that is bundled as %s names the cure', (format, name) => {
  const stdin = { contents: "import { minimize } from './dist/index.js'; console.log(minimize);", resolveDir: '.' };
  buildSync({ stdin, bundle: true, platform: 'node', format, outfile: pathOf(name), logLevel: 'silent' });
  const { status, stderr } = spawnSync(process.execPath, [pathOf(name)], { encoding: 'utf8' });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^Error: infimum cannot run from inside a bundle.*--external:infimum/m);
});
