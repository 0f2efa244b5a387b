// The allowances for rounding in the centred forms and the reductions. The kernel's own outward rounding would hide
// them, so the evaluator is given the exact derivatives of a polynomial about 0.
import { describe, expect, test } from 'vitest';
import { DEVICES, FORMS } from '../../../src/optimize/loop/parts.ts';
import { check, exact, LOST, range, sumOf } from '../../numerics/proofs/exact.ts';
import { candidateIn, holds, intervalsIn, intervalsOf } from '../../support/core.ts';
import { Random } from '../../support/random.ts';
import { rig } from '../devices/rig.ts';

const N = 48;
const CUBE = range(N).map(() => [-1, 1] as const);
const SMALL_SLOPES = range(N).map(() => LOST);

const { search, context, core } = rig(`sum(i=1:${N}, ${LOST}*x(i))`, `x[${N}] in [-1, 1]`);
const { evaluator } = context;

/** `curvatures` lists entries of the Hessian. All others are zero. */
function plant(value: number, slopes: number[], curvatures: [i: number, j: number, entry: number][] = []) {
  const candidate = candidateIn(core, CUBE);
  const ends = slopes.flatMap((slope) => [slope, slope]);
  context.focus(candidate.box);
  const hessian = evaluator.hessian();
  for (const i of range(N)) hessian.row(i).fill(0, 0);
  for (const [i, j, entry] of curvatures) {
    hessian.row(i).set(j, entry, entry);
    hessian.row(j).set(i, entry, entry);
  }
  evaluator.gradient().ends.set(ends);
  Object.assign(evaluator.centre(true), { lo: value, hi: value }).gradient.ends.set(ends);
  return candidate;
}

describe('the lower bound is not above the least value', () => {
  const boundBy = (form: string, value: number, slopes: number[]) => {
    const candidate = plant(value, slopes);
    FORMS.partIn(core, form).build(context).apply(candidate);
    expect(candidate.lower).toBeGreaterThan(-2);
    return exact(value).minus(sumOf(slopes)).isAtLeast(candidate.lower);
  };

  test.each(['mean-value', 'mixed', 'taylor'])(
    'by the %s form, where the value at the centre swallows the slopes',
    (form) => {
      expect(boundBy(form, 1.25, SMALL_SLOPES)).toBe(true);
      expect(
        boundBy(
          form,
          1.25,
          SMALL_SLOPES.map((slope) => slope * (form === 'mixed' ? 1 : 1 / N)),
        ),
      ).toBe(true);
    },
  );

  test('by the mean-value form, where one slope swallows the others', () => {
    expect(boundBy('mean-value', 1.25, SMALL_SLOPES.with(0, 1.25))).toBe(true);
  });
});

test('the linear reduction keeps a corner that just meets the cut-off', () => {
  const slopes = SMALL_SLOPES.with(N - 1, 1.25);
  const candidate = plant(1.25, slopes);
  search.incumbent.value = exact(1.25).minus(sumOf(slopes)).roundedUp();
  expect(DEVICES.partIn(core, 'linear-reduction').build(context).apply(candidate)).toBe(true);
  expect(holds(intervalsOf(candidate.box), range(N).fill(-1))).toBe(true);
  expect(candidate.box.width(N - 1)).toBeLessThan(1e-9);
});

test.each(['newton-1d', 'linear-reduction', 'quadratic-reduction'])(
  '%s keeps the point at which a line meets the cut-off',
  (name) => {
    const { search, context, core } = rig('x + y', 'x in [-2, 2], y in [0, 1]');
    const { evaluator } = context;
    const device = DEVICES.partIn(core, name).build(context);
    const candidate = core.create('Candidate', 2);
    const random = new Random(1);
    for (const _ of range(1000)) {
      // The difference rounds worst just above 1, and the quotient's allowance is least just below 1.5.
      const [value, cutoff, slope] = [random.between(0, 1e-3), random.between(1.01, 1.02), random.between(0.69, 0.72)];
      candidate.memo = 0;
      candidate.box.ends.set([-2, 2, value, value]);
      search.incumbent.value = cutoff;
      context.focus(candidate.box);
      evaluator.hessian();
      evaluator.gradient().set(0, slope, slope);
      evaluator.centre(true).gradient.set(0, slope, slope);
      const edge = exact(cutoff).minus(value).over(slope);
      check(
        device.apply(candidate) && edge.isAtMost(candidate.box.hi(0)) && candidate.box.hi(0) < 1.5,
        value,
        cutoff,
        slope,
      );
    }
  },
);

describe('the Taylor model', () => {
  const model = core.create('TaylorModel', context);
  const corner = intervalsIn(
    core,
    range(N).map(() => [1, 1]),
  );

  test.each([0, N - 1])('bounds the terms without variable %i, whose own terms swallow each other', (i) => {
    // The large slopes of two neighbours cancel, so that the whole bound is too small to round much.
    const partner = i === 0 ? 1 : N - 2;
    const slopes = range(N).fill(0).with(i, 1.25).with(partner, -1.25);
    plant(
      0,
      slopes,
      range(N).flatMap((j) => (j === i ? [] : [[i, j, LOST]])),
    );
    expect(model.expand(corner)).toBe(true);
    expect(model.leastRest(i)).toBeLessThanOrEqual(-1.25);
  });

  test('does not round half a curvature up', () => {
    plant(0, SMALL_SLOPES, [[0, 0, 3 * Number.MIN_VALUE]]);
    model.expand(corner);
    expect(2 * model.leastCurvature(0)).toBeLessThanOrEqual(3 * Number.MIN_VALUE);
  });
});
