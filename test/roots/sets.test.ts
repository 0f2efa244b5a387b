// A solution set, as the command shows it.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import { pavingFigure } from '../../src/reports/roots/paving-figure.ts';
import { runCommand, scratchFolder } from '../support/command.ts';

const { pathOf, remove } = scratchFolder();
afterAll(remove);

const RECEIVER = fileURLToPath(new URL('../../benchmarks/systems/receiver.mbx', import.meta.url));

it('prints the volume, writes the boxes and draws them', async () => {
  const [page, table] = [pathOf('set.html'), pathOf('set.csv')];
  const flags = ['--tol', '0.01', '--workers', '0', '--report', page, '--paving', table];
  const { status, stdout } = await runCommand(['roots', RECEIVER, ...flags]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/volume of the solution set in \[0\.03\d+, 0\.03\d+\]/)]);
  const [heading, ...rows] = readFileSync(table, 'utf8').trim().split('\n');
  expect(heading).toBe('x_lo,x_hi,y_lo,y_hi,inside');
  expect(rows.map((row) => row.at(-1)).join('')).toMatch(/^1+0+$/);
  const inside = rows.filter((row) => row.endsWith(',1')).length;
  expect(readFileSync(page, 'utf8')).toContain(`${inside} boxes lie inside the set`);
});

it.each([1, 2, 4])('draws an unbounded set in %i variables', (n) => {
  const variables = Array.from({ length: n }, (_, i) => `<x${i}>`);
  const paving = [variables.map(() => [1, Infinity]), variables.map(() => [1, 1])];
  const svg = pavingFigure({ variables, paving, insideCount: 1 })?.svg.source;
  expect(svg).toContain('&lt;x0&gt;');
  expect(svg).not.toMatch(/NaN|Infinity/);
});
