import { describe, expect, test } from 'vitest';
import { point } from '../../src/interval/bounds.ts';
import { Regularity } from '../../src/interval/regularity.ts';
import { gradient, hessian } from '../../src/model/derivatives.ts';
import { encloseTightly } from '../../src/model/enclose.ts';
import { Graph } from '../../src/model/graph.ts';
import { isLinear } from '../../src/model/linear-terms.ts';
import type { Objective } from '../../src/model/problem.ts';
import { copyFormulas } from '../../src/model/traversal.ts';
import { problemOf } from '../support/interval-search.ts';

function formula(text: string) {
  const { graph, objective } = problemOf(text, ['x', 'y']);
  return { graph, root: (objective as Objective).body };
}

function regularityAt(text: string, x: number) {
  const { graph, root } = formula(text);
  return encloseTightly(graph, [root], [point(x), point(0)]).regularity;
}

describe('the graph', () => {
  test('shares equal subexpressions, whichever way round they are written', () => {
    const graph = new Graph();
    const products = Array.from({ length: 500 }, (_, i) =>
      graph.apply('mul', graph.variable(i), graph.variable(i + 1)),
    );
    for (const [i, product] of products.entries()) {
      expect(graph.apply('mul', graph.variable(i + 1), graph.variable(i))).toBe(product);
    }
    expect(new Set(products).size).toBe(500);
  });

  test('keeps apart two decimals that lie between the same doubles', () => {
    const { graph, root } = formula('(x - 0.1)*(x - 0.10000000000000000001)');
    expect(graph.kinds[root]).toBe('mul');
  });

  test.each([
    ['(2*pi - pi/2)/(-pi)', -1.5],
    ['pi/2 + pi*0.5 - pi', 0],
    ['exp(1)/exp(1) + (ln(3) - ln(3))', 1],
    ['pi*pi/pi/pi', undefined],
    ['(pi + 1)/pi', undefined],
  ])('knows %s to be exactly %s', (text, value) => {
    const { graph, root } = formula(text);
    expect(graph.doubleOf(root)).toBe(value);
  });

  test('folds fractions exactly', () => {
    const { graph, root } = formula('0.1*3 - 0.3');
    expect(graph.doubleOf(root)).toBe(0);
  });

  test.each([
    ['0/x', 0],
    ['0*ln(x)', -1],
    ['sqrt(x)^2', -1],
    ['sqrt(x)*sqrt(x)', -1],
    ['ln(x)^0', -1],
    ['ln(x) - ln(x)', -1],
    ['3*x*ln(x)', 0],
    ['x + sqrt(-1)', 1],
  ])('leaves %s undefined at %d', (text, x) => {
    expect(regularityAt(text, x)).toBe(Regularity.nowhereDefined);
  });

  test.each([
    'x + sqrt(sin(pi))',
    'x + 1/sin(pi)',
    '(x + 1)^(2 + sqrt(sin(pi)))',
    'sin(sqrt(x - 0.1 - 0.9 + sin(pi)))',
  ])('does not prove %s defined', (text) => {
    expect(regularityAt(text, 1)).toBe(Regularity.unknown);
  });

  test('keeps a quotient by 0 whole, and undefined', () => {
    expect(() => formula('x + 1/0')).not.toThrow();
    const { graph, root } = formula('x/sin(pi)');
    expect(isLinear(graph, root)).toBe(false);
  });

  test('settles that a constant power is an integer one before it folds it', () => {
    const { graph, root } = formula('(-pi)^2 + 0^(0*pi) + (pi - pi)^0');
    expect(graph.boundsOf(root)?.lo).toBeCloseTo(Math.PI ** 2 + 2, 12);
  });

  test('keeps a real power real when its exponent is replaced by an integer', () => {
    const { graph, root } = formula('x^y');
    const copies = copyFormulas(graph, [root], graph, (node) =>
      node === graph.variable(1) ? graph.number(2) : undefined,
    );
    expect(encloseTightly(graph, copies, [point(-1)]).regularity).toBe(Regularity.nowhereDefined);
  });

  test('lets an exponent that may be an integer take a negative base', () => {
    expect(regularityAt('x^(ln(8)/ln(2))', -2)).not.toBe(Regularity.nowhereDefined);
  });
});

describe('derivatives', () => {
  test('are exact for a polynomial, also where constants fold across an operation', () => {
    const { graph, root } = formula('(200*(x - 3*y))^2 + x*y^3');
    const valuesOf = (nodes: number[]) => encloseTightly(graph, nodes, [point(1), point(2)]).values.map(({ lo }) => lo);
    expect(valuesOf(gradient(graph, root, 2))).toEqual([-400_000 + 8, 1_200_000 + 12]);
    const entries = (hessian(graph, root, 100) ?? []).toSorted((a, b) => a.row + a.column - b.row - b.column);
    expect(valuesOf(entries.map(({ node }) => node))).toEqual([80_000, -240_000 + 12, 720_000 + 12]);
  });

  test('a Hessian past its budget is refused, not cut short', () => {
    const { graph, root } = formula('sin(x*y)*exp(x + y)');
    expect(hessian(graph, root, 5)).toBeUndefined();
  });
});
