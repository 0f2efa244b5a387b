// That each device and form does what its paper says, on examples worked by hand.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Core } from '../../../src/kernel/core/core.ts';
import { candidateIn, intervalsOf, plain } from '../../support/core.ts';
import { type Box, rig } from './rig.ts';

const boxOf = (...ends: number[]): Box => ends.flatMap((lo, i) => (i % 2 === 0 ? [[lo, ends[i + 1]] as const] : []));
const near = (...ends: number[]) => boxOf(...ends).map((side) => side.map((end) => expect.closeTo(end, 9)));
const width = ([lo, hi]: readonly number[]) => hi - lo;
const PLANE = 'x in [-9, 9], y in [-9, 9]';

describe('monotonicity and convexity', () => {
  it('discard an inner box, and reduce one at a face to that face', () => {
    const { apply } = rig('x - x^2/100 + y^2', PLANE);
    for (const name of ['monotonicity', 'convexity']) {
      expect(apply(name, boxOf(0, 1, -1, 1)).boxes).toEqual([]);
      expect(apply(name, boxOf(-9, 1, -1, 1)).boxes).toEqual([boxOf(-9, -9, -1, 1)]);
    }
    expect(apply('monotonicity', boxOf(0, 9, -1, 1)).boxes).toEqual([]);
    expect(apply('convexity', boxOf(-9, 9, -1, 1)).boxes).toEqual([boxOf(-9, -9, -1, 1), boxOf(9, 9, -1, 1)]);
  });
});

describe('the one-dimensional Newton test', () => {
  it("narrows as in the thesis's Example 5, whose right answer is [1, 1.8]", () => {
    const { boxes } = rig('x^2 - x + y^2 - 1', PLANE).apply('newton-1d', boxOf(1, 3, 1, 3), 1);
    expect(boxes).toEqual([near(1, 1.8, 1, 3)]);
  });

  it('splits as in Example 6, and then discards both pieces', () => {
    const { apply } = rig('x^2 - 2*x + 2*y + 2', PLANE);
    const { boxes } = apply('newton-1d', boxOf(0, 2, 0, 2), 0);
    expect(boxes).toEqual([near(0, 0.5, 0, 2), near(1.5, 2, 0, 2)]);
    for (const box of boxes) expect(apply('newton-1d', box, 0).boxes).toEqual([]);
  });

  it('does not cut up a box that is done', () => {
    const shallow = rig('1e-9*cos(2000*x)', 'x in [-9, 9]');
    const piecesAt = (resolution: number) => {
      shallow.context.finalResolution = resolution;
      return shallow.apply('newton-1d', boxOf(-0.002, 0.002), -0.9e-9, 0, -1e-9).boxes.length;
    };
    expect([piecesAt(1e-3), piecesAt(1e-6)]).toEqual([1, 2]);
  });

  it('takes the variables in turn', () => {
    const { apply } = rig('x + y', PLANE);
    const [first] = apply('newton-1d', boxOf(0, 4, 0, 4), 1).left;
    const second = apply('newton-1d', boxOf(0, 4, 0, 4), 1, first.memo);
    expect(second.boxes).toEqual([near(0, 4, 0, 1)]);
    expect(second.left[0].memo).toBe(0);
  });
});

describe("Hansen's reductions", () => {
  it('solve a linear inequality exactly', () => {
    expect(rig('x + 2*y', PLANE).apply('linear-reduction', boxOf(0, 4, 0, 4), 1).boxes).toEqual([near(0, 1, 0, 0.5)]);
  });

  it('solve a quadratic one exactly, which needs the factor ½', () => {
    const { boxes } = rig('x^2 + 4*y^2', PLANE).apply('quadratic-reduction', boxOf(-3, 3, -3, 3), 1);
    expect(boxes).toEqual([near(-1, 1, -0.5, 0.5)]);
  });

  it('note the gap that a concave function leaves', () => {
    const { apply, context, core } = rig('-x^2', 'x in [-9, 9]');
    const lower = apply('quadratic-reduction', boxOf(-3, 3), -4).candidate;
    const upper = candidateIn(core, boxOf(0, 0));
    expect(context.gap.cut(lower, upper)).toBe(true);
    expect([lower, upper].flatMap((piece) => plain(piece).box)).toEqual(near(-3, -2, 2, 3));
  });

  it('keep exactly the solutions of a quadratic inequality', () => {
    const inequality = new Core().create('QuadraticInequality');
    const small = fc.integer({ min: -6, max: 6 });
    const property = fc.property(small, small, fc.nat(4), small, (a, b, spread, c) => {
      const solutions = inequality.solve(a, b, b + spread, c);
      const pieces = intervalsOf(solutions.pieces).slice(0, solutions.count);
      for (let t = -8; t <= 8; t += 0.25) {
        const least = a + Math.min(b * t, (b + spread) * t) + c * t * t;
        const isKept = pieces.some(([lo, hi]) => lo <= t && t <= hi);
        if (least <= 0 ? !isKept : isKept && a !== 0) return false;
      }
      return true;
    });
    fc.assert(property, { seed: 6, numRuns: 400 });
  });
});

describe('the Newton and Krawczyk steps', () => {
  it.each(['newton', 'newton-split', 'krawczyk', 'krawczyk-plain'])('%s solves a quadratic at once', (name) => {
    const { apply } = rig('(x - 1)^2 + (x - y + 1)^2', PLANE);
    expect(apply(name, boxOf(-3, 4, -2, 5)).boxes).toEqual([near(1, 1, 2, 2)]);
    expect(apply(name, boxOf(2, 4, -2, 5)).boxes).toEqual([]);
  });

  it('the componentwise Krawczyk step uses the first side for the second', () => {
    const { apply } = rig('x^2 + y^2 + x^2*y^2/4', PLANE);
    const [[plain], [componentwise]] = ['krawczyk-plain', 'krawczyk'].map(
      (name) => apply(name, boxOf(-1, 1, -1, 1)).boxes,
    );
    expect(componentwise[0]).toEqual(plain[0]);
    expect(width(componentwise[1])).toBeLessThan(0.9 * width(plain[1]));
  });

  it('extended division leaves a gap, at which one device splits and the other does not', () => {
    const { apply } = rig('x^3/3 - x', 'x in [-9, 9]');
    expect(apply('newton', boxOf(-2, 2)).boxes).toEqual([boxOf(-2, 2)]);
    expect(apply('newton-split', boxOf(-2, 2)).boxes).toEqual([near(-2, -0.25), near(0.25, 2)]);
  });
});

describe('propagation on f′(x) = 0', () => {
  // Example 1 of Kjøller et al.: f′(x) = eˣ − x − 2, with zeros at −1.8414 and 1.1462.
  const { apply } = rig('exp(x) - x^2/2 - 2*x', 'x in [-2000, 2000]');

  it('narrows in one sweep, and to the hull of the zeros in many', () => {
    const [[once]] = apply('propagation', boxOf(-100, 100)).boxes;
    const [[often]] = apply('propagation-fixpoint', boxOf(-100, 100)).boxes;
    expect(width(once)).toBeLessThan(120);
    expect(width(once)).toBeGreaterThan(4);
    expect(often).toEqual([expect.closeTo(-1.8414, 1), expect.closeTo(1.1462, 1)]);
  });

  it('as a fallback, leaves a box alone that another device has reduced', () => {
    const reduced = apply('krawczyk', boxOf(1, 1.5)).boxes;
    expect(apply(['krawczyk', 'propagation'], boxOf(1, 1.5)).boxes).not.toEqual(reduced);
    expect(apply(['krawczyk', 'propagation-fallback'], boxOf(1, 1.5)).boxes).toEqual(reduced);
    expect(apply('propagation-fallback', boxOf(-100, 100)).boxes).toEqual(apply('propagation', boxOf(-100, 100)).boxes);
  });
});

describe('the forms', () => {
  // The thesis's Example 3: x² − x on [0.3, 0.6], whose least value is −0.25.
  it.each([
    ['mean-value', -0.2475 - 0.4 * 0.15],
    ['narrow-mean-value', -0.2475 - 0.4 * 0.15],
    ['baumann', -0.25 - 0.2 * 0.2],
    ['taylor', -0.2475 - 0.1 * 0.15],
  ])('%s gives %d', (name, bound) => {
    expect(rig('x^2 - x', 'x in [-9, 9]').apply(`form ${name}`, boxOf(0.3, 0.6)).lower).toBeCloseTo(bound, 12);
  });

  it('the narrow form leaves a wide box alone', () => {
    expect(rig('x^2 - x', 'x in [-9, 9]').apply('form narrow-mean-value', boxOf(0, 0.5)).lower).toBe(-Infinity);
  });

  it('the mixed form counts a product once, where the mean-value form counts it twice', () => {
    const { apply } = rig('x*y', PLANE);
    expect(apply('form mean-value', boxOf(-1, 1, -1, 1)).lower).toBeCloseTo(-2, 12);
    expect(apply('form mixed', boxOf(-1, 1, -1, 1)).lower).toBeCloseTo(-1, 12);
    expect(apply('form taylor', boxOf(-1, 1, -1, 1)).lower).toBeCloseTo(-1, 12);
  });
});

describe('upper bounds', () => {
  it('come from the centre, or from a descent that starts there', () => {
    const { apply, search } = rig('(x - 1)^2 + (y - 2)^2', PLANE);
    apply('midpoint', boxOf(-1, 1, -1, 1));
    expect(search.incumbent.value).toBeCloseTo(5, 12);
    apply('local-search', boxOf(-1, 1, -1, 1));
    expect(search.incumbent.value).toBeCloseTo(0, 9);
  });

  it('do not come from a centre at which the objective is undefined', () => {
    const { apply, search } = rig('0*ln(x) + y', PLANE);
    apply(['midpoint', 'local-search'], boxOf(-1, 1, -1, 1));
    expect(search.incumbent.value).toBe(Infinity);
  });
});
