import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { optionsPage, PAGE } from '../../scripts/options-page.ts';

test('docs/reference/options.md is in step with the definitions; if not, run: npx tsx scripts/options-page.ts', () => {
  expect(readFileSync(PAGE, 'utf8')).toBe(optionsPage());
});
