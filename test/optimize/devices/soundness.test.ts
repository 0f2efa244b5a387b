// Every device and form meets every trap. Each trap loses its minimizer to a rule that forgets what the trap is named for.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Box, holds, PARTS, rig } from './rig.ts';

interface Trap {
  readonly formula: string;
  readonly variables: string;
  /** Both are exact in doubles. */
  readonly minimum: number;
  readonly minimizers: readonly (readonly number[])[];
  readonly boxes: readonly Box[];
}

const trap = (
  formula: string,
  variables: string,
  minimum: number,
  minimizers: number[][],
  ...boxes: number[][]
): Trap => ({
  formula,
  variables,
  minimum,
  minimizers,
  boxes: boxes.map((ends) => ends.flatMap((lo, i) => (i % 2 === 0 ? [[lo, ends[i + 1]] as const] : []))),
});

const UNIT = 'x in [0, 1], y in [0, 1]';
const SQUARE = 'x in [-2, 2], y in [-2, 2]';

// biome-ignore format: a table
const TRAPS: Record<string, Trap> = {
  'a lower face': trap('(x + 1)^2 + (y - 0.5)^2', UNIT, 1, [[0, 0.5]], [0, 0.25, 0.25, 0.625], [0, 1, 0, 1]),
  'an upper face': trap('(x - 2)^2 + (y - 0.5)^2', UNIT, 1, [[1, 0.5]], [0.75, 1, 0.25, 0.625]),
  'a face that steers a free variable': trap('(x + 1)^2 + 4*(y - x - 0.5)^2', UNIT, 1, [[0, 0.5]], [0, 0.5, 0.375, 0.625]),
  'both faces of a concave function': trap('(y - 0.5)^2 - (x - 0.5)^2', UNIT, -0.25, [[0, 0.5], [1, 0.5]], [0, 1, 0.25, 0.75], [0, 0.25, 0.25, 0.75], [0.75, 1, 0.25, 0.75]),
  'four corners': trap('-x^2 - y^2', SQUARE, -8, [[2, 2], [-2, 2], [2, -2], [-2, -2]], [-2, 2, -2, 2]),
  'a kink inside': trap('3*abs(x) + x - x^2/4 + y^2', SQUARE, 0, [[0, 0]], [-0.25, 1, -1, 0.5], [-1, 0.25, -0.5, 1]),
  'a kink on the edge of the box': trap('3*abs(x) + x - x^2/4 + y^2', SQUARE, 0, [[0, 0]], [0, 1, -1, 0.5], [-1, 0, -0.5, 1]),
  'a kink between parabolas': trap('max((x - 1)^2, (x + 1)^2) + y^2', SQUARE, 1, [[0, 0]], [-0.25, 1, -1, 0.5], [0, 0.5, 0, 1]),
  'a jump': trap('4*floor(x) + x + y^2', 'x in [0, 3], y in [-1, 1]', 0, [[0, 0]], [0, 2.5, -0.5, 1]),
  'a jump down': trap('x - 4*floor(x) + y^2', 'x in [0, 1.5], y in [-1, 1]', -3, [[1, 0]], [0.25, 1.25, -0.5, 0.75], [0.5, 1, -0.5, 0.5]),
  'the edge of the domain': trap('sqrt(x) + x + y^2', SQUARE, 0, [[0, 0]], [-0.25, 1, -1, 0.5], [0, 1, -1, 0.5], [-1, 0, -1, 0.5]),
  'an edge that the derivative does not show': trap('x - x^2/4 + 0*sqrt(x) + y^2', SQUARE, 0, [[0, 0]], [-0.25, 1, -1, 0.5], [0, 1, -1, 0.5]),
  'a pole': trap('x^2 + 1/x^2 + y^2', SQUARE, 2, [[1, 0], [-1, 0]], [-1.5, 1.25, -1, 0.5], [-1.5, 1.5, -1, 1]),
  'a gap between two minimizers': trap('(x^2 - 1)^2 + y^2', SQUARE, 0, [[1, 0], [-1, 0]], [-1.25, 1.5, -0.5, 0.25], [-1, 1, 0, 0]),
  'a singular Hessian': trap('x^4 + (x - y)^2', SQUARE, 0, [[0, 0]], [-0.5, 1, -1, 0.25], [0, 1, 0, 1]),
  'a concave slope on the way': trap('(x^2 + y - 3)^2 + (x + y^2 - 5)^2', 'x in [0, 3], y in [0, 3]', 0, [[1, 2]], [0.125, 1.5, 0.125, 2]),
  'an active constraint': trap('(x + 1)^2 + (y + 1)^2; x + y >= 0', SQUARE, 2, [[0, 0]], [-0.25, 0.5, -0.5, 0.25], [0, 1, 0, 1]),
  'a constraint on a concave slope': trap('y^2 - x^2; x^2 <= 1', SQUARE, -1, [[1, 0], [-1, 0]], [0.5, 1, -0.5, 0.25], [-1.5, 1.5, -1, 1]),
  'an unbounded box': trap('(x - 3)^2 + (x + y)^2', 'x in [-oo, oo], y in [-oo, oo]', 0, [[3, -3]], [0, Infinity, -Infinity, 0], [-Infinity, Infinity, -4, 1]),
  'an overflow': trap('exp(x^2) + cosh(y)', 'x in [-1e3, 1e3], y in [-1e3, 1e3]', 2, [[0, 0]], [-1, 999, -900, 2]),
};

const RIGS = new Map(Object.values(TRAPS).map((trap) => [trap, rig(trap.formula, trap.variables)]));
const rigOf = (trap: Trap) => RIGS.get(trap) as ReturnType<typeof rig>;

function expectKept(trap: Trap, names: readonly string[], box: Box, slack: number, memo: number) {
  const { left, boxes } = rigOf(trap).apply(names, box, trap.minimum + slack, memo);
  for (const minimizer of trap.minimizers.filter((point) => holds(box, point))) {
    const isKept = boxes.some((piece, k) => holds(piece, minimizer) && left[k].lower <= trap.minimum);
    expect(isKept, `${names} lost ${minimizer} of ${trap.formula} in ${JSON.stringify(box)}`).toBe(true);
  }
}

describe('no part loses a minimizer at', () => {
  it.each(Object.entries(TRAPS))('%s', (_, trap) => {
    for (const box of trap.boxes) {
      expect(trap.minimizers.some((point) => holds(box, point))).toBe(true);
      for (const name of PARTS) {
        for (const memo of [0, 16]) for (const slack of [0, Infinity]) expectKept(trap, [name], box, slack, memo);
      }
    }
  });
});

it('no sequence of parts loses one, on any box around it', () => {
  const reach = fc.oneof(
    fc.constantFrom(0, 1e-15, 1e-9, 1e-3, 4),
    fc.double({ min: 0, max: 1, noNaN: true }),
    fc.nat(999).map((k) => k / 1000),
  );
  const property = fc.property(
    fc.constantFrom(...Object.values(TRAPS)),
    fc.nat(3),
    fc.array(reach, { minLength: 4, maxLength: 4 }),
    fc.array(fc.constantFrom(...PARTS), { minLength: 1, maxLength: 6 }),
    fc.constantFrom(0, 1e-6, 0.1),
    (trap, k, reaches, names, slack) => {
      const { outer } = rigOf(trap).search.task.domain;
      const box = trap.minimizers[k % trap.minimizers.length].map((x, i): [number, number] => [
        Math.max(x - reaches[2 * i], outer[i].lo),
        Math.min(x + reaches[2 * i + 1], outer[i].hi),
      ]);
      expectKept(trap, names, box, slack, 16 * k);
    },
  );
  fc.assert(property, { seed: 6, numRuns: 3000 });
});

describe('an infimum at infinity', () => {
  // The derivative is nowhere zero, and the function is concave, yet the box must stay: it holds the infimum.
  it.each(PARTS)('survives %s', (name) => {
    const { boxes, lower } = rig('-x^2 - x', 'x').apply(name, [[1, Infinity]], -100);
    expect(boxes.some(([[lo, hi]]) => lo < Infinity && hi === Infinity)).toBe(true);
    expect(lower).toBe(-Infinity);
  });
});

describe('a bound that is no double', () => {
  it.each(PARTS)('keeps both of its neighbours under %s', (name) => {
    const { apply, search } = rig('x - x^2/8', 'x in [0.1, 1]');
    const [below, above] = [search.task.domain.outer[0].lo, search.task.domain.inner[0].lo];
    expect(below).toBeLessThan(above);
    expect(apply(name, [[below, 0.5]]).boxes.some((box) => holds(box, [below]) && holds(box, [above]))).toBe(true);
  });
});
