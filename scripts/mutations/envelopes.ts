import { guarded, type Mutation } from './table.ts';

const PROGRAMS = 'test/numerics/sparse-simplex.test.ts';
const RANDOM = 'test/optimize/envelopes/random.test.ts';
const ROUNDING = 'test/optimize/envelopes/rounding.test.ts';
const STRENGTH = 'test/optimize/envelopes/strength.test.ts';

export const MUTATIONS: readonly Mutation[] = [
  ...guarded(
    'src/numerics/programs/safe-bound.core.ts',
    PROGRAMS,
    ['the rounding of a sum of sides', 'sum - (rounding * size + TINY)', 'sum', 'never above'],
    ['the rounding of a reduced cost', 'rounding * Math.abs(coefficient) + ', '', 'never above'],
    ['the radius of a coefficient', 'Math.abs(coefficient) + program.radii[e])', 'Math.abs(coefficient))', 'radius'],
    ['asking that no other column be unbounded', 'this.unbounded > i32(isUnbounded) || ', '', 'narrows only'],
    ['the doubt about a substituted cost', 'error * (Math.abs(program', '0 * (Math.abs(program', 'definition'],
  ),
  ...guarded('src/numerics/programs/linear-program.core.ts', PROGRAMS, [
    'the rounding of a merged coefficient',
    ' + Number.EPSILON * Math.abs(sum)',
    '',
    'twice',
  ]),
  ...guarded('src/optimize/envelopes/terms.core.ts', ROUNDING, [
    'rounding the corner of a product',
    'below(-sign * a * b)',
    '-sign * a * b',
    'product',
  ]),
  ...guarded('src/optimize/envelopes/curve.core.ts', ROUNDING, [
    "the enclosure of a tangent's height",
    'first(intervalSum(height, product(slope, f64x2.splat(-at))))',
    'second(intervalSum(height, product(slope, f64x2.splat(-at))))',
    'tangent',
  ]),
  ...guarded('src/optimize/envelopes/curve.core.ts', STRENGTH, [
    'the sag of a curve under its polygon',
    'above(0.125 * curvature)',
    'above(0 * curvature)',
    'a dip',
  ]),
  ...guarded('src/optimize/envelopes/curve.core.ts', RANDOM, [
    'asking for an integer argument before a step',
    'this.hasIntegralArgument && Math.abs(near)',
    'Math.abs(near)',
    'squares',
  ]),
  ...guarded(
    'src/optimize/envelopes/perspectives.core.ts',
    ROUNDING,
    ['rounding the square of a ray', 'above(ray * ray)', 'ray * ray', 'square over'],
    ['the lower end of the logarithm of a ray', '-below(1 + first(', '-above(1e-15 + 1 + first(', 'entropy'],
  ),
  ...guarded('src/optimize/envelopes/envelopes.core.ts', STRENGTH, [
    'propagating again under a higher cut-off',
    'cutoff <= this.lastCutoff && ',
    '',
    'higher cut-off',
  ]),
  ...guarded('src/optimize/envelopes/envelopes.core.ts', STRENGTH, [
    'keeping the rows of a trial from the hull',
    'this.relaxation.isFeasible = false;',
    '',
    'was tried',
  ]),
  ...guarded('src/optimize/lifting/sums.ts', STRENGTH, [
    'asking that a binary column be not negative',
    'isIntegral && range.lo >= 0 && ',
    'isIntegral && ',
    'may be −1',
  ]),
  ...guarded('src/optimize/lifting/cones.ts', STRENGTH, [
    'asking for the upper half of a cone',
    ' || factors.some(({ range }) => range.lo < 0)',
    '',
    'lower half',
  ]),
  ...guarded('src/optimize/lifting/lifter.ts', STRENGTH, [
    'asking for a divisor that is not negative',
    'if (divisor.range.lo >= 0)',
    'if (divisor)',
    'negative line',
  ]),
  ...guarded(
    'src/optimize/presolve/objective-variable.ts',
    'test/optimize/presolve/objective-variable.test.ts',
    ["asking which way the objective's variable is stopped", 'isMinimum ? stopsFall : stopsRise', 'true', 'not stop'],
    ['asking that it be free', ' || lower !== undefined', '', 'a bound'],
  ),
];
