import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseMinibex } from '../../src/formats/minibex/index.ts';
import { expectEncloses, runSearch } from '../support/interval-search.ts';

interface Reference {
  minimum?: string;
  minimizers: string[][];
  status?: string[];
  tolerance?: string;
  isolated?: boolean;
}

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');

describe.each([
  ['awkward', '../fixtures/edge', '../fixtures/edge/reference.json'],
  ['built-in', '../../benchmarks/problems', '../fixtures/built-in-reference.json'],
])('the %s problems', (_, folder, references) => {
  test.each(Object.entries<Reference>(JSON.parse(read(references))))('%s', (name, reference) => {
    const problem = parseMinibex(read(`${folder}/${name}.mbx`), name);
    const tol = Number(reference.tolerance ?? 1e-6);
    const all = runSearch(problem, { tol });
    const value = runSearch(problem, { tol, find: 'value' });
    for (const { status } of [all, value]) expect(reference.status ?? ['solved']).toContain(status);
    if (reference.minimum === undefined) return;
    const minimizers = reference.minimizers.map((point) => point.map(Number));
    expectEncloses(all, Number(reference.minimum), minimizers);
    expectEncloses(value, Number(reference.minimum));
    if (reference.isolated) expect(all.solutions.map(({ unique }) => unique)).toEqual(minimizers.map(() => true));
  });
});
