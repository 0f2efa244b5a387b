import { describe, expect, test } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { add, mul, sub } from '../../../src/interval/arithmetic.ts';
import { point } from '../../../src/interval/bounds.ts';
import { Regularity } from '../../../src/interval/regularity.ts';
import { gradient } from '../../../src/model/derivatives.ts';
import { encloseTightly } from '../../../src/model/enclose.ts';
import { facesOf, StartingBox } from '../../../src/numerics/boxes/starting-box.ts';
import { ConvexityAnalysis } from '../../../src/optimize/convexity/analysis.ts';
import { Curvature, isConcave, isConvex } from '../../../src/optimize/convexity/curvature.ts';
import { Random } from '../../support/random.ts';
import { drawFormula, drawRanges } from './formulas.ts';

const WIDE = ['[-2, 2]', '[-2, 2]', '[-2, 2]'];
const POSITIVE = ['[0, oo]', '[0, oo]', '[0, oo]'];
const AWAY = ['[0.5, 3]', '[0.5, 3]', '[0.5, 3]'];

function analyse(formula: string, ranges: readonly string[]) {
  const variables = ranges.map((range, i) => `${'xyz'[i]} in ${range}`);
  const { graph, objective, variables: declared } = inlineProblem({ minimize: formula, variables });
  const box = new StartingBox(declared.map((variable) => facesOf(graph, variable))).outer;
  const root = objective?.body as number;
  return { graph, root, box, curvature: new ConvexityAnalysis(graph, box).of(root) };
}

describe('the analysis proves', () => {
  test.each([
    ['2*x - y/3 + pi', WIDE, 'affine'],
    ['exp(x^2 + y) + max(abs(x - y), z^4)', WIDE, 'convex'],
    ['ln(1 - x^2) + sqrt(y) + min(x, z)', WIDE, 'concave'],
    ['(2^(x + y) + 0.5^z)^2', WIDE, 'convex'],
    ['(x + y)^2.5 + 3/z + x^3', POSITIVE, 'convex'],
    ['1/x + x^3', ['[-2, 0]'], 'concave'],
    ['sin(x + y)', ['[0.1, 1]', '[0, 2]'], 'concave'],
    ['x^4 - x^2', ['[0.5, 3]'], 'convex'],
    ['x/(x + 1)', POSITIVE, 'concave'],
    ['x^0.2*y^0.7*z^0.1', POSITIVE, 'concave'],
    ['sqrt(x*y)', POSITIVE, 'concave'],
    ['3*x^-0.3/(y*z)', POSITIVE, 'convex'],
    ['(x^2 + (x - y)^2)/z', ['[-2, 2]', '[-2, 2]', '[0, 2]'], 'convex'],
    ['sqrt(0.1 + x^2 + 3*(y - z)^2)', WIDE, 'convex'],
    ['sqrt(x^2 + x*y + y^2 + x + 1)', WIDE, 'convex'],
    ['(abs(x)^3 + abs(y)^3)^(1/3)', WIDE, 'convex'],
    ['ln(1 + exp(x - y) + 2*exp(z^2))', WIDE, 'convex'],
    ['x*(3 + ln(x/y))', AWAY, 'convex'],
    ['(z + 0.001)*(y/(z + 0.001) - ln(1 + x/(z + 0.001)))', POSITIVE, 'convex'],
    ['x^2 + 2*y^2 - 2*x*y + exp(z)', WIDE, 'convex'],
    ['x^2 + 0.2*x*y + 0.01*y^2 + 2*x*z + 0.2*y*z + z^2', WIDE, 'convex'],
    ['1e20*x^2 + pi*x*y + 1e-19*y^2', WIDE, 'convex'],
    ['(x + y)*(1 - x - y)', WIDE, 'concave'],
  ] as const)('%s on %j %s', (formula, ranges, expected) => {
    expect(Curvature[analyse(formula, ranges).curvature]).toBe(expected);
  });
});

describe('the analysis claims nothing of', () => {
  test.each([
    ['a form that is barely indefinite', 'x^2 + 2.00000000000000001*x*y + y^2', WIDE],
    ['one whose constants are not known well enough', 'x^2 + (2 + pi*1e-17)*x*y + y^2', WIDE],
    ['one with a zero pivot', 'x^2 + 2*x*y + y^2 + 1e-20*y*z + z^2', WIDE],
    ['a mean of a degree barely above 1', 'x^0.5*y^0.50000000000000001', POSITIVE],
    ['a quotient of a degree barely below 1', 'x^1.99999999999999999/y', POSITIVE],
    ['a power that is convex on a part of the box', 'x^3', ['[-1e-9, 2]']],
    ['a curve that is convex on a part of the box', 'x^4 - x^2', ['[0.4, 3]']],
    ['a pole within the box', '1/x^2', WIDE],
    ['a pole of a fraction', 'x/(x + 1)', WIDE],
    ['a kink between convex pieces', 'x^2 - abs(x)', WIDE],
    ['a jump', 'x^2 + floor(x)', WIDE],
    ['a root of a product of either sign', 'sqrt(x*y)', WIDE],
    ['a square of a convex formula of either sign', '(x^2 + y^2 - 1)^2', WIDE],
    ['a root of a convex quadratic that is no norm', 'sqrt(x^2 + y^2 - 1)', WIDE],
    ['a root of unequal powers', '(x^2 + y^4)^0.25', WIDE],
    ['a logarithm of a difference', 'ln(exp(x) + exp(y) - 0.1)', WIDE],
    ['a perspective by a scale of either sign', 'z*exp(x/z)', WIDE],
    ['a perspective with a variable outside', 'z*(exp(x/z) + y)', AWAY],
  ])('%s', (_, formula, ranges) => {
    expect(Curvature[analyse(formula, ranges).curvature]).toBe('unknown');
  });
});

test('a random formula lies on the claimed side of its tangent planes', () => {
  const random = new Random(5);
  let checked = 0;
  for (let trial = 0; trial < 1500; trial++) {
    const [formula, ranges] = [drawFormula(random, 3), drawRanges(random)];
    const { graph, root, box, curvature } = analyse(formula, ranges);
    if (curvature === Curvature.unknown) continue;
    const slopes = gradient(graph, root, box.length);
    const draw = () => box.map(({ lo, hi }) => point(Math.min(hi, lo + (hi - lo) * random.fraction())));
    for (let pair = 0; pair < 10; pair++) {
      const [p, x] = [draw(), draw()];
      const [atP, atX] = [encloseTightly(graph, [root], p), encloseTightly(graph, [root], x)];
      if (atP.regularity < Regularity.smooth || atX.regularity < Regularity.defined) continue;
      const rises = encloseTightly(graph, slopes, p).values.map((slope, j) => mul(slope, sub(x[j], p[j])));
      const excess = sub(atX.values[0], rises.reduce(add, atP.values[0]));
      const isRefuted = (isConvex(curvature) && excess.hi < 0) || (isConcave(curvature) && excess.lo > 0);
      expect(isRefuted, `${formula} on ${ranges} is not ${Curvature[curvature]}`).toBe(false);
      if (excess.lo > 0 || excess.hi < 0) checked++;
    }
  }
  expect(checked).toBeGreaterThan(1500);
});
