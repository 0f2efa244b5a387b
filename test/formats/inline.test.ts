import { expect, test } from 'vitest';
import { expr, sum } from '../../src/formats/formula.ts';
import { inlineProblem } from '../../src/formats/inline.ts';
import { boxOf, constraintsAt, objectiveAt, refusal } from './support.ts';

const valueAtThree = (minimize) => objectiveAt(inlineProblem({ minimize, variables: { x: [0, 9] } }), [3]);

test('declarations as text', () => {
  const problem = inlineProblem({
    maximize: 'x*y',
    variables: ['x in [0,5]', 'y; z in [-1,1];'],
    subjectTo: ['1 <= x <= y'],
  });
  expect(problem.objective.sense).toBe('maximize');
  expect(boxOf(problem)).toEqual([
    ['x', 0, 5],
    ['y', -Infinity, Infinity],
    ['z', -1, 1],
  ]);
  expect(constraintsAt(problem, [2, 7, 0])).toEqual(['-1 <= 0', '-5 <= 0']);
});

test('bounds by name: a number is the decimal that it prints as', () => {
  const problem = inlineProblem({ variables: { a: [0.1, Infinity], 'v[2]': [-Infinity, '1/4'], b: [-1e-7, 1e21] } });
  expect(problem.objective).toBeUndefined();
  expect(problem.graph.constants.get(problem.variables[0].lower).exact).toEqual({ numerator: 1n, denominator: 10n });
  expect(boxOf(problem).slice(1)).toEqual([
    ['v(1)', -Infinity, 0.25],
    ['v(2)', -Infinity, 0.25],
    ['b', expect.closeTo(-1e-7, 20), 1e21],
  ]);
});

test.each([
  [{ minimize: 'x', maximize: 'x', variables: ['x'] }, 'not both'],
  [{ minimize: 'x', variables: {} }, 'no variables'],
  [{ minimize: 'x', variables: [[0, 1]] }, 'the variables must be given'],
  [{ minimize: 'x' }, 'the variables must be given'],
  [{ minimize: 'x', variables: { x: [0, NaN] } }, "the bounds of 'x'"],
  [{ minimize: 'x', variables: { x: [2, 1] } }, 'reversed'],
  [{ minimize: 'x', variables: { x: ['0,5', 1] } }, 'decimal comma'],
  [{ minimize: 'x', variables: ['x, y in [0, 1]'] }, 'its own bounds'],
  [{ minimize: 'x', variables: ['0 <= x <= 1'] }, "as in 'x in [0, 1]'"],
  [{ minimize: 'x // 2 + 5', variables: ['x'] }, "objective:1:3: '//' is ambiguous"],
  [{ minimize: 7, variables: ['x'] }, 'objective: expected a string'],
  [{ minimize: 'x + y', variables: ['x'] }, "objective:1:5: unknown name 'y'"],
  [{ variables: ['x'], subjectTo: ['x = 1', 'y = 1'] }, "constraint 2:1:1: unknown name 'y'"],
  [{ variables: ['x'], subjectTo: 'x = 1' }, 'must be a list'],
])('refuses %j', (problem, cause) => expect(refusal(() => inlineProblem(problem))).toContain(cause));

test('a formula of several lines may have comments, and a quoted name slashes', () => {
  expect(valueAtThree('x // the first term\n + 1')).toBe(4);
  expect(inlineProblem({ minimize: '"a//b"', variables: ['"a//b"'] }).variables[0].name).toBe('a//b');
});

test('expr keeps each value whole', () => {
  expect(valueAtThree(expr`${-2}^2 * ${'x - 1'} - ${expr`1 - x`}`)).toBe(10);
  expect(valueAtThree(expr`${1e21}/${1e20}*${2n}`)).toBeCloseTo(20, 12);
  expect(expr`x${2} + v(${3})`).toBe('x2 + v(3)');
});

test('a variable is reported as it was declared', () => {
  const { variables } = inlineProblem({ minimize: '\u03bc', variables: { '\u00b5': [0, 1], '"a b"': [0, 1] } });
  expect(variables.map(({ name }) => name)).toEqual(['\u00b5', 'a b']);
});

test('sum takes any number of terms', () => {
  expect(valueAtThree(expr`2*${sum([])}`)).toBe(0);
  expect(valueAtThree(expr`2*${sum(new Set(['x', -1]))}`)).toBe(4);
  expect(valueAtThree(sum(Array.from({ length: 10_000 }, (_, i) => expr`${i}*x`)))).toBe(3 * 49_995_000);
});

test('sum loses no second list', () => {
  expect(refusal(() => sum(['x'], ['y']))).toContain('one list');
  expect([['x'], ['y', 1]].map(sum)).toEqual(['x', 'y + 1']);
});

test.each([NaN, Infinity, undefined, null, '', {}])('a term cannot be %s', (term) => {
  expect(refusal(() => expr`x + ${1} + ${term}`)).toContain('expr: value 2 is');
  expect(refusal(() => sum([term]))).toContain('sum: term 1 is');
});

test('a quotation mark in a quoted name is doubled', () => {
  const { graph, objective } = inlineProblem({ minimize: '"Pipe 5"""', variables: ['"Pipe 5""" in [0, 1]'] });
  expect(graph.kinds[objective.body]).toBe('variable');
});
