import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseMinibex } from '../../src/formats/minibex/index.ts';
import { METHODS } from '../../src/roots/methods.ts';
import { holds } from '../support/core.ts';
import { rootsOf, searchOf, system } from './support.ts';

const stored = (name: string) =>
  parseMinibex(readFileSync(new URL(`../../benchmarks/systems/${name}.mbx`, import.meta.url), 'utf8'), name);

const [BVP, EMPTY_BVP, HIMMELBLAU] = ['bvp1d-150', 'bvp1d-150-empty', 'himmelblau-stationary'].map(stored);

describe.each(Object.keys(METHODS))('the operator %s', (operator) => {
  const solve = (equations: string | string[], variables: string) =>
    rootsOf(system(equations, variables), { operator });
  const claims = (equations: string | string[], variables: string) =>
    solve(equations, variables).solutions.filter(({ unique }) => unique);

  it("proves the nine stationary points of Himmelblau's function", () => {
    const { status, solutions } = rootsOf(HIMMELBLAU, { operator });
    expect(status).toBe('solved');
    expect(solutions.map(({ unique }) => unique)).toEqual(new Array(9).fill(true));
    expect(solutions.filter(({ box }) => holds(box, [3, 2]))).toHaveLength(1);
    for (const [lo, hi] of solutions.flatMap(({ box }) => box)) expect(hi - lo).toBeLessThan(1e-12);
  });

  it('decides a boundary value problem, either way, without a split', () => {
    const { solutions, counters } = rootsOf(BVP, { operator }, 1);
    expect(solutions.map(({ unique }) => unique)).toEqual([true]);
    expect(holds([solutions[0].box[74]], [-0.12485149387127099])).toBe(true);
    if (operator.startsWith('simplified')) expect(counters.gradient).toBeLessThan(counters.devices[operator].calls);
    expect(rootsOf(EMPTY_BVP, { operator }, 1)).toMatchObject({ status: 'solved', solutions: [] });
  });

  it('reports a root on a cut once', () => {
    // An unbounded side is first cut at 0, and [0, 1] at 0.4873.
    expect(solve('atan(x)*(2 + sin(x)) = 0', 'x').solutions).toMatchObject([{ unique: true }]);
    const { solutions } = solve(['sin(9*x - 4.3857) = 0', 'sin(9*y - 4.3857) = 0'], 'x in [0, 1], y in [0, 1]');
    expect(solutions.map(({ unique }) => unique)).toEqual(new Array(9).fill(true));
  });

  it('claims no root at a pole, a jump, or a hole in the domain', () => {
    expect(solve('1/(x - 0.3) = 0', 'x in [-1, 1]').solutions).toEqual([]);
    expect(solve('tan(x) = 0', 'x in [1, 2]').solutions).toEqual([]);
    expect(claims('x + sign(x - 0.3) = 0.5', 'x in [-1, 1]')).toEqual([]);
    expect(claims('x - 0.25 + 0*ln(abs(x - 0.25)) = 0', 'x in [-1, 1]')).toEqual([]);
    expect(solve('x + 0*sqrt(x - 0.25) = 0.125', 'x in [-1, 1]').solutions).toEqual([]);
  });

  it('loses no root beyond a jump or a pole', () => {
    expect(claims('x - 2*floor(x) = -0.5', 'x in [-0.5, 3]').map(({ box }) => box[0][0])).toEqual([
      expect.closeTo(1.5),
    ]);
    expect(claims('x - 1/x = 0', 'x in [-2, 3]')).toHaveLength(2);
  });

  it.each(['abs(x - 0.5) = 0', '(x - 0.5)^2 = 0', 'sqrt(x - 0.5) = 0'])(
    'encloses, but does not prove, %s',
    (equation) => {
      const { status, solutions, notes } = solve(equation, 'x in [-1, 2]');
      expect({ status, solutions }).toMatchObject({ status: 'solved', solutions: [{ unique: false }] });
      expect(holds(solutions[0].box, [0.5])).toBe(true);
      expect(notes).toEqual([expect.stringContaining('without a proof')]);
    },
  );

  it('tells apart roots that are closer than the tolerance', () => {
    expect(claims('(x - 1)*(x - 1.000000001) = 0', 'x in [-3, 3]')).toHaveLength(2);
  });

  it('proves roots on faces and in corners', () => {
    const { solutions } = solve(['x*(2 - x^2 - y) = 0', 'y*(3 - y^2 - x) = 0'], 'x in [0, 5], y in [0, 5]');
    expect(solutions.map(({ unique }) => unique)).toEqual([true, true, true, true]);
    expect(claims(['x + y = 1', 'x - y = -1'], 'x in [0, 2], y in [0, 2]')).toHaveLength(1);
  });

  it('claims no root that lies just beyond a face', () => {
    expect(claims('x = 1.00000000000000000001', 'x in [0, 1]')).toEqual([]);
    expect(claims('x = 0.09999999999999999999', 'x in [0.1, 1]')).toEqual([]);
    expect(claims(['x = -1e-30*y', 'y^2 + x = 2'], 'x in [0, 1], y in [1, 2]')).toEqual([]);
    expect(claims(['x + 1e-30 + y^2 = 2', 'y^2 - x = 2'], 'x in [0, 1], y in [1, 2]')).toEqual([]);
  });

  it('takes the equations in any order', () => {
    expect(claims(['z^3 + z = 2', 'x + z = 3', 'exp(y) = x'], 'x in [-5, 5], y in [-5, 5], z in [-5, 5]')).toHaveLength(
      1,
    );
  });
});

describe('the default', () => {
  it('proves a root with 400 unknowns, and that another such system has none', () => {
    const [{ box, unique }, ...others] = rootsOf(stored('bvp2d-400'), {}, 1).solutions;
    expect([unique, others, holds([box[189]], [-0.06951795081360272])]).toEqual([true, [], true]);
    expect(rootsOf(stored('bvp2d-400-empty'), {}, 1)).toMatchObject({ status: 'solved', solutions: [] });
  });

  it("finds both roots of Broyden's tridiagonal system in a wide box, by shaving", () => {
    const x = (i: number) => (i < 1 || i > 20 ? 0 : `x(${i})`);
    const equations = Array.from(
      { length: 20 },
      (_, i) => `(3 - 2*${x(i + 1)})*${x(i + 1)} + 1 = ${x(i)} + 2*${x(i + 2)}`,
    );
    const { status, solutions } = rootsOf(system(equations, 'x[20] in [-100, 100]'), {}, 256);
    expect({ status, solutions }).toMatchObject({ status: 'solved', solutions: [{ unique: true }, { unique: true }] });
  });

  it('ends on a curve of roots, with a cover of it', () => {
    const { status, paving } = rootsOf(system(['x = y', '2*x = 2*y'], 'x in [0, 1], y in [0, 1]'), { tol: 1e-4 });
    expect(status).toBe('imprecise');
    for (const t of [0, 0.3, 0.4873, 1]) expect(paving.some((box) => holds(box, [t, t]))).toBe(true);
    expect(paving.some((box) => holds(box, [0.3, 0.4]))).toBe(false);
  });

  it('says when a root is too near a bound to place, or may lie beyond the doubles', () => {
    expect(rootsOf(system('sin(x) = 0', 'x in [1, pi]')).notes).toEqual([expect.stringContaining('Widen the box')]);
    expect(rootsOf(system('sin(x) = 2/x', 'x in [1e308, oo]'), { relTol: 0.1 }).notes).toContainEqual(
      expect.stringContaining('finite bounds'),
    );
  });

  it('stops when the roots outgrow the memory', () => {
    const { status, notes, solutions } = rootsOf(system('sin(x) = 0', 'x in [1, 1e6]'), { memoryBytes: 1e5 });
    expect([status, notes]).toEqual(['stopped', [expect.stringContaining('too many roots')]]);
    expect(solutions.some(({ box }) => holds(box, [300_000 * Math.PI]))).toBe(true);
  });

  it('searches undecided boxes again under a finer tolerance', () => {
    const problem = system('x^2 - 2*x + 1 = 0', 'x in [0, 3]');
    const coarse = searchOf(problem, { tol: 0.1 });
    coarse.seed();
    coarse.work(1000);
    const [same, finer] = [searchOf(problem, { tol: 0.1 }), searchOf(problem, { tol: 1e-3 })];
    for (const search of [same, finer]) search.absorb(coarse.findings());
    expect([same.length, finer.length > 0]).toEqual([0, true]);
  });
});
