// Systems on which a careless search would lose a root or claim a false one. scripts/mutations/roots.ts shows that.
import { expect, it } from 'vitest';
import type { RootSettings } from '../../src/roots/solver.ts';
import { holds } from '../support/core.ts';
import { rootsOf, searchOf, system } from './support.ts';

type Constraints = string | string[];

const solve = (constraints: Constraints, variables: string, settings: Partial<RootSettings> = {}) =>
  rootsOf(system(constraints, variables), settings, 2000, true);
const claims = (...given: Parameters<typeof solve>) => solve(...given).solutions.filter(({ unique }) => unique);
const keeps = (root: number[], ...given: Parameters<typeof solve>) =>
  solve(...given).solutions.some(({ box }) => holds(box, root));

it('an operator needs a smooth box', () => {
  expect(keeps([1.5], 'x - 2*floor(x) = -0.5', 'x in [-0.5, 3]', { operator: 'newton' })).toBe(true);
  expect(claims('x + 0*sqrt(x - 0.25) = 0.125', 'x in [0, 1]', { operator: 'newton' })).toEqual([]);
  expect(claims('x + 0*ln(abs(x - 0.25)) = 0.25', 'x in [0, 1]', { operator: 'newton' })).toEqual([]);
  expect(claims('x + sign(x - 0.3) = 0.5', 'x in [-1, 1]', { operator: 'newton' })).toEqual([]);
});

it.each(['newton', 'lu-krawczyk'])('%s proves a root only by an image in the interior', (operator) => {
  expect(solve('x + 9*x*x*x - 8*x^3 = 2.0005', 'x in [0.99, 1]', { operator }).solutions).toEqual([]);
  expect(keeps([1], 'x^3 + x = 2', 'x in [-1, 1.5]', { operator })).toBe(true);
});

it('a proof stays within the box that the kernel was compiled for', () => {
  expect(() => solve('x^3 = 0', 'x in [0, 1]', { operator: 'newton', tol: 0.5 })).not.toThrow();
  expect(() => solve('max(x - 0.5, 0) = 0', 'x in [0, 1]', { tol: 0.1 })).not.toThrow();
});

it('a root beyond a face is not claimed', () => {
  expect(claims('x = 1.00000000000000000001', 'x in [0, 1]')).toEqual([]);
  expect(claims('x = 0.09999999999999999999', 'x in [0.1, 1]')).toEqual([]);
  // The double above 0.1, in a box that holds no double.
  expect(claims('x = 7205759403792794/2^56', 'x in [0.1, 0.10000000000000000001]')).toEqual([]);
  expect(claims(['x = -1e-30*y', 'y^2 + x = 2'], 'x in [0, 1], y in [1, 2]')).toEqual([]);
  expect(claims(['x + 1e-30 + y^2 = 2', 'y^2 - x = 2'], 'x in [0, 1], y in [1, 2]')).toEqual([]);
  expect(claims(['y^2 = 2', 'x + 1e-30*y + y^2 = 2'], 'x in [0, 1], y in [1, 2]')).toEqual([]);
});

it('a root is claimed only where every other constraint is defined and met', () => {
  expect(claims(['x = 1', 'x <= 0.99999999999999999999'], 'x in [0, 2]')).toEqual([]);
  expect(claims(['x = 1', 'x^2 = 1.00000000000000000001'], 'x in [0, 2]')).toEqual([]);
  expect(claims(['x^2 = 2', '0/(x^2 - 2) <= 1'], 'x in [0, 2]')).toEqual([]);
  expect(claims(['x^2 = 2', 'x <= 1.41421356237309504'], 'x in [0, 2]')).toEqual([]);
  expect(claims(['x = 1.00000000000000000001', 'x <= 1'], 'x in [0, 1]')).toEqual([]);
  // The roundest number in the root's box meets the inequality, but is not the root.
  expect(claims(['x = 1.00000000000000000001', 'x <= 1'], 'x in [0, 2]')).toEqual([]);
});

it('a box is inside a set only where its constraints are defined and met', () => {
  const volumeOf = (constraints: Constraints, variables = 'x in [-1, 1]') =>
    solve(constraints, variables, { tol: 0.01 }).volume as number[];
  expect(volumeOf('sqrt(abs(x) - 0.5) <= 2')[0]).toBeLessThanOrEqual(1);
  expect(volumeOf('abs(x) >= 0.5')[0]).toBeLessThanOrEqual(1);
  expect(volumeOf('min(abs(x) - 0.5, 0) = 0', 'x in [-1, 1], y in [0, 1]')[0]).toBeLessThanOrEqual(1);
});

it('a volume is rounded outward', () => {
  const volumeOf = (variables: string) => solve('x >= -9', variables).volume as number[];
  // The double nearest to 0.1 lies above it.
  expect(volumeOf('x in [0, 0.1]')).toEqual([0.09999999999999999, 0.1]);
  expect(volumeOf('x in [-1/2^60, 1]')).toEqual([1, 1 + 2 ** -52]);
  expect(volumeOf('x in [1/2^60, 1]')).toEqual([1 - 2 ** -53, 1]);
  expect(volumeOf('x in [0, 1 + 1/2^30], y in [0, 1 + 1/2^30]')).toEqual([1 + 2 ** -29, 1 + 2 ** -29 + 2 ** -52]);
  expect(volumeOf('x in [0, 1 + 1/2^30], y in [0, 1 - 1/2^30]')).toEqual([1 - 2 ** -53, 1]);
});

it('and so is a sum of volumes', () => {
  const volumeOf = (...sides: number[][]) => {
    const search = searchOf(system('x >= -9', 'x in [-2, 2]'));
    const settled = Float64Array.from([1e-6, 0, 0, ...sides.flatMap((side) => [0, Infinity, -1, 5, ...side])]);
    search.absorb({ ...search.findings(), settled });
    return search.conclude().volume;
  };
  expect(volumeOf([0, 1], [-(2 ** -60), 0])).toEqual([1, 1 + 2 ** -52]);
  expect(volumeOf([0, 1], [-0.75 * 2 ** -52, 0])).toEqual([1, 1 + 2 ** -52]);
});

it('elimination drops only what cancels exactly', () => {
  const equations = ['x + y + z + u + v = 1', 'x + y + z + u + 1.00000001*v = 2', 'x = 0', 'y = 0', 'z = 0'];
  const variables = 'x in [-1, 1], y in [-1, 1], z in [-1, 1], u in [-1e9, 1e9], v in [-1e9, 1e9]';
  expect(keeps([0, 0, 0, 1 - 1e8, 1e8], equations, variables)).toBe(true);
});

it('elimination keeps the domain, and divides by no coefficient that may be zero', () => {
  const variables = 'x in [-2, 2], y in [-2, 2]';
  const shared = ['x + y + z + u = 0', 'x + y + z + u + x^3 + 0*sqrt(y) = 1', 'z = 0', 'u = 0'];
  expect(solve(shared, `${variables}, z in [-1, 1], u in [-1, 1]`).solutions).toEqual([]);
  expect(keeps([1, -1], ['sin(pi)*x + sin(pi)^2*y + x^3 = 1', 'x + y = 0'], variables)).toBe(true);
  expect(keeps([1, -1], ['abs(sin(pi))*x + x^3 = 1', 'x + y = 0'], variables)).toBe(true);
});

it('a square is not completed by a coefficient that may be zero', () => {
  expect(keeps([1], 'x*(1 + (x - x)) = 1', 'x')).toBe(true);
  expect(keeps([1], 'x + 0*x^2 = 1', 'x')).toBe(true);
});

it('the relaxation takes no enclosure from another box', () => {
  const { solutions, counters } = solve(['x^2 + y^2 = 25', 'x*y = 12'], 'x in [-9, 9], y in [-9, 9]');
  expect(counters.devices['linear-relaxation'].calls).toBeGreaterThan(0);
  expect(solutions).toHaveLength(4);
});

it('an expansion rules out only what is proved positive', () => {
  expect(keeps([0], 'sqrt(x) = 0', 'x in [-1, 1]')).toBe(true);
  expect(keeps([1e15], 'max(1 - x, 0) = 0', 'x in [2, oo]')).toBe(true);
  expect(keeps([1e15], '1/x - 1 <= 0', 'x in [2, oo]')).toBe(true);
});

it('two boxes that touch are one root only by a proof for both', () => {
  const search = searchOf(system('(x - 1)*(x - 2) = 0', 'x in [0, 3]'));
  const settled = Float64Array.of(1e-6, 0, 0, ...[0, Infinity, -1, 1, 0.9, 1.5], ...[0, Infinity, -1, 1, 1.5, 2.1]);
  search.absorb({ ...search.findings(), settled });
  const { solutions } = search.conclude();
  expect(solutions.filter(({ box, unique }) => unique && holds(box, [1]) && holds(box, [2]))).toEqual([]);
  for (const root of [1, 2]) expect(solutions.some(({ box }) => holds(box, [root]))).toBe(true);
});
