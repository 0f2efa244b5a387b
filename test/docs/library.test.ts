import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { blocksOf } from './markdown.ts';

const examples = blocksOf('docs/reference/library.md').flatMap(({ language, code }) =>
  language === 'js' ? [code] : [],
);
const PRINTED = [/^solved \[ -3\.5/, /^\[ 3\.0\d+, 0\.50\d+ \]/, /^unproved \[/, /^(solved|stopped) \[/m, /^true \[/];

test('each example of docs/reference/library.md is checked', () => {
  expect(examples).toHaveLength(PRINTED.length);
});

// Within the package, its own name resolves to the build.
test.each(PRINTED.map((printed, i) => [i, printed]))('example %i runs, and lets Node exit', async (i, printed) => {
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '--eval', examples[i]]);
  expect(stdout).toMatch(printed);
});
