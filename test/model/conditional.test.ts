import { describe, expect, test } from 'vitest';
import { inlineProblem } from '../../src/formats/inline.ts';
import { ENTIRE, point } from '../../src/interval/bounds.ts';
import { Regularity } from '../../src/interval/regularity.ts';
import { Kernel } from '../../src/kernel/kernel.ts';
import { Conditionals } from '../../src/model/conditional.ts';
import { encloseTightly } from '../../src/model/enclose.ts';
import { Graph } from '../../src/model/graph.ts';
import { OPERATORS } from '../../src/model/operators.ts';
import { refusal } from '../formats/support.ts';
import { secondOperands } from '../support/conformance/arguments.ts';

const read = (formula) => inlineProblem({ minimize: formula, variables: ['x'] });

function enclose(formula, lo, hi = lo) {
  const { graph, objective } = read(formula);
  const { values, regularity } = encloseTightly(graph, [objective.body], [{ lo, hi }]);
  return { ...values[0], regularity };
}

const valuesAt = (formula, points) => points.map((x) => enclose(formula, x)).map(({ lo, hi }) => (lo + hi) / 2 + 0);

test.each([
  ['x < 1', [5, 7, 7]],
  ['x <= 1', [5, 5, 7]],
  ['x > 1', [7, 7, 5]],
  ['x ≥ 1', [7, 5, 5]],
  ['x == 1', [7, 5, 7]],
  ['0 < x <= 1', [7, 5, 7]],
  ['0 < x < 1 + sqrt(x - 1/2)', [7, 5, 5]],
])('%s is just as strict as it is written', (condition, expected) => {
  expect(valuesAt(`if(${condition}, 5, 7)`, [0, 1, 2])).toEqual(expected);
});

test('decimals are compared as the numbers that they spell', () => {
  expect(valuesAt('x + if(0.1*3 < 0.3, 1, 2) + if(0.1*3 <= 0.3, 10, 20)', [0])).toEqual([12]);
});

test('a branch is undefined only where it is taken', () => {
  expect(valuesAt('if(x > -1, ln(x), sqrt(-4 - x))', [-8, -4, -2, -1, -0.5, 0, 1])).toEqual([
    2,
    0,
    NaN,
    NaN,
    NaN,
    NaN,
    0,
  ]);
  expect(valuesAt('if(x < 0, 3, if(x = 1, sqrt(-1), 1/(x - 2)))', [-1, 1, 2, 4])).toEqual([3, NaN, NaN, 0.5]);
  expect(valuesAt('if(ln(x) < 0, 1, 2)', [-1, 0.5])).toEqual([NaN, 1]);
});

test('a constant condition leaves the other branch unread, and vectors are chosen whole', () => {
  expect(valuesAt('sum(i=1:2, if(i > 1, (x; 2*x)(i - 1), 10))', [3])).toEqual([13]);
  expect(valuesAt('(1, 10)*if(x < 0, (1; 2), (3; 4))', [-1, 1])).toEqual([21, 43]);
});

test('a box that holds or touches the switch is not smooth, and one on a pole of the other branch is', () => {
  const regularityOn = (lo, hi) => enclose('if(x < 1, x^2, 1/x)', lo, hi).regularity;
  expect([regularityOn(0.999, 1), regularityOn(1, 1.001)]).toEqual([Regularity.defined, Regularity.defined]);
  expect([regularityOn(-0.01, 0.01), regularityOn(1.5, 9)]).toEqual([Regularity.smooth, Regularity.smooth]);
});

test.each([
  ['if(x < 2300, 64/x, 0.316/x^0.25)', 2300, 64 / 2300, 0.316 / 2300 ** 0.25],
  ['if(x > 0, 3 + x*ln(x), 4)', 0, 3, 4],
  ['if(abs(x) < 1, asin(x), 2)', 1, Math.PI / 2, 2],
  ['if(x <= 0, 5, 7 + 1/sqrt(x))', 0, 5, Infinity],
])('around its switch, %s shrinks to the hull of its branches', (formula, at, least, greatest) => {
  const { lo, hi } = enclose(formula, at - 1e-10, at + 1e-10);
  expect([lo, hi]).toEqual([expect.closeTo(least, 4), expect.closeTo(greatest, 4)]);
});

describe.each(Object.keys(OPERATORS).filter((name) => name !== 'same'))('in a branch, %s', (name) => {
  const operator = OPERATORS[name];
  const graph = new Graph();
  const logic = new Conditionals(graph);
  const [switched, x, variable] = [0, 1, 2].map((i) => graph.variable(i));
  const exponent = secondOperands(name)?.[0];
  const y = operator.arity === 1 ? x : exponent === undefined ? variable : graph.number(exponent);
  const plain = graph.apply(name, x, y);
  const root = logic.choose(logic.less(switched, graph.number(0)), plain, graph.number(7));
  const points = [-3, -1, -0.5, 0, 0.5, 1, 3].flatMap((u) => [-1, 0, 0.5].map((v) => [point(u), point(v)]));

  test('keeps its domain and its values where it is taken', () => {
    for (const rest of points) {
      const [own, chosen] = [plain, root].map((node) => encloseTightly(graph, [node], [point(-1), ...rest]));
      expect(chosen.regularity >= Regularity.defined).toBe(own.regularity >= Regularity.defined);
      expect(chosen.values[0].lo).toBeCloseTo(own.values[0].lo, 10);
    }
  });

  test('is defined, and narrows nothing, where it is not', () => {
    const kernel = new Kernel(graph, [ENTIRE, ENTIRE, ENTIRE]);
    const [forward, backward] = [kernel.forward([root]), kernel.backward([root])];
    for (const box of [0, 1e-9, 2].flatMap((side) => points.map((rest) => [point(side), ...rest]))) {
      const { values, regularity } = encloseTightly(graph, [root], box);
      expect([values[0], regularity >= Regularity.defined]).toEqual([point(7), true]);
      kernel.loadPoint(box.map(({ lo }) => lo));
      expect(forward.run()).toBeGreaterThan(Regularity.nowhereDefined);
      backward.targets.set([7, 7]);
      expect(backward.run()).toBe(true);
    }
  });
});

test.each([
  ['if(x, 1, 2)', 'expected a comparison; write if(a < b, then, else)'],
  ['if(x < 1, 2)', "'if' takes 3 arguments, not 2"],
  ['if(x < 0,5, 1, 2)', 'decimal comma'],
  ['if x < 1 then 1 else 2', 'write if(a < b, then, else)'],
  ['if(x > 0 and x < 1, 1, 2)', 'in a condition write a < x < b'],
  ['if(x < 1, (1; 2), 3)', 'cannot choose between a column of 2 and a number'],
])('%s is refused', (formula, message) => {
  expect(refusal(() => read(formula))).toContain(message);
});

test('a problem may still call its own things if and gamma', () => {
  const { graph, objective } = inlineProblem({ minimize: 'if(2)*gamma', variables: ['if[2]', 'gamma'] });
  expect(encloseTightly(graph, [objective.body], [2, 3, 5].map(point)).values).toEqual([point(15)]);
});
