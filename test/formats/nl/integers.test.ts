import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { nlTextOf } from '../../../src/formats/nl/binary.ts';
import { parseNl } from '../../../src/formats/nl/index.ts';
import { solve } from '../../../src/index.ts';
import { InputError } from '../../../src/model/input-error.ts';
import { readProblem } from '../../../src/solver/read-problem.ts';
import { nlFile } from './samples.ts';

const folder = mkdtempSync(join(tmpdir(), 'infimum-nl-'));
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
  [' 4 6 2', ' 1 1 1 1 1', '.i.i.i.bi'],
  [' 5 2 2', ' 0 2 0 2 0', '...ii..ii'],
  [' 0 3 0', ' 2 0 0 0 3', 'iii....bb'],
])('with the groups%s and the counts%s, the variables are %s', (groups, counts, kinds) => {
  const text = nlFile({ variables: 9, header: { 5: groups, 7: counts } }, `O0 0, v0, b${', 0 -0.5 7.5'.repeat(9)}`);
  const { graph, variables } = parseNl(text, 'p.nl');
  const kindOf = ({ isInteger, upper }) => (isInteger ? { 1: 'b', 7: 'i' }[graph.doubleOf(upper)] : '.');
  expect(variables.map(kindOf).join('')).toBe(kinds);
});

/** Letters stand for themselves, `i…` is a 32-bit integer, `h…` a 16-bit one, and `=…` a double. */
function binaryFile(tokens: string, isBigEndian = false) {
  const header = { 1: 'b3 1 1 0', 6: ` 0 0 ${isBigEndian ? 2 : 1} 1`, 7: ' 0 0 0 0 1' };
  const opening = nlFile({ constraints: 1, linearTerms: 3, header }, '').slice(0, -1);
  const pieces = tokens.split(/\s+/).map((token) => {
    const size = token.length > 1 && { i: 4, h: 2, '=': 8 }[token[0]];
    if (!size) return Buffer.from(token);
    const bytes = Buffer.alloc(size);
    if (size === 8) bytes.writeDoubleLE(Number(token.slice(1)));
    else bytes.writeIntLE(Number(token.slice(1)), 0, size);
    return isBigEndian ? bytes.reverse() : bytes;
  });
  return Buffer.concat([Buffer.from(opening), ...pieces]);
}

/** Minimize v2² − 3 + 7 + 0.1·v1, where v2 = v0 − 2·v1, with v0 + v1 ≥ 4.5, v0 ≤ 2.5 and v1 an integer from 0. */
const MODEL = `S i0 i1 i3 foo i0 i1 S i4 i1 i3 bar i1 =0.5 V i2 i2 i0 i0 =1 i1 =-2 n =0 C i0 n =0
  O i0 i0 o i54 i3 o i5 v i2 n =2 s h-3 l i7 d i1 i0 =1 x i1 i0 =1 r 2 =4.5 b 1 =2.5 0 =0 =9 k i1 i1
  J i0 i2 i0 =1 i1 =1 G i0 i1 i1 =0.1`;

test.each([false, true])('a binary file is solved, with the names beside it (big-endian: %s)', async (isBigEndian) => {
  writeFileSync(join(folder, 'stub.nl'), binaryFile(MODEL, isBigEndian));
  writeFileSync(join(folder, 'stub.col'), 'flow[a,b]\r\ntrucks\r\n');
  const problem = await readProblem(join(folder, 'stub.nl'));
  const { status, value, point } = await solve(problem, { workers: 0 });
  expect(problem.variables.map(({ name }) => name)).toEqual(['flow[a,b]', 'trucks']);
  expect([status, point]).toEqual(['solved', [2.5, 2]]);
  expect(value?.[0]).toBeCloseTo(6.45, 5);
});

test.each(['one\n', 'one\none\n', 'a\nb\nc\n', 'a\n\u001b[2J\n'])(
  'the names %j do not fit, and are not used',
  (columns) => {
    const { variables } = parseNl(nlTextOf(binaryFile(MODEL), 'p.nl'), 'p.nl', columns);
    expect(variables.map(({ name }) => name)).toEqual(['v0', 'v1']);
  },
);

test('a binary file cut off after any byte is refused', () => {
  const bytes = binaryFile(MODEL);
  for (let length = 0; length < bytes.length; length++)
    expect(() => parseNl(nlTextOf(bytes.subarray(0, length), 'p.nl'), 'p.nl'), `${length}`).toThrow(InputError);
});

test.each([
  ['O i0 i0 o i57 v i0 n =1', 'round'],
  ['O i0 i0 f i0 i1', 'imported functions'],
  ['r 5 i1 i1', 'complementarity'],
  ['S i0 i0 i5 sosno', 'special ordered sets'],
  ['O i0 i0 n =NaN', 'a finite number'],
  ['J i0 i2000000000', 'ends too soon'],
  ['? i0', 'near byte'],
])('%s is refused', (tokens, cause) => {
  expect(() => parseNl(nlTextOf(binaryFile(tokens), 'p.nl'), 'p.nl')).toThrow(cause);
});
