// Each step of affine arithmetic, and the cuts that are made from it, against exact fractions. The operands are planted.
import { describe, expect, test } from 'vitest';
import { Core } from '../../../src/kernel/core/core.ts';
import { midRad } from '../../../src/optimize/relaxation/tape.ts';
import {
  check,
  dotOf,
  drawn,
  drawnInterval,
  Exact,
  exact,
  LOST,
  ORDINARY,
  OVERFLOWING,
  range,
  sumOf,
  UNDERFLOWING,
} from '../../numerics/proofs/exact.ts';
import { intervalsIn } from '../../support/core.ts';
import { Random } from '../../support/random.ts';

const CASES = 100;
const N = 4;
/** Below this, the slopes' rounding is absolute, and the error allows for it. */
const UNDERFLOWING_SPREAD = 1e-300;

const core = new Core();
const meter = core.create('Meter', core.create('Ledger'));
const supportOf = (n: number) => core.integers(range(n / 2).map((k) => 2 * k));
const sizeOf = (slopes) => sumOf(Array.from(slopes, Math.abs));

function planted(centre: number, slopes: number[], error: number) {
  const form = core.create('LinearForm', slopes.length, supportOf(slopes.length), 0, 0);
  const reach = sizeOf(slopes).plus(error);
  const [lo, hi] = [exact(centre).minus(reach).roundedDown(), reach.plus(centre).roundedUp()];
  form.slopes.set(slopes);
  return Object.assign(form, { centre, error, spread: sizeOf(slopes).roundedUp(), lo, hi });
}

/** A form, and the node's value at ε, which is as far from the form as its error allows. */
function operand(random: Random, scale: number, epsilon: number[], isPositive = false) {
  const width = scale * random.pick(isPositive ? [1e-3, 1e-10] : [1, 1e-3, 1e-10]);
  const slopes = epsilon.map(() => drawn(random, width));
  const cancelling = drawn(random, 1e-6 * width) - dotOf(slopes, epsilon).roundedUp();
  const centre = isPositive ? 2 * Math.abs(drawn(random, scale)) : random.pick([drawn(random, scale), cancelling]);
  const miss = random.chance(0.5) ? 0 : drawn(random, width);
  const value = dotOf(slopes, epsilon).plus(centre).plus(miss);
  const form = planted(centre, slopes, Math.abs(miss));
  // Propagation may leave a node far less than its form's range.
  if (random.chance(0.5)) Object.assign(form, { lo: value.roundedDown(), hi: value.roundedUp() });
  return { form, value };
}

function expectEncloses(form, epsilon: number[], value: Exact) {
  const { centre, slopes, error, spread, lo, hi } = form.update() ? form : expect.fail('the node has no value');
  const facts = [centre, slopes, error, epsilon];
  check(value.liesIn([form.lo, form.hi]), lo, hi, ...facts);
  check(value.minus(form.centre).minus(dotOf(form.slopes, epsilon)).abs().isAtMost(form.error), ...facts);
  check(sizeOf(form.slopes).isAtMost(Math.max(form.spread, UNDERFLOWING_SPREAD)), spread, ...facts);
}

function forCases(scales: number[], action: (random: Random, scale: number, epsilon: number[]) => void) {
  const random = new Random(1);
  for (const scale of scales) {
    for (const _ of range(CASES))
      action(
        random,
        scale,
        range(N).map(() => random.pick([-1, 1])),
      );
  }
}

/** To 200 bits. */
function rootOf({ top, exponent }: Exact) {
  const shift = 400 + (exponent & 1);
  const square = top << BigInt(shift);
  let root = 1n << BigInt(2 * square.toString(16).length);
  for (let next = (root + square / root) >> 1n; next < root; next = (root + square / root) >> 1n) root = next;
  return new Exact(root, 1n, (exponent - shift) / 2);
}

describe('the form of', () => {
  test('a variable covers its side', () => {
    const random = new Random(1);
    const forms = core.create('AffineForms', 2, meter);
    const form = core.create('VariableForm', supportOf(2), 0, forms.centres, forms.radii);
    for (const _ of range(CASES)) {
      const side = drawnInterval(random);
      forms.compute(intervalsIn(core, [side, side]));
      for (const end of side) check(exact(end).minus(forms.centres[0]).abs().isAtMost(forms.radii[0]), side);
      for (const sign of [-1, 1]) expectEncloses(form, [sign, 0], exact(sign * forms.radii[0]).plus(forms.centres[0]));
    }
    forms.compute(
      intervalsIn(core, [
        [1, Infinity],
        [0, 0],
      ]),
    );
    expectEncloses(form, [0, 0], exact(1e300));
  });

  test('a node that is known only by its range covers that', () => {
    const random = new Random(1);
    for (const _ of range(CASES)) {
      const [lo, hi] = drawnInterval(random);
      const form = Object.assign(core.create('OpaqueForm', 2, null, null), {
        slot: core.doubles([-lo, hi]).byteOffset,
      });
      for (const end of [lo, hi]) expectEncloses(form, [0, 0], exact(end));
    }
  });

  test('a sum encloses it', () => {
    forCases([ORDINARY, UNDERFLOWING, OVERFLOWING], (random, scale, epsilon) => {
      const constant = (size: number) => {
        const [lo, hi] = random.chance(0.7) ? range(2).fill(drawn(random, size)) : drawnInterval(random, size);
        return { bounds: midRad({ lo, hi }), value: random.pick([lo, hi]) };
      };
      const shift = constant(Math.min(scale * scale, 1));
      const form = core.create('LinearForm', N, supportOf(N), ...shift.bounds);
      const terms = range(1 + random.below(2)).map(() => {
        const [x, weight] = [operand(random, scale, epsilon), constant(scale)];
        form.addTerm(x.form, ...weight.bounds);
        return x.value.times(weight.value);
      });
      expectEncloses(form, epsilon, sumOf([shift.value, ...terms]));
    });
  });

  test('a long sum encloses it', () => {
    const form = core.create('LinearForm', 2, supportOf(2), 1, 0);
    for (const _ of range(60)) form.addTerm(planted(LOST, [0, 0], 0), 1, 0);
    expectEncloses(form, [0, 0], exact(LOST).times(60).plus(1));
  });

  test('a constant covers its ends', () => {
    const random = new Random(1);
    for (const [lo, hi] of range(CASES).map(() => drawnInterval(random))) {
      const [mid, radius] = midRad({ lo, hi });
      for (const end of [lo, hi]) check(exact(end).minus(mid).abs().isAtMost(radius), lo, hi);
    }
  });

  test('a product encloses it', () => {
    forCases([ORDINARY, UNDERFLOWING, OVERFLOWING], (random, scale, epsilon) => {
      const [x, y] = [operand(random, scale, epsilon), operand(random, scale, epsilon)];
      expectEncloses(core.create('ProductForm', N, supportOf(N), x.form, y.form), epsilon, x.value.times(y.value));
    });
  });

  test.each([
    ['SquareCurve', (x: Exact) => x.times(x)],
    ['AbsCurve', (x: Exact) => x.abs()],
    ['SqrtCurve', rootOf],
    ['ReciprocalCurve', (x: Exact) => exact(1).over(x)],
  ])('a %s encloses it', (name, truth) => {
    const curve = core.call(name);
    forCases([ORDINARY, UNDERFLOWING, OVERFLOWING], (random, scale, epsilon) => {
      const x = operand(random, scale, epsilon, name === 'SqrtCurve');
      expectEncloses(core.create('CurveForm', x.form, curve), epsilon, truth(x.value));
    });
  });

  test('a curve follows either end of its argument', () => {
    const argument = planted(2, [1, 0], 0);
    const form = core.create('CurveForm', argument, core.call('SquareCurve'));
    for (const [lo, hi] of [
      [2, 2],
      [1, 2],
      [1, 3],
    ]) {
      Object.assign(argument, { lo, hi });
      for (const end of [lo, hi]) expectEncloses(form, [end - 2, 0], exact(end * end));
    }
  });

  test('a branch is that of its operand only where the guard surely holds', () => {
    const formWith = (guardHi: number) =>
      core.create('GuardedForm', planted(1, [1, 0], 0), planted(guardHi - 1, [1, 0], 0), 0);
    const errors = [formWith(0), formWith(0.5)].map((form) => form.update() && form.error < 1);
    expect(errors).toEqual([true, false]);
  });
});

describe('a cut', () => {
  function cutOn(sides: [number, number][]) {
    const forms = core.create('AffineForms', sides.length, meter);
    const box = intervalsIn(core, sides);
    forms.compute(box);
    return { forms, box, cut: core.create('LinearCut', forms) };
  }
  const unitCut = (n: number) => cutOn(range(n).map(() => [-1, 1])).cut;

  test('lies below its sum', () => {
    const cut = unitCut(N);
    forCases([ORDINARY, UNDERFLOWING], (random, scale) => {
      const { form } = operand(random, scale, range(N));
      const factor = drawn(random, scale);
      cut.clear();
      cut.addForm(factor, form);
      const reach = sizeOf(form.slopes).plus(form.error).times(Math.abs(factor));
      check(exact(form.centre).times(factor).minus(reach).isAtLeast(cut.minimum()), factor, form.centre, form.slopes);
    });
  });

  test('lies below a long sum', () => {
    const cut = unitCut(2);
    const terms = [1.5, ...range(80).map(() => -LOST)];
    for (const term of terms) cut.addNumber(term, Math.abs(term));
    expect(sumOf(terms).isAtLeast(cut.minimum())).toBe(true);
  });

  test('keeps the point at which its sum meets the limit', () => {
    forCases([ORDINARY], (random) => {
      const lo = drawn(random, random.pick([1, 1e6]));
      const { forms, box, cut } = cutOn([
        [lo, lo + 1],
        [0, 1],
      ]);
      const [centre, slope] = [drawn(random, 1e-3), drawn(random)];
      const limit = centre + slope * random.between(-0.9, 0.9);
      cut.addForm(1, planted(centre, [slope, 0], 0));
      const edge = exact(limit).minus(centre).over(slope).times(forms.radii[0]).plus(forms.centres[0]);
      check(cut.narrow(box, limit) && edge.liesIn(box.ends) && box.width(0) < 1, lo, centre, slope, limit);
    });
  });

  test('that leaves nothing of a box leaves it a box', () => {
    for (const slope of [-1, 1]) {
      const { box, cut } = cutOn([
        [-1, 1],
        [0, 1],
      ]);
      box.set(0, -0.25, 0.25);
      cut.addForm(1, planted(0, [slope, 0], 0));
      expect([cut.narrow(box, -0.5), box.lo(0) <= box.hi(0)]).toEqual([false, true]);
    }
  });

  /** The least value of the term's tangent at a point. */
  function boundOf(term, epsilon: number) {
    const cut = unitCut(2);
    term.start();
    term.moveTo(core.doubles([epsilon, 0]));
    term.classify();
    term.addTangent(cut);
    return cut.minimum();
  }

  test('lies below a square that underflows before its factor', () => {
    const node = planted(1.65e-162, [0, 0], 5e-164);
    const bound = boundOf(core.create('Summand', node, 1e300, 0, true, null), 0);
    expect(exact(node.lo).times(node.lo).times(1e300).isAtLeast(bound) && bound > 2e-24).toBe(true);
  });

  test('lies below the floor of a term that only its range bounds', () => {
    forCases([ORDINARY], (random) => {
      const [factor, lo] = [Math.abs(drawn(random)), drawn(random)];
      const node = Object.assign(planted(lo, [0, 0], 1), { lo });
      check(
        exact(factor)
          .times(lo)
          .isAtLeast(boundOf(core.create('Summand', node, factor, 0, false, null), 0)),
        factor,
        lo,
      );
    });
  });

  test('lies below a term whatever its factor is', () => {
    expect(boundOf(core.create('Summand', planted(3, [1, 0], 0), 2, 0.5, false, null), -1)).toBeLessThanOrEqual(3);
  });

  test('lies below the parabola under a curve', () => {
    let parabolas = 0;
    forCases([ORDINARY, ORDINARY, ORDINARY], (random) => {
      // factor·φ has its least value, which is all but 0, at the vertex. φ′ is known only to an interval.
      const [factor, touch, shift] = [drawn(random), drawn(random, 1e-3), drawn(random)];
      const curvature = Math.sign(factor) * Math.abs(drawn(random));
      const [slope, value] = [curvature * shift, 0.5 * curvature * shift * shift];
      const slopeHi = slope + random.pick([0, 0, 1e-3]);
      const argument = planted(touch, [1.001 * Math.abs(shift), 0], 0);
      const curve = core.create('CurveForm', argument, core.call('SquareCurve'));
      Object.assign(curve.chord, {
        hasExpansion: true,
        touch,
        valueLo: value,
        valueHi: value,
        slopeLo: slope,
        slopeHi,
      });
      Object.assign(curve.chord, { curvatureLo: curvature, curvatureHi: curvature });
      const term = core.create('Summand', curve, factor, 0, false, curve);
      const bound = boundOf(term, -Math.sign(shift) / 1.001);
      parabolas += Number(term.isParabola);
      for (const tilt of [slope, slopeHi]) {
        const atVertex = exact(curvature).times(shift).times(0.5).minus(tilt).times(shift).plus(value).times(factor);
        check(atVertex.isAtLeast(bound), factor, touch, shift, curvature);
      }
    });
    expect(parabolas).toBe(3 * CASES);
  });
});
