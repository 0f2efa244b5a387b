// Running the mutations takes minutes. This only keeps their table in step with the source.
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { allMutations, mutated } from '../../scripts/mutations/table.ts';

const mutations = await allMutations();

test.each(mutations)('the row for $safeguard still applies', (mutation) => {
  const source = readFileSync(mutation.file, 'utf8');
  expect(mutated(source, mutation) === source).toBe(false);
  expect(existsSync(mutation.test)).toBe(true);
});

test('a text that is missing or ambiguous is refused', () => {
  const row = { file: 'f.ts', text: 'a', replacement: '$&$&' };
  expect(mutated('cat', row)).toBe('c$&$&t');
  expect(() => mutated('dog', row)).toThrow('0 times');
  expect(() => mutated('banana', row)).toThrow('3 times');
});
