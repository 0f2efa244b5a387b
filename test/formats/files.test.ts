import { truncateSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { readSource, readText } from '../../src/formats/files.ts';
import { loadProblem } from '../../src/solver/source.ts';
import { scratchFolder } from '../support/command.ts';
import { EVERY_SEGMENT, nlFile } from './nl/samples.ts';
import { boxOf, objectiveAt } from './support.ts';

const { folder, pathOf, remove } = scratchFolder();
afterAll(remove);

function saved(name, content) {
  writeFileSync(pathOf(name), content);
  return pathOf(name);
}
const load = async (name, content) => loadProblem(await readSource(saved(name, content)));

const TEXT = '2 × µ – 1';
test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['UTF-16LE without a mark', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16BE without a mark', Buffer.from(TEXT, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(TEXT.replace('–', '\u0096'), 'latin1')],
])('decodes %s', async (_, bytes) => expect(await readText(saved('text', bytes))).toBe(TEXT));

test('says why a file cannot be read', async () => {
  await expect(readText(pathOf('absent'))).rejects.toThrow('absent: no such file');
  await expect(readText(folder)).rejects.toThrow('a folder, not a file');
  truncateSync(saved('huge', ''), 2 ** 26);
  await expect(readText(pathOf('huge'))).rejects.toThrow('the limit of 32 MB');
});

test('tells the formats apart', async () => {
  expect((await load('a.txt', 'variables x; minimize x')).source.format).toBe('minibex');
  expect((await load('b.txt', EVERY_SEGMENT)).source.format).toBe('nl');
});

test('a module exports a function and its bounds', async () => {
  const problem = await load(
    'f.mjs',
    "export default ([x, y]) => x * y; export const bounds = [[0, 1], [2, 3]], sense = 'maximize', gradient = ([x, y]) => [y, x];",
  );
  expect(boxOf(problem)).toEqual([
    ['x(1)', 0, 1],
    ['x(2)', 2, 3],
  ]);
  const { sense, value, gradient, moduleUrl } = problem.program;
  expect([sense, value([2, 3]), gradient([2, 3]), moduleUrl]).toEqual(['maximize', 6, [3, 2], problem.source.url]);
});

test.each([
  ['g.mjs', 'export const bounds = { x: [0, 1] };', 'export the objective'],
  ['h.mjs', 'export default () => 0;', 'export the bounds'],
  ['i.mjs', "throw new Error('no licence');", 'cannot load the module: no licence'],
])('refuses the module %s', (name, code, cause) => expect(load(name, code)).rejects.toThrow(cause));

// Checkpoints hold sources, so these must load for ever.
test.each([
  [{ format: 'minibex', name: 'p', text: 'variables x; minimize x^2' }, 9],
  [{ format: 'inline', maximize: '2*x', variables: { x: [0, '5'] }, subjectTo: ['x <= 4'] }, 6],
  [{ format: 'nl', name: 'p', text: nlFile({ variables: 1, objectives: 0 }, 'b, 3'), seeksPoint: true }, 0],
  [
    {
      format: 'fit',
      name: 'd',
      model: 'y = a',
      variables: ['a'],
      weight: 'y',
      columns: [{ name: 'y', cells: ['1', '4'] }],
      rowNumbers: [2, 3],
    },
    8,
  ],
])('loads the stored source %#', async (source, value) =>
  expect(objectiveAt(await loadProblem(source), [3])).toBe(value),
);
