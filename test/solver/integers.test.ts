import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { fit, minimize, readProblem, resume, roots, solve } from '../../src/index.ts';
import { SCHEME_OPTIONS } from '../../src/solver/options/scheme.ts';

const folder = mkdtempSync(join(tmpdir(), 'infimum-integers-'));
afterAll(() => rmSync(folder, { recursive: true }));

// 325 is a sum of two squares in three ways. With real variables there would be a whole arc.
const OBJECTIVE = '(n(1)^2 + n(2)^2 - 325)^2 + (x + b - 0.5)^2 + b';
const BOX = { 'n[2]': [0, 40], x: [-1, 1], b: [-5, 5] } as const;
const OPTIONS = { integer: ['n'], binary: ['b'], subjectTo: 'n(1) <= n(2)', workers: 0 };
const assignments = ({ solutions }) => solutions.map(({ box }) => [box[0], box[1], box[3]].join(' '));
const EXPECTED = ['1,1 18,18 0,0', '6,6 17,17 0,0', '10,10 15,15 0,0'];

test.each(SCHEME_OPTIONS.scheme.kind.names.filter((name) => !name.includes('/')))(
  'the scheme %s lists every optimal assignment',
  async (scheme) => {
    expect(assignments(await minimize(OBJECTIVE, BOX, { ...OPTIONS, scheme, transport: 'sim', workers: 4 }))).toEqual(
      EXPECTED,
    );
  },
);

test.each(['threads', 'cluster'] as const)(
  'the workers of the transport %s know the integers',
  async (transport) => {
    expect(assignments(await minimize(OBJECTIVE, BOX, { ...OPTIONS, transport, workers: 2 }))).toEqual(EXPECTED);
  },
  60_000,
);

test('a checkpoint keeps the integers, and is not taken for the continuous problem', async () => {
  const checkpoint = join(folder, 'run.ckpt');
  expect((await minimize(OBJECTIVE, BOX, { ...OPTIONS, checkpoint, maxBoxes: 3 })).status).toBe('stopped');
  expect(assignments(await resume(checkpoint, { workers: 0 }))).toEqual(EXPECTED);
  const continuous = { subjectTo: OPTIONS.subjectTo, workers: 0, resume: checkpoint };
  await expect(minimize(OBJECTIVE, BOX, continuous)).rejects.toThrow('a different problem');
  await expect(resume(checkpoint, { integer: ['x'] })).rejects.toThrow('cannot change');
});

test('a file declares integers in loops and slices, and an option adds more', async () => {
  const path = join(folder, 'model.mbx');
  const constraints = 'for i=1:2; integer(x(i)); end; BINARY(x(3:4));';
  writeFileSync(path, `Variables x[6] in [0, 9]; Minimize sum(i=1:6, (x(i) - 2.25)^2); Constraints ${constraints} end`);
  const { point } = await solve(await readProblem(path), { integer: ['x(5)'], workers: 0 });
  expect(point).toEqual([2, 2, 1, 1, 2, expect.closeTo(2.25, 3)]);
});

const box = { n: [0, 3] } as const;
const integer = ['n'];

test.each([
  ['roots cannot take integer variables, such as n', () => roots('n^2 = 2', box, { integer })],
  ['the lipschitz method cannot', () => minimize('n', box, { integer, method: 'lipschitz' })],
  ['the black-box method cannot', () => minimize(([n]) => n, box, { integer })],
  ['a fit cannot', () => fit({ t: [1, 2], y: [1, 3] }, 'y = n*t', box, { subjectTo: ['integer(n)'] })],
  ["'m' is to be integer, but is not a variable", () => minimize('n', box, { integer: ['m'] })],
  ['in the exponent of a base that may be negative', () => minimize('(-1)^(n + 1)', box, { integer })],
  ['for m < n write m + 1 <= n', () => minimize('n', box, { integer, subjectTo: 'n > 2' })],
  ['cannot tell which integers', () => minimize('n', { n: ['ln(8)/ln(2)', 9] }, { integer })],
])('refusal: %s', async (cause, run) => {
  await expect(run()).rejects.toThrow(cause);
});
