import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseNl } from '../../../src/formats/nl/index.ts';
import { boxOf, constraintsAt, objectiveAt, outsideFiles, refusal } from '../support.ts';
import { EVERY_SEGMENT, nlFile } from './samples.ts';

const parse = (text) => parseNl(text, 'p.nl');
const withObjective = (expression, header) => nlFile({ header }, `O0 0, ${expression}, b, 3, 3`);

test.each([
  ['LF', EVERY_SEGMENT],
  ['CRLF', EVERY_SEGMENT.replaceAll('\n', '\r\n')],
])('every segment, with %s', (_, text) => {
  const problem = parse(text);
  expect(problem.objective.sense).toBe('maximize');
  expect(objectiveAt(problem, [2, 6])).toBe(36);
  expect(constraintsAt(problem, [2, 6])).toEqual(['-9 <= 0', '-10 <= 0', '-1 = 0']);
  expect(boxOf(problem)).toEqual([
    ['v0', expect.closeTo(-0.1, 15), 4],
    ['v1', 0, Infinity],
  ]);
  expect(problem.start).toEqual([9, 0.5]);
});

test.each([
  ['o22, v0, n1', [5, 7, 7]],
  ['o23, v0, n1', [5, 5, 7]],
  ['o24, v0, n1', [7, 5, 7]],
  ['o28, v0, n1', [7, 5, 5]],
  ['o29, v0, n1', [7, 7, 5]],
  ['o30, v0, n1', [5, 7, 5]],
  ['o34, o22, v0, n1', [7, 5, 5]],
  ['o21, o29, v0, n0, o22, o43, v0, n0.5', [7, 5, 7]],
  ['o20, o23, v0, n0, o29, o43, v0, n0.5', [5, 7, 5]],
  ['v0', [7, 5, 5]],
])('if-then-else on the condition %s', (condition, expected) => {
  const problem = parse(withObjective(`o35, ${condition}, n5, n7`));
  expect([0, 1, 2].map((x) => objectiveAt(problem, [x, 0]))).toEqual(expected);
});

const UNARY = {
  13: 'floor',
  14: 'ceil',
  15: 'abs',
  37: 'tanh',
  38: 'tan',
  39: 'sqrt',
  40: 'sinh',
  41: 'sin',
  42: 'log10',
  43: 'log',
  44: 'exp',
  45: 'cosh',
  46: 'cos',
  47: 'atanh',
  49: 'atan',
  50: 'asinh',
  51: 'asin',
  53: 'acos',
};

test.each([
  ...Object.entries(UNARY).map(([code, name]) => [`o${code}, v0`, Math[name](0.75)]),
  ['o52, o16, v1', Math.acosh(7)],
  ['o1, o0, v0, s2, o3, v1, l2', 6.25],
  ['o48, v0, v1', Math.atan2(0.75, -7)],
  ['o4, v1, n2', -1],
  ['o55, v1, n2', -3],
  ['o55, n2, v0', 2],
  ['o6, v0, v1', 7.75],
  ['o6, v1, v0', 0],
  ['o11, 3, v0, v1, n0', -7],
  ['o12, 3, v0, v1, n0', 0.75],
  ['o54, 3, v0, v1, n1e+1', 3.75],
])('the expression %s', (expression, value) => {
  expect(objectiveAt(parse(withObjective(expression)), [0.75, -7])).toBeCloseTo(value, 12);
});

test('a sum nested 20,000 deep', () => {
  expect(objectiveAt(parse(withObjective(`${'o0, v0, '.repeat(20_000)}v1`)), [1, 5])).toBe(20_005);
});

test.each([
  [withObjective('v0', { 7: ' 0 1 0 0 0' }), '7:1: the counts of integer variables do not fit'],
  [withObjective('v0', { 3: ' 0 1 1 0 0 0' }), '3:1: complementarity'],
  [withObjective('v0', { 6: ' 0 1 0 1' }), '6:1: imported functions'],
  [withObjective('v0', { 2: ' 2 0 1 0 0 1' }), '2:1: logical constraints'],
  [withObjective('v0', { 2: ' 999999999 0 1' }), '10,000 variables'],
  [withObjective('v0, S0 1 sosno, 0 1'), 'special ordered sets'],
  [withObjective('o72'), '12:1: a logical operator (o72)'],
  [withObjective('v2'), 'v2 is not defined'],
  [withObjective('nNaN'), 'finite number'],
  [withObjective('v0, O0 0, v1'), 'O0 occurs twice'],
  [nlFile({}, 'O0 0, v0, b, 0 2 1, 3'), 'above its upper bound'],
  ['Variables x;', 'not an .nl file'],
])('refusal %#', (text, cause) => expect(refusal(() => parse(text))).toContain(cause));

test('a file cut off after any line is refused', () => {
  const lines = EVERY_SEGMENT.trim().split('\n');
  for (const count of lines.keys()) expect(refusal(() => parse(lines.slice(0, count).join('\n')))).toContain('ends');
});

const FILES = outsideFiles('nl', '.nl');
test.skipIf(FILES.length === 0)('files written by AMPL, Pyomo and JuMP parse (skipped where they are absent)', () => {
  for (const path of FILES) expect(parseNl(readFileSync(path, 'utf8'), path).objective).toBeDefined();
});
