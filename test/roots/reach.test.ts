// Each part of the default method, on a system that takes far more boxes without it.
import { expect, it } from 'vitest';
import { rootsOf, system } from './support.ts';

const upTo = (n: number) => Array.from({ length: n }, (_, i) => i + 1);
const proved = (count: number) => ({ status: 'solved', solutions: new Array(count).fill({ unique: true }) });

it("shared terms are eliminated: Brown's almost linear system", () => {
  const all = upTo(12).map((i) => `x(${i})`);
  const equations = [...upTo(11).map((i) => `x(${i}) + ${all.join(' + ')} = 13`), `${all.join('*')} = 1`];
  expect(rootsOf(system(equations, 'x[12] in [-1e8, 1e8]'), {}, 64)).toMatchObject(proved(2));
});

it("the relaxation sees what propagation cannot: Bratu's problem", () => {
  const x = (i: number) => (i < 1 || i > 40 ? 0 : `x(${i})`);
  const equations = upTo(40).map((i) => `${x(i - 1)} - 2*${x(i)} + ${x(i + 1)} + exp(${x(i)})/41^2 = 0`);
  expect(rootsOf(system(equations, 'x[40] in [-1e8, 20]'), {}, 64)).toMatchObject(proved(2));
});

it('a variable in every equation does not starve the others', () => {
  const cosines = upTo(12).map((i) => `cos(x(${i}))`);
  const equations = upTo(12).map((i) => `${i}*(1 - cos(x(${i}))) - sin(x(${i})) + 12 = ${cosines.join(' + ')}`);
  expect(rootsOf(system(equations, 'x[12] in [1e-8, 6]'), {}, 256).status).toBe('solved');
});

it('a completed square is inverted exactly', () => {
  const { solutions, counters } = rootsOf(system('x*(3 - 2*x) + x = 2.000001', 'x in [-1e8, 1e8]'), {}, 1);
  expect([solutions, counters.devices.propagation.discarded]).toEqual([[], 1]);
});
