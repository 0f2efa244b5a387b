// Systems whose roots are known exactly. In the coordinates u = A·x, equation i holds where uᵢ is one of a few numbers.
// A is triangular with ones on its diagonal, so the roots are multiples of ¼, and many lie on faces.
// A longer run: RUNS=5000 SEED=1 npx vitest run test/search/roots/random --testTimeout 0
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { METHODS } from '../../src/roots/methods.ts';
import { holds } from '../support/core.ts';
import { rootsOf, system } from './support.ts';

interface Disguise {
  /** A formula that is zero just where p is, if it is defined. */
  readonly of: (p: string) => string;
  readonly isDefinedAt?: (x: number) => boolean;
  /** Whether every root stays smooth and regular. */
  readonly isRegular: boolean;
}

const DISGUISES: Disguise[] = [
  { of: (p) => p, isRegular: true },
  { of: (p) => `tanh(${p})`, isRegular: true },
  { of: (p) => `exp(${p}) - 1`, isRegular: true },
  { of: (p) => `(${p})*(2 + sin(3*x(1)))`, isRegular: true },
  { of: (p) => `(${p})/(x(1) - 0.375)`, isRegular: true },
  { of: (p) => `(${p})*(1 + sqrt(x(1) + 0.375))`, isDefinedAt: (x) => x > -0.375, isRegular: true },
  { of: (p) => `(${p})/(x(1) - 0.5)`, isDefinedAt: (x) => x !== 0.5, isRegular: false },
  { of: (p) => `2*(${p}) + abs(${p})`, isRegular: false },
  { of: (p) => `(${p})*(2 + sign(x(1)))`, isRegular: false },
  { of: (p) => `(${p})^3`, isRegular: false },
];

const quarters = (min: number, max: number) => fc.integer({ min: 4 * min, max: 4 * max }).map((k) => k / 4);

const ROW = fc.record({
  weights: fc.array(fc.integer({ min: -1, max: 1 }), { minLength: 2, maxLength: 2 }),
  levels: fc.uniqueArray(quarters(-2, 2), { minLength: 1, maxLength: 3 }),
  disguise: fc.constantFrom(...DISGUISES),
  side: fc.tuple(quarters(-3, -0.25), quarters(0.25, 3)),
});

it('every root is enclosed, and every claim is true', () => {
  let proved = 0;
  const property = fc.property(
    fc.array(ROW, { minLength: 1, maxLength: 3 }),
    fc.constantFrom(...Object.keys(METHODS)),
    fc.boolean(),
    fc.constantFrom(3, 1500, 1500, 1500),
    (rows, operator, isReversed, maxBoxes) => {
      const equations = rows.map(({ weights, levels, disguise }, i) => {
        const u = [`x(${i + 1})`, ...weights.slice(0, i).map((weight, j) => `(${weight})*x(${j + 1})`)].join(' + ');
        return `${disguise.of(levels.map((level) => `(${u} - (${level}))`).join('*'))} = 0`;
      });
      let roots: number[][] = [[]];
      for (const { weights, levels } of rows) {
        roots = roots.flatMap((x) => levels.map((level) => [...x, x.reduce((u, xj, j) => u - weights[j] * xj, level)]));
      }
      const box = rows.map(({ side }) => side);
      roots = roots.filter((x) => holds(box, x) && rows.every(({ disguise }) => disguise.isDefinedAt?.(x[0]) ?? true));

      const rename = (text: string) => text.replace(/x\((\d)\)/g, 'x$1');
      const variables = box.map(([lo, hi], i) => `x${i + 1} in [${lo}, ${hi}]`).join(', ');
      const problem = system((isReversed ? equations.toReversed() : equations).map(rename), variables);
      const { status, solutions } = rootsOf(problem, { operator }, maxBoxes);

      for (const root of roots) expect(solutions.some((solution) => holds(solution.box, root))).toBe(true);
      const claims = solutions.filter(({ unique }) => unique);
      for (const claim of claims) expect(roots.filter((root) => holds(claim.box, root))).toHaveLength(1);
      for (const root of roots) expect(claims.filter((claim) => holds(claim.box, root)).length).toBeLessThan(2);
      if (status !== 'stopped' && rows.every(({ disguise }) => disguise.isRegular)) {
        const inner = roots.filter((root) => root.every((x, i) => !box[i].includes(x)));
        for (const root of inner) expect(claims.some((claim) => holds(claim.box, root))).toBe(true);
      }
      proved += claims.length;
    },
  );
  fc.assert(property, { seed: Number(process.env.SEED ?? 6), numRuns: Number(process.env.RUNS ?? 120) });
  expect(proved).toBeGreaterThan(50);
});
