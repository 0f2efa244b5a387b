// Single operators are tested in conformance.test.ts; these are tests of whole passes.
import { describe, expect, test } from 'vitest';
import { Regularity } from '../../src/interval/regularity.ts';
import { Kernel } from '../../src/kernel/kernel.ts';
import { encloseTightly } from '../../src/model/enclose.ts';
import type { Objective } from '../../src/model/problem.ts';
import { problemOf } from '../support/interval-search.ts';

function compile(formula: string) {
  const { graph, objective } = problemOf(formula, ['x', 'y']);
  const outputs = [(objective as Objective).body];
  const kernel = new Kernel(graph, new Array(2).fill({ lo: -4, hi: 4 }));
  return { kernel, forward: kernel.forward(outputs), backward: kernel.backward(outputs) };
}

describe.each([
  ['straight code', 20],
  ['a loop', 2000],
])('a pass that is %s', (_, terms) => {
  const { kernel, forward, backward } = compile(`sum(i=1:${terms}, (x - i/${terms})^2 + sin(i*y)^2) + sqrt(x + 3)`);
  const exact = (x: number, y: number) => {
    let sum = Math.sqrt(x + 3);
    for (let i = 1; i <= terms; i++) sum += (x - i / terms) ** 2 + Math.sin(i * y) ** 2;
    return sum;
  };

  test('encloses the value at a point tightly', () => {
    kernel.loadPoint([0.25, 1.5]);
    expect(forward.run()).toBe(Regularity.smooth);
    for (const end of forward.results) expect(end / exact(0.25, 1.5)).toBeCloseTo(1, 10);
  });

  test.each([
    [-3, Regularity.defined],
    [-4, Regularity.unknown],
  ])('knows what holds from x = %d on', (lo, regularity) => {
    kernel.box.set([lo, 0, 0, 1]);
    expect(forward.run()).toBe(regularity);
  });

  test('narrows the box to the domain and to a target, and refutes one out of reach', () => {
    const narrow = (target: number) => {
      kernel.box.set([-4, 4, -4, 4]);
      forward.run();
      backward.targets[1] = target;
      return backward.run();
    };
    expect(narrow(Infinity)).toBe(true);
    expect(kernel.box[0]).toBeCloseTo(-3, 12);
    expect(kernel.box[0]).toBeLessThanOrEqual(-3);
    expect(narrow(4)).toBe(true);
    expect(kernel.box[1]).toBeLessThan(2.1);
    expect(narrow(0.1)).toBe(false);
  });
});

test.each([
  ['signs', 'x*x1', 'y*y1', [-3, -2], [-3, -2], Regularity.smooth],
  ['sizes', 'x*x1', 'y*y1', [1e-200, 1], [1e-200, 1e-200], Regularity.smooth],
  ['regularity', 'min(x, x1 + 5)', 'min(y, y1)', [1, 4], [1, 2], Regularity.defined],
])('two operations of unlike %s do not share their code', (_, first, second, [lo, hi], side, regularity) => {
  const { graph, objective } = problemOf(`${first} + ${second}`, ['x', 'x1', 'y', 'y1']);
  const outputs = [graph.left[objective.body], graph.right[objective.body]];
  const tame = { lo: 2, hi: 3 };
  const box = [tame, tame, { lo: side[0], hi: side[1] }, { lo: side[0], hi: side[1] }];
  const kernel = new Kernel(graph, [tame, tame, { lo, hi }, { lo, hi }]);
  const forward = kernel.forward(outputs);
  kernel.box.set(box.flatMap((each) => [each.lo, each.hi]));
  expect(forward.run()).toBe(regularity);
  const truth = encloseTightly(graph, outputs, box).values[1];
  expect([forward.results[2] <= truth.lo, forward.results[3] >= truth.hi]).toEqual([true, true]);
});
