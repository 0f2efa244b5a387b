// Runs the README and the tutorials as they are typed. To retake their outputs: npx tsx scripts/tutorials.ts
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { blocksOf } from './markdown.ts';
import { excerptOf, follow, HAS_PYOMO } from './reader.ts';

const NUMBER = /-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/g;

/** Without times, counts of boxes and widths. Of a study's table, the labels of the rows remain. */
function steady(output: string): string {
  return output
    .replace(/[\d,]+ boxes in .*(\nscheme .*)?/g, '')
    .replace(/\(width .*\)/g, '')
    .replace(/^( {2}[a-z./]+)( +\d+ .*| +[\d. ]+)$/gm, '$1')
    .replace(/ +/g, ' ')
    .trim();
}

function expectAlike(printed: string, shown: string): void {
  const [actual, expected] = [excerptOf(printed, shown), shown].map(steady);
  expect(actual.replace(NUMBER, '#')).toBe(expected.replace(NUMBER, '#'));
  const numbers = (actual.match(NUMBER) ?? []).map(Number);
  for (const line of expected.split('\n')) {
    // The ends of a confidence interval are tight to a thousandth of its width.
    const tolerance = line.includes('±') ? 5e-3 : 1e-6;
    for (const number of (line.match(NUMBER) ?? []).map(Number)) {
      // An end of a box around 0 has no digits to compare, but a small sum of squares has.
      const scale = line.includes('in [0, ') ? 1 : Math.abs(number);
      expect(Math.abs(numbers.shift() - number), line).toBeLessThanOrEqual(tolerance * scale);
    }
  }
}

function followed(page: string) {
  const reading = follow(page);
  onTestFinished(reading.remove);
  expect(reading.steps.some(({ shown }) => shown)).toBe(true);
  for (const { printed, shown } of reading.steps) {
    expect(printed).not.toBe('');
    if (shown) expectAlike(printed, shown.code);
  }
  return reading;
}

test('the comparison sees another answer, but not another count', () => {
  const output = (minimum: string, boxes: number) => `minimum in [${minimum}, 3]\n\n${boxes} boxes in 1 ms\n`;
  expectAlike(output('2.50000001', 7), output('2.5', 90));
  expect(() => expectAlike(output('2.501', 7), output('2.5', 7))).toThrow();
});

test('the README', () => {
  followed('README.md');
});

test("the README's first command, which gets a limit since it takes seconds", async () => {
  const [, words] = /^npm install && node dist\/run\.js (.*?) +#/.exec(blocksOf('README.md')[0].code);
  const { status, stdout } = await runCommand([...words.split(' '), '--max-boxes', '20']);
  expect([status, stdout]).toEqual([3, expect.stringContaining('still true')]);
});

test('prove a minimum', () => {
  expect(readFileSync(followed('docs/tutorials/minimum.md').pathOf('orbits.html'), 'utf8')).toContain('<svg');
});

test('fit measurements', () => {
  expect(readFileSync(followed('docs/tutorials/fit.md').pathOf('relay.html'), 'utf8')).toContain('Residuals');
});

test('measure speedup', { timeout: 120_000 }, () => {
  const { pathOf } = followed('docs/tutorials/speedup.md');
  const { rows } = JSON.parse(readFileSync(pathOf('schemes/study.json'), 'utf8'));
  const speedupOf = (name: string) => rows.find(({ scheme, ranks }) => scheme === name && ranks === 64).speedup;
  expect(speedupOf('static')).toBeLessThan(8);
  for (const name of ['distributed', './mine.mjs']) expect(speedupOf(name)).toBeGreaterThan(32);
});

test.skipIf(!HAS_PYOMO)('solve a Pyomo model (skipped where python3 has no Pyomo)', () => {
  followed('docs/tutorials/pyomo.md');
});
