import { guarded, type Mutation, type Row } from './table.ts';

const inRoots = (file: string, ...rows: readonly Row[]): Mutation[] =>
  guarded(`src/roots/${file}`, 'test/roots/safeguards.test.ts', ...rows);

export const MUTATIONS: readonly Mutation[] = [
  ...inRoots('system/system.core.ts', [
    'the test for a smooth box',
    'this.regularity !== Regularity.smooth',
    'this.regularity === Regularity.nowhereDefined',
  ]),
  ...inRoots(
    'system/conditions.core.ts',
    ['the test that the conditions are defined', 'regularity >= Regularity.defined', 'true'],
    ["the test of a condition's lower end", 'values.lo(row) >= allowed.lo(row) && ', ''],
    ["the test of a condition's upper end", ' && values.hi(row) <= allowed.hi(row)', ''],
  ),
  ...inRoots(
    'system/elimination.ts',
    ['exact cancellation', 'held === taken', 'Math.fround(this.valueOf(held)) === Math.fround(this.valueOf(taken))'],
    [
      'the terms that are there for their domain',
      'if (!constants.includes(term))',
      'if (!constants.includes(term) && this.graph.doubleOf(term.coefficient) !== 0)',
    ],
  ),
  ...inRoots('system/squares.ts', [
    'the test for a square whose coefficient may be zero',
    '!offset || !(',
    'offset && !(',
  ]),
  ...inRoots(
    'narrowing/operators.core.ts',
    ['the test for an image in the interior', 'if (step !== Step.unique) isInterior = false;', ''],
    ["the radii of the Jacobian's entries", 'f64x2(-spread, spread)', 'f64x2(0, 0)'],
  ),
  ...inRoots('narrowing/relaxation.core.ts', [
    'a fresh sweep before the relaxation',
    '!this.allRows.sweep(this.system.meter) || ',
    '',
  ]),
  ...inRoots(
    'narrowing/limits.ts',
    ['a strictly positive bound', 'return bound > 0;', 'return bound >= 0;'],
    ['the one sign of an inequality', "relation === 'zero' ?", 'relation ?'],
  ),
  ...inRoots(
    'proof/isolator.core.ts',
    ['the test of the lower face', 'box.lo(i) < domain.inner.lo(i) || ', ''],
    ['the test of the upper face', ' || box.hi(i) > domain.inner.hi(i)', ''],
    ['a proof on the wider box', 'if (step !== Step.unique) continue;', ''],
    ['the test of the conditions at a root', ' || met === Met.everywhere', ' || met !== Met.nowhere'],
    ['the cut of a region to the reach', 'greater(box.lo(i) - extra, reach.lo(i))', 'box.lo(i) - extra'],
  ),
  ...inRoots(
    'proof/exact-roots.ts',
    ['the test for a side that holds no double', ' || inner.lo > inner.hi', ''],
    ['an exact zero at the guess', 'lo === 0 && hi === 0', 'lo <= 0 && hi >= 0'],
    [
      'the count of equations on a face',
      'if (open.length !== free.length) return false;',
      'open.length = free.length;',
    ],
    ['the test that a guess is the root', 'length === 0 ? guess : sides', 'length >= 0 ? guess : sides'],
    ['the test that the other constraints are defined', 'regularity < Regularity.defined || ', ''],
    ['the test that the other constraints are met', ' || !areMet', ''],
  ),
  ...inRoots('results/conclude.ts', [
    'a proof for the hull of two roots',
    '=== RootCount.undecided ? cluster : [',
    '=== RootCount.undecided ? [hull] : [',
  ]),
  ...inRoots(
    'results/paving.ts',
    ['the cut of an inner volume to the true box', 'volumeBelow(within(sides, inner))', 'volumeBelow(sides)'],
    ['a width rounded down', 'subDown(hi, lo)', 'hi - lo'],
    ['a width rounded up', 'subUp(hi, lo)', 'hi - lo'],
    ['a volume rounded down', 'mulDown(product, subDown(hi, lo))', 'product * subDown(hi, lo)'],
    ['a volume rounded up', 'mulUp(product, subUp(hi, lo))', 'product * subUp(hi, lo)'],
    ['a sum of volumes rounded down', 'addDown(sum, volumeBelow(', 'sum + (volumeBelow('],
    ['a sum of volumes rounded up', 'addUp(sum, volumeAbove(', 'sum + (volumeAbove('],
  ),
];
