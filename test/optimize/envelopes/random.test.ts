// Every range, row and bound of a lifted relaxation must hold at every feasible point of its box.
import { expect, test } from 'vitest';
import { add, mul } from '../../../src/interval/arithmetic.ts';
import { point as single } from '../../../src/interval/bounds.ts';
import { holds } from '../../support/core.ts';
import { drawFormula, drawMember } from '../../support/formulas/draw.ts';
import { type Formula, roughly, textOf, VARIABLE_NAMES } from '../../support/formulas/formula.ts';
import { Random } from '../../support/random.ts';
import { lifted } from './lifted.ts';

const PROBLEMS = Number(process.env.LIFTED_PROBLEMS ?? 16);
const BOXES = 4;
const POINTS = 6;
const REACHES = [0, 0.25, 1, 1, 2, 3, 10, 1e6, 1e30, Infinity];
const WEIGHTS = ['1', '1', '-1', '2', '-3', '0.1', '-0.7', '1.5'];

const sumOf = (terms: Formula[]): Formula => terms.reduce((x, y) => ['add', x, y]);
const several = (random: Random, most: number, draw: () => Formula) =>
  Array.from({ length: 1 + random.below(most) }, draw);
const linear = (random: Random, n: number): Formula =>
  sumOf([
    ...several(random, 3, () => ['mul', random.pick(WEIGHTS), random.below(n)]),
    random.pick(['0', '0', ...WEIGHTS]),
  ]);

const KINDS: Record<string, (random: Random, n: number) => Formula> = {
  formulas: (random, n) => drawFormula(random, n, 1 + random.below(6)),
  products: (random, n) => {
    const factor = (): Formula => (random.chance(0.7) ? random.below(n) : linear(random, n));
    const term = (): Formula => several(random, 3, factor).reduce((x, y) => ['mul', x, y], random.pick(WEIGHTS));
    return sumOf(several(random, 6, term));
  },
  squares: (random, n) => {
    const bases = several(random, 12, () => linear(random, n));
    // With a factor in between, a square is multiplied out.
    const squares = sumOf(
      bases.map((base) => (random.chance(0.5) ? ['sqr', base] : ['mul', ['mul', '2', base], base])),
    );
    return random.pick([
      squares,
      ['neg', squares],
      ['sqrt', squares],
      ['sqrt', sumOf(bases.map((base) => ['sqr', base]))],
    ]);
  },
  signomials: (random, n) => {
    const power = (): Formula => ['pow', random.below(n), random.pick(['0.3', '-0.6', '1.5', '-1', '2', '3', '0.5'])];
    const term = (): Formula =>
      several(random, 5, power).reduce((x, y) => [random.pick(['mul', 'div']), x, y], random.pick(WEIGHTS));
    return sumOf(several(random, 3, term));
  },
  quotients: (random, n) => {
    const part = (): Formula => random.pick([random.below(n), linear(random, n), ['add', random.below(n), '1']]);
    const entropy = (x: Formula, y: Formula): Formula =>
      random.pick([
        ['mul', x, ['ln', ['div', x, y]]],
        ['mul', x, ['sub', ['ln', x], ['ln', y]]],
      ]);
    const term = (): Formula =>
      random.chance(0.3) ? entropy(part(), part()) : [random.pick(['div', 'div', 'min', 'max']), part(), part()];
    return sumOf(several(random, 3, () => ['mul', random.pick(WEIGHTS), term()]));
  },
};

/** A problem with a known feasible point, whose coordinates are short binary fractions. */
function drawProblem(random: Random, kind: string) {
  const n = 2 + random.below(4);
  const isInteger = Array.from({ length: n }, () => random.chance(0.35));
  const least = kind === 'signomials' || random.chance(0.4) ? 0.25 : -Infinity;
  const planted = isInteger.map((whole) =>
    Math.max(whole ? Math.ceil(least) : least, whole ? random.below(5) - 2 : (random.below(33) - 16) / 8),
  );
  const variables = planted.map((x, j) => {
    const isBinary = isInteger[j] && (x === 0 || x === 1) && random.chance(0.7);
    const ends = isBinary ? [0, 1] : [Math.max(least, x - random.pick(REACHES)), x + 1 + random.pick(REACHES)];
    return `${VARIABLE_NAMES[j]} in [${ends.join(', ').replaceAll('Infinity', 'oo')}]`;
  });
  const defined = (): Formula => {
    const formula = KINDS[kind](random, n);
    // The reader refuses an integer exponent of a base that may be negative.
    if (isInteger.includes(true) && JSON.stringify(formula).includes('"pow"') && kind === 'formulas') return defined();
    return Math.abs(roughly(formula)(planted)) < 1e9 ? formula : defined();
  };
  const constraints = Array.from({ length: random.below(4) }, () => {
    if (random.chance(0.5)) {
      const body = defined();
      return `${textOf(body)} <= ${roughly(body)(planted) + random.pick([1e-6, 0.1, 2])}`;
    }
    const body = sumOf(planted.map((_, j) => ['mul', random.pick(['1', '1', '-1', '2', '0']), j]));
    return `${textOf(body)} ${random.pick(['=', '<='])} ${roughly(body)(planted)}`;
  });
  for (const j of isInteger.keys()) if (isInteger[j]) constraints.push(`integer(${VARIABLE_NAMES[j]})`);
  return { objective: textOf(defined()), variables, constraints, planted, isInteger };
}

test.each(Object.keys(KINDS))('random %s', (kind) => {
  const seen = { points: 0, cuts: 0, bounds: 0, narrowed: 0 };
  for (let seed = 0; seed < PROBLEMS; seed++) {
    const random = new Random(seed);
    const { objective, variables, constraints, planted, isInteger } = drawProblem(random, kind);
    const problem = lifted(objective, variables, constraints, random.pick([0, 0, 0.125]));
    const label = `seed ${seed}: ${objective}; ${variables}; ${constraints}`;
    const inner = problem.used.map((j) => planted[j]);
    const member = (lo: number, hi: number, j: number) => {
      const x = drawMember(random, lo, hi);
      return isInteger[problem.used[j]] ? Math.round(x) : x;
    };
    let box = problem.task.domain.outer.map(({ lo, hi }) => [lo, hi] as const);
    for (let k = 0; k < BOXES; k++) {
      const cutoff = random.chance(0.5) ? Infinity : (problem.valueAt(inner)?.hi ?? Infinity) + random.pick([0, 1]);
      const left = problem.relax(box, cutoff, k % 2 === 0);
      const [rows, ranges] = [problem.rowsOfProgram(), problem.ranges()];
      const others = Array.from({ length: POINTS }, () =>
        box.map(([lo, hi], j) => (random.chance(0.4) ? inner[j] : member(lo, hi, j))),
      );
      for (const point of [inner, ...others]) {
        const value = problem.valueAt(point);
        if (!value || !(value.hi <= cutoff)) continue;
        const faults: string[] = [];
        if (!left || !holds(left.box, point) || left.lower > value.hi) expect.fail(`lost ${point} in ${box}; ${label}`);
        const values = problem.columnsAt(point);
        for (const [j, { lo, hi }] of values.entries())
          if (hi < ranges[j][0] || lo > ranges[j][1]) faults.push(`column ${j} is ${lo}, not in ${ranges[j]}`);
        for (const [i, { lo, hi, entries }] of rows.entries()) {
          const terms = entries.map(({ column, coefficient, radius }) =>
            mul(add(single(coefficient), { lo: -radius, hi: radius }), values[column]),
          );
          const activity = terms.reduce(add, single(0));
          if (activity.hi < lo || activity.lo > hi) faults.push(`row ${i}`);
          if (i === 0 && (activity.hi < value.lo || activity.lo > value.hi)) faults.push('objective');
        }
        expect(faults, `at ${point} in ${box}; ${label}`).toEqual([]);
        seen.points++;
        seen.cuts += rows.filter(({ isCut }) => isCut).length;
      }
      seen.bounds += Number(left?.lower > -Infinity);
      seen.narrowed += Number(`${left?.box}` !== `${box}`);
      box = box.map(([lo, hi], j) =>
        [member(lo, inner[j], j), member(inner[j], hi, j)].map((end, side) =>
          random.chance(0.3) ? box[j][side] : end,
        ),
      );
    }
  }
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(PROBLEMS / 2);
});
