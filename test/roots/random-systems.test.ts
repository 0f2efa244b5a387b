// Systems whose roots are known exactly. In the coordinates u = A·x, equation i holds where uᵢ is one of a few numbers.
// A is triangular with ones on its diagonal, so the roots are multiples of ¼, and many lie on faces.
// Some equations are added to others, and other constraints may select among the roots.
// A longer run: RUNS=5000 SEED=1 npx vitest run test/roots/random --testTimeout 0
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
  { of: (p) => `2*(${p}) + (${p})*sin(x(1))`, isRegular: true },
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
  /** The multiple of the first equation that is added to this one. */
  mixture: fc.constantFrom(0, 0, 0, 1, -2, 0.1),
});
/** Many of these make a chain that is propagated group by group. */
const LINK = ROW.map((row) => ({ ...row, levels: row.levels.slice(0, 1), mixture: 0, disguise: DISGUISES[2] }));

interface Selection {
  readonly text: string;
  readonly keeps: (x: number) => boolean;
  /** Whether every root that it keeps can be proved to meet it. */
  readonly isClear?: boolean;
}

/** Of the first variable. */
const SELECTION = quarters(-1, 1).chain((c) =>
  fc.constantFrom<Selection>(
    { text: `x(1) <= ${c}`, keeps: (x) => x <= c },
    { text: `x(1)*(x(1) + 1) >= ${c + 0.01}`, keeps: (x) => x * (x + 1) >= c + 0.01, isClear: true },
    { text: `ln(x(1) - (${c})) <= 9`, keeps: (x) => x > c },
    { text: `0*sqrt(x(1) - (${c}) - 1e-30) <= 1`, keeps: (x) => x > c },
    { text: `sin(2*pi*x(1)) = 0`, keeps: (x) => x % 0.5 === 0 },
    { text: `x(1) = ${c} + 1e-30`, keeps: () => false },
  ),
);

const SYSTEM = fc.record({
  rows: fc.oneof(
    { arbitrary: fc.array(ROW, { minLength: 1, maxLength: 3 }), weight: 7 },
    {
      arbitrary: fc.tuple(ROW, fc.array(LINK, { minLength: 19, maxLength: 19 })).map((rows) => rows.flat()),
      weight: 1,
    },
  ),
  selections: fc.oneof(fc.constant([]), fc.array(SELECTION, { maxLength: 2 })),
  operator: fc.oneof(fc.constant('auto'), fc.constantFrom(...Object.keys(METHODS))),
  isReversed: fc.boolean(),
  isSeasoned: fc.boolean(),
  isUnbounded: fc.constantFrom(false, false, false, true),
  maxBoxes: fc.constantFrom(3, 1500, 1500, 1500),
});

it('every root is enclosed, and every claim is true', () => {
  let proved = 0;
  const atWork = new Set<string>();
  const property = fc.property(
    SYSTEM,
    ({ rows, selections, operator, isReversed, isSeasoned, isUnbounded, maxBoxes }) => {
      // The weights are those of the two variables before.
      const bodies = rows.map(({ weights, levels, disguise }, i) => {
        const u = [`x(${i + 1})`, ...weights.slice(0, i).map((weight, j) => `(${weight})*x(${i - j})`)].join(' + ');
        return disguise.of(levels.map((level) => `(${u} - (${level}))`).join('*'));
      });
      const equations = bodies.map(
        (body, i) => `${body}${i > 0 && rows[i].mixture ? ` + (${rows[i].mixture})*(${bodies[0]})` : ''} = 0`,
      );
      let roots: number[][] = [[]];
      for (const { weights, levels } of rows) {
        const offset = (x: number[]) => weights.reduce((sum, weight, j) => sum + weight * (x.at(-1 - j) ?? 0), 0);
        roots = roots.flatMap((x) => levels.map((level) => [...x, level - offset(x)]));
      }
      const isLong = rows.length > 3;
      const box = rows.map(({ side }, i): [number, number] =>
        isUnbounded && i === 0 ? [-Infinity, Infinity] : isLong && i > 0 ? [-50, 50] : side,
      );
      roots = roots.filter((x) => holds(box, x) && rows.every(({ disguise }) => disguise.isDefinedAt?.(x[0]) ?? true));
      roots = roots.filter(([x]) => selections.every(({ keeps }) => keeps(x)));

      const rename = (text: string) => text.replace(/x\((\d+)\)/g, 'x$1');
      const variables = box.map(([lo, hi], i) => `x${i + 1} in [${lo}, ${hi}]`.replaceAll('Infinity', 'oo')).join(', ');
      const constraints = [...equations, ...selections.map(({ text }) => text)].map(rename);
      const problem = system(isReversed ? constraints.toReversed() : constraints, variables);
      const limit = isLong || isUnbounded ? Math.min(maxBoxes, 40) : maxBoxes;
      const { status, solutions, counters } = rootsOf(problem, { operator }, limit, isSeasoned);

      for (const root of roots) expect(solutions.some((solution) => holds(solution.box, root))).toBe(true);
      const claims = solutions.filter(({ unique }) => unique);
      for (const claim of claims) expect(roots.filter((root) => holds(claim.box, root))).toHaveLength(1);
      for (const root of roots) expect(claims.filter((claim) => holds(claim.box, root)).length).toBeLessThan(2);
      const isProvable = rows.every(({ disguise }) => disguise.isRegular) && selections.every(({ isClear }) => isClear);
      if (status !== 'stopped' && isProvable) {
        const inner = roots.filter((root) => root.every((x, i) => !box[i].includes(x)));
        for (const root of inner) expect(claims.some((claim) => holds(claim.box, root))).toBe(true);
      }
      proved += claims.length;
      for (const [name, { narrowed, discarded }] of Object.entries(counters.devices))
        if (narrowed + discarded > 0) atWork.add(name);
    },
  );
  fc.assert(property, { seed: Number(process.env.SEED ?? 6), numRuns: Number(process.env.RUNS ?? 150) });
  expect(proved).toBeGreaterThan(50);
  expect([...atWork]).toEqual(expect.arrayContaining(['propagation', 'limits', 'linear-relaxation', 'shaving']));
});

/** Each is exact in doubles on the grid of quarters. */
const REGION = fc
  .tuple(quarters(-2, 2), quarters(-2, 2), quarters(0, 2))
  .chain(([a, b, c]) =>
    fc.constantFrom<[string, (x: number, y: number) => boolean]>(
      [`(x - (${a}))^2 + y*(y + (${b})) <= ${c}`, (x, y) => (x - a) ** 2 + y * (y + b) <= c],
      [`x*y + (${a})*x >= ${b}`, (x, y) => x * y + a * x >= b],
      [`(${a})*x + y = ${b}`, (x, y) => a * x + y === b],
      [`sqrt(x - (${a})) <= ${c}`, (x) => x >= a && x - a <= c * c],
      [`abs(1/(y - (${b}))) >= 0`, (_, y) => y !== b],
      [`floor(x) + y <= ${a}`, (x, y) => Math.floor(x) + y <= a],
    ),
  );

it('a paving holds every solution, and nothing else lies in a box that is inside', () => {
  const ticks = Array.from({ length: 17 }, (_, k) => k / 4 - 2);
  let pointsInside = 0;
  const regions = fc.array(REGION, { minLength: 1, maxLength: 3 });
  const property = fc.property(regions, fc.boolean(), fc.constantFrom(9, 1e5, 1e5), (drawn, isSeasoned, maxBoxes) => {
    const texts = drawn.map(([text]) => text);
    fc.pre(texts.filter((text) => text.includes(' = ')).length < 2);
    const problem = system(texts, 'x in [-2, 2], y in [-2, 2]');
    const { paving, insideCount, solutions } = rootsOf(problem, { tol: 0.1 }, maxBoxes, isSeasoned);
    for (const point of ticks.flatMap((x) => ticks.map((y) => [x, y]))) {
      const place = paving.findIndex((box) => holds(box, point));
      const isInside = place >= 0 && place < (insideCount as number);
      const isCovered = place >= 0 && solutions.some(({ box }) => holds(box, point));
      if (drawn.every(([, meets]) => meets(point[0], point[1])) ? !isCovered : isInside) expect.fail(`at ${point}`);
      pointsInside += Number(isInside);
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 6), numRuns: Number(process.env.RUNS ?? 60) });
  expect(pointsInside).toBeGreaterThan(500);
});
