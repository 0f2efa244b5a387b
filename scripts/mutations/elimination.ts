import { guarded, type Mutation } from './table.ts';

const FOLDER = 'src/optimize/elimination';
const TABLES = 'test/optimize/elimination/tables.test.ts -t kept ';
const ROUNDING = 'test/optimize/elimination/rounding.test.ts';
const SEARCH = 'test/optimize/elimination/search.test.ts -t ';

export const MUTATIONS: readonly Mutation[] = [
  ...guarded(
    `${FOLDER}/piece.core.ts`,
    ROUNDING,
    ['the rounding of a piece’s loss', 'loss * (1 + relativeError(this.slopes.length))', 'loss'],
    ['the rounding of a piece’s bound', 'below(bound - (loss', '(bound - (loss'],
    ['the rounding of a piece’s offset', 'sum + (relativeError(this.slopes.length) * size + TINY)', 'sum'],
  ),
  ...guarded(
    `${FOLDER}/piece.core.ts`,
    TABLES,
    ['the smoothness of a piece', 'regularity !== Regularity.smooth || ', '', 'at jumps'],
    ['the linear functions in a natural bound', 'this.lessSlopes(first(this.value))', 'first(this.value)'],
    ['the offset of a half', 'below(bound - offset)', 'below(bound)'],
    ['the second half of a piece', 'this.boundHalf(i, cut, hi, known, depth)', 'Infinity'],
  ),
  ...guarded(`${FOLDER}/tree.core.ts`, ROUNDING, [
    'the rounding of a bag’s sum',
    'lesser(sum * (1 - Number.EPSILON), sum * (1 + Number.EPSILON))',
    'sum',
  ]),
  ...guarded(`${FOLDER}/tree.core.ts`, TABLES, [
    'the care for a message of −∞',
    'least === -Infinity ? 0 : ',
    '',
    'beside enclosures',
  ]),
  ...guarded(
    `${FOLDER}/cells.core.ts`,
    ROUNDING,
    ['the cap on a tuple’s bound', 'bound > HUGE ? HUGE : ', ''],
    ['the rounding of the slopes’ sum', ' + relativeError(uses.length) * size', ''],
    ['the limit of exact integers', 'Math.abs(cut) < EXACT_INTEGERS', 'true'],
    ['the test that a cell is a repeat', ' && this.los[a - 1] === this.his[a]', ''],
  ),
  ...guarded(
    `${FOLDER}/constraint.core.ts`,
    TABLES,
    ['the smoothness of a constraint', 'regularity !== Regularity.smooth || ', '', 'on an inequality that jumps'],
    [
      'the test of the whole tuple against a constraint',
      'first(value) > this.hi',
      'second(value) > this.hi',
      'on an active',
    ],
    [
      'the deviations of a constraint',
      'piece.lessDeviations(atCentre, this.scaledGradient)',
      'atCentre',
      'on an active',
    ],
  ),
  ...guarded(`${FOLDER}/elimination.core.ts`, TABLES, [
    'the whole slack in pruning tuples',
    'Number.MAX_VALUE, cutoff - least',
    'Number.MAX_VALUE, (cutoff - least) / 8',
  ]),
  ...guarded(`${FOLDER}/cover.core.ts`, SEARCH, [
    'the region above a split',
    'this.regions.push(upper);',
    '',
    'both minimizers',
  ]),
];
