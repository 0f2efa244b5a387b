import { afterAll, describe, expect, it } from 'vitest';
import { resume, roots } from '../../src/index.ts';
import { scratchFolder } from '../support/command.ts';
import { holds } from '../support/core.ts';
import { rootsOf, searchOf, system } from './support.ts';

const { pathOf, remove } = scratchFolder();
afterAll(remove);

const PLANE = 'x in [-2, 2], y in [-2, 2]';

describe.each(['auto', 'krawczyk'])('under %s', (operator) => {
  const solve = (constraints: string[], variables = PLANE) => rootsOf(system(constraints, variables), { operator });

  it('an inequality selects among roots', () => {
    const { solutions } = solve(['x^2 + y^2 = 2', 'x*y = 0.5', 'x <= y', 'x >= 0']);
    expect(solutions).toMatchObject([{ unique: true }]);
    expect(solutions[0].box.map(([lo]) => lo)).toEqual([expect.closeTo(0.366025), expect.closeTo(1.366025)]);
  });

  it('a root on the edge of an inequality is proved if it is exact, and otherwise kept', () => {
    expect(solve(['x^2 + y^2 = 2', 'x = y^3', 'x + y >= 2']).solutions).toMatchObject([{ unique: true }]);
    const { solutions, notes } = solve(['x^2 = 2', 'x >= sqrt(2)'], 'x in [0, 2]');
    expect([solutions, notes]).toMatchObject([[{ unique: false }], [expect.stringContaining('at most one root')]]);
  });

  it('more equations than unknowns leave roots, boxes that cannot be ruled out, or nothing', () => {
    const onDiagonal = (product: string) => solve(['x = y', '3*x = 3*y', 'x^2 + y^2 = 1', `x*y = ${product}`]);
    expect(onDiagonal('0.5')).toMatchObject({ status: 'solved', solutions: [{ unique: false }, { unique: false }] });
    expect(onDiagonal('0.5').notes).toEqual([expect.stringContaining('at most one root')]);
    expect(onDiagonal('0.5000000001')).toMatchObject({ status: 'solved', solutions: [] });
    expect(solve(['x + y = 1', 'x - y = 0.5', 'x*y = 0.1875']).solutions).toMatchObject([{ unique: true }]);
  });

  it('inequalities alone give a paving to the tolerance, and a volume', () => {
    const result = rootsOf(system(['x^2 + y^2 <= 1', 'abs(x) >= 0.5'], PLANE), { operator, tol: 0.01 });
    const [least, greatest] = result.volume as number[];
    const area = (2 * Math.PI) / 3 - Math.sqrt(3) / 2;
    expect([result.status, result.solutions.length]).toEqual(['solved', 2]);
    expect([least < area, area < greatest, greatest - least < 0.06]).toEqual([true, true, true]);
    for (const [lo, hi] of result.paving.slice(result.insideCount).flat()) expect(hi - lo).toBeLessThanOrEqual(0.01);
  });
});

describe('a paving', () => {
  it('of a curve has nothing inside', () => {
    const { status, volume, insideCount, paving } = rootsOf(system('x^2 + y^2 = 1', PLANE), { tol: 0.01 });
    expect([status, volume?.[0], insideCount]).toEqual(['solved', 0, 0]);
    expect(volume?.[1]).toBeLessThan(0.05);
    expect(paving.some((box) => holds(box, [0, -1]))).toBe(true);
  });

  it('of an empty set is empty', () => {
    expect(rootsOf(system(['x^2 + y^2 <= 1', 'x + y >= 1.5'], PLANE))).toMatchObject({
      status: 'solved',
      solutions: [],
      volume: [0, 0],
    });
  });

  it('that cannot reach the tolerance ends evenly coarse, within its memory', () => {
    const { status, notes, paving, insideCount } = rootsOf(system('x^2 + y^2 <= 1', PLANE), { memoryBytes: 2e6 });
    expect([status, notes]).toEqual(['imprecise', [expect.stringContaining('Set a tolerance')]]);
    for (const [lo, hi] of paving.slice(insideCount).flat()) expect(hi - lo).toBeLessThan(0.02);
  });

  it('goes on from a checkpoint, on other ranks', async () => {
    const checkpoint = pathOf('set.ckpt');
    const options = { transport: 'sim', workers: 2, tol: 0.02, maxBoxes: 200, checkpoint } as const;
    expect((await roots(['x^2 + y^2 <= 1'], { x: [-2, 2], y: [-2, 2] }, options)).status).toBe('stopped');
    const { status, volume = [] } = await resume(checkpoint, { transport: 'sim', workers: 3 });
    expect([status, volume[0] > 3.05, volume[0] < Math.PI]).toEqual(['solved', true, true]);
    expect([volume[1] > Math.PI, volume[1] < 3.2]).toEqual([true, true]);
  });
});

it('a system needs a constraint', () => {
  expect(() => searchOf({ ...system('x = y', PLANE), constraints: [] })).toThrow('no equation and no inequality');
});
