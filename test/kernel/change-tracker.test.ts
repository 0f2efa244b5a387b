import { expect, test } from 'vitest';
import { Kernel } from '../../src/kernel/kernel.ts';
import { gradient, hessian } from '../../src/model/derivatives.ts';
import { problemOf } from '../support/interval-search.ts';
import { Random } from '../support/random.ts';

const SIDE = { lo: -2, hi: 2 };
const wave = (x: string) => `(sin(${x}) + cos(2*${x}) + exp(${x}/3) + atan(${x}) + abs(${x} - 1) + sqrt(${x} + 1.5))`;

/** The cost that the kernel's passes have skipped so far. */
const sparedBy = (kernel: Kernel): Int32Array => new Int32Array(kernel.slots.arena.doubles.buffer, 4, 1);

test('a kernel that skips unchanged parts gives what one that skips none does, whatever ran before', () => {
  const formula = `${wave('x')}*${wave('y')} + ${wave('z')}*w`;
  const { graph, objective } = problemOf(formula, ['x', 'y', 'z', 'w']);
  const root = objective?.body as number;
  const [tracking, whole] = [root, undefined].map((chainFrom) => {
    const kernel = new Kernel(graph, [SIDE, SIDE, SIDE, SIDE], { chainFrom });
    const value = kernel.forward([root]);
    const slopes = kernel.forward(gradient(graph, root, 4), value);
    const curvatures = kernel.forward(hessian(graph, root, Infinity)?.map(({ node }) => node) ?? [], value, slopes);
    return { kernel, passes: [value, slopes, curvatures], backward: kernel.backward([root]) };
  });
  const random = new Random(1);
  const box = Float64Array.of(0, 0.1, 0, 0.1, 0, 0.1, 0, 0.1);
  for (let round = 0; round < 2000; round++) {
    const lo = random.between(-2, 1.7);
    if (random.chance(0.8)) box.set([lo, lo + random.pick([0, 0.3])], 2 * random.below(4));
    const [order, narrows] = [1 + random.below(3), random.chance(0.2)];
    const [got, expected] = [tracking, whole].map(({ kernel, passes, backward }) => {
      kernel.load(box);
      const seen = [];
      for (const pass of passes.slice(0, order)) {
        const regularity = pass.run();
        if (regularity === 0) break;
        seen.push(regularity, ...pass.results);
        backward.targets[1] = 0.9 * pass.results[0] + 0.1 * pass.results[1];
        const [sparedForward] = sparedBy(kernel);
        const isEmpty = narrows && pass === passes[0] && !backward.run();
        sparedBy(kernel)[0] = sparedForward;
        if (isEmpty) break;
      }
      return seen;
    });
    expect(got).toEqual(expected);
  }
  const spared = [tracking, whole].map(({ kernel }) => sparedBy(kernel)[0]);
  expect([spared[0] > 0, spared[1]]).toEqual([true, 0]);
});

test('a backward pass is spared the inverses of the functions whose values it has not narrowed', () => {
  const { graph, objective } = problemOf('exp(x) + atan(y)', ['x', 'y']);
  const sparedUnder = (ceiling: number): number => {
    const kernel = new Kernel(graph, [SIDE, SIDE]);
    const [value, backward] = [kernel.forward([objective.body]), kernel.backward([objective.body])];
    kernel.load(Float64Array.of(0, 1, 0, 1));
    value.run();
    backward.targets[1] = ceiling;
    backward.run();
    return sparedBy(kernel)[0];
  };
  expect(sparedUnder(10)).toBeGreaterThan(0);
  expect(sparedUnder(1.1)).toBe(0);
});
