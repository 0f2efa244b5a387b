import { expect, test } from 'vitest';
import { MAX_FILE_BYTES, MAX_NESTING } from '../../../src/formats/common/limits.ts';
import { parseMinibex } from '../../../src/formats/minibex/index.ts';
import { objectiveAt, refusal } from '../support.ts';

const parse = (text) => parseMinibex(text, 'p.mbx');
const minimizing = (formula) => `variables x; minimize ${formula}`;
const times = (count, piece) => Array.from({ length: count }, (_, i) => piece(i)).join('');

test('a written-out sum of 100,000 terms in 1,000 variables', () => {
  const problem = parse(`variables x[1000]; minimize ${times(100_000, (i) => `+ x(${(i % 1000) + 1})`)}`);
  expect(objectiveAt(problem, Array(1000).fill(1))).toBe(100_000);
});

test('sums whose rounds differ are not refused on the evidence of the first', () => {
  expect(objectiveAt(parse(minimizing('sum(i=1:300, sum(j=i:300, x))')), [1])).toBe(45_150);
  expect(objectiveAt(parse(minimizing('sum(i=1:5000, sum(j=1:min(i, 3), x))')), [1])).toBe(14_997);
});

test('a long sum with every parenthesis written is not nesting', () => {
  expect(objectiveAt(parse(minimizing(`${'('.repeat(20_000)}0${' - x)'.repeat(20_000)}`)), [1])).toBe(-20_000);
});

test('nesting up to the limit fits the stack', () => {
  const horner = `${'1 + x*abs('.repeat(MAX_NESTING)}x${')'.repeat(MAX_NESTING)}`;
  expect(objectiveAt(parse(minimizing(horner)), [1])).toBe(MAX_NESTING + 1);
  expect(objectiveAt(parse(minimizing(`${'-'.repeat(100_000)}x`)), [1])).toBe(1);
});

test.each([
  ['size', ' '.repeat(MAX_FILE_BYTES + 1), '32 MB'],
  ['parentheses', minimizing('1 + ('.repeat(100_000)), '256 levels'],
  ['alternating operations', minimizing(`${'('.repeat(1000)}x${'*x + 1)'.repeat(1000)}`), '800 levels'],
  ['suffixes', minimizing(`x${"'".repeat(100_000)}`), '256 levels'],
  ['loops in loops', `variables x; constraints ${times(1000, (i) => `for i${i}=1:1;`)}`, '256 levels'],
  ['digits', minimizing('1'.repeat(100_000)), '2,000 digits'],
  ['variables', 'variables x[1000000000]; minimize 1', '10,000 variables'],
  ['a matrix', 'constants M[100000][100000] = 0; variables x; minimize x', '1,000,000 entries'],
  ['a product of matrices', 'constants M[500][500] = 1; variables x; minimize (M*M)(1, 1)', '4,000,000'],
  ['a sum', minimizing('sum(i=1:1e12, i*x)'), '4,000,000'],
  ['sums in sums', minimizing('sum(i=1:900, sum(j=1:900, sum(k=1:900, x^i*j + k)))'), '4,000,000'],
  ['an empty loop', 'variables x; constraints for i=1:1e15; end end', '4,000,000'],
  [
    'calls that double',
    `function f0(x) return x end ${times(60, (i) => `function f${i + 1}(x) return f${i}(sin(x)) + f${i}(cos(x)) end `)} ${minimizing('f60(x)')}`,
    '4,000,000',
  ],
  [
    'a chain of calls',
    `function f0(x) return x end ${times(5000, (i) => `function f${i + 1}(x) return f${i}(x) end `)} ${minimizing('f5000(x)')}`,
    '800 levels',
  ],
  [
    'vectors that double',
    `variables x; constraints v0 = (x; x); ${times(60, (i) => `v${i + 1} = (v${i}; v${i});`)} end`,
    '1,000,000 entries',
  ],
])('refuses too much: %s', (_, text, limit) => expect(refusal(() => parse(text))).toContain(limit));
