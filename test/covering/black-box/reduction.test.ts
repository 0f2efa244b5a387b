import { describe, expect, it } from 'vitest';
import { Box } from '../../../src/covering/black-box/box.ts';
import { Explorer } from '../../../src/covering/black-box/explorer.ts';
import { Landscape } from '../../../src/covering/black-box/landscape.ts';
import { Reduction } from '../../../src/covering/black-box/reduction.ts';
import { subdivide } from '../../../src/covering/black-box/subdivision.ts';
import { Budget } from '../../../src/covering/budget.ts';
import { oracleOf } from '../../../src/covering/oracle.ts';
import { Region } from '../../../src/covering/region.ts';
import { newCounters } from '../../../src/search/search.ts';
import { GOAL, problemOf } from '../support.ts';

const spot = (value: number, ...point: number[]) => ({ value, point: Float64Array.from(point) });
const sidesOf = (box: Box) => [...box.lo].map((lo, k) => [lo, box.hi[k]]);

/** The result of the tests on the strip of the unit square between two values of x, when the best value so far lies elsewhere. */
function resultOn(formula: string, [lo, hi]: number[], bestValue = -1e6) {
  const problem = problemOf(formula, { x: [0, 1], y: [0, 1] });
  const [region, counters] = [new Region(problem, 'black-box'), newCounters()];
  const budget = new Budget(Infinity, 0, counters);
  const landscape = new Landscape(region, oracleOf(problem, region, counters), budget, () => undefined);
  const explorer = new Explorer(landscape, () => bestValue, GOAL, counters);
  const box = Box.whole(2).withSide(0, lo, hi);
  const steps = new Reduction(box, explorer).run(box.samplePoints(undefined, Math.random));
  for (;;) {
    const { done, value } = steps.next();
    if (done) return { ...value, minimizers: explorer.minimizers.all.length };
  }
}

describe('reduce or subdivide', () => {
  it('discards a monotone box, but for the face of the domain towards which it falls', () => {
    expect(resultOn('x + (y - 0.4)^2', [0.5, 1])).toEqual({ test: 'monotonicity', minimizers: 0 });
    expect(sidesOf(resultOn('x + (y - 0.4)^2', [0, 0.5]).face)).toEqual([
      [0, 0],
      [0, 1],
    ]);
  });

  it('case 1: discards a box that every search leaves', () => {
    expect(resultOn('-(x - 0.45)^2 + (y - 0.4)^2', [0.25, 0.75])).toEqual({ test: 'newton', minimizers: 0 });
  });

  it('case 2: discards a box in which all searches meet', () => {
    expect(resultOn('(x - 0.45)^2 + (y - 0.4)^2', [0.25, 0.75], 0)).toEqual({ test: 'newton', minimizers: 1 });
  });

  it('case 3: discards a box with several minimizers only if its estimated bound is too high', () => {
    const wells = '((x - 0.45)^2 - 0.04)^2 + (y - 0.5)^2';
    expect(resultOn(wells, [0, 1], -10)).toEqual({ test: 'lower-bound', minimizers: 2 });
    expect(resultOn(wells, [0, 1], -0.001)).toEqual({ minimizers: 2 });
  });

  it('case 4: splits a box that only some searches leave', () => {
    expect(resultOn('((x - 0.45)^2 - 0.04)^2 + (y - 0.5)^2', [0.3, 0.8], 0)).toEqual({ minimizers: 1 });
  });
});

describe('subdivision', () => {
  const box = Box.whole(2).withSide(0, 0, 0.75);
  const lowerHalf = (...minimizers) => sidesOf(subdivide(box, minimizers)[0]).map(([, hi]) => hi);

  it('case a: halves the longest side', () => expect(lowerHalf()).toEqual([0.75, 0.5]));

  it('case b: halves the longest way from the minimizer to a side', () => {
    expect(lowerHalf(spot(0, 0.125, 0.5))).toEqual([0.4375, 1]);
  });

  it('case c: parts the two best minimizers', () => {
    expect(lowerHalf(spot(0, 0.5, 0.125), spot(1, 0.625, 0.375), spot(2, 0, 0))).toEqual([0.75, 0.25]);
  });
});
