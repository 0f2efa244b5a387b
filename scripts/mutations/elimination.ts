import { guarded, type Mutation } from './table.ts';

const FOLDER = 'src/optimize/elimination';
const TABLES = 'test/optimize/elimination/tables.test.ts -t kept ';
const ROUNDING = 'test/optimize/elimination/rounding.test.ts';
const SLOPES = 'test/optimize/elimination/tables.test.ts -t ';
const JOINT = 'test/optimize/elimination/joint.test.ts -t ';
const SEARCH = 'test/optimize/elimination/search.test.ts -t ';

export const MUTATIONS: readonly Mutation[] = [
  ...guarded(
    `${FOLDER}/tables/piece.core.ts`,
    ROUNDING,
    ['the rounding of a piece’s loss', 'loss * (1 + relativeError(this.slopes.length))', 'loss'],
    ['the rounding of a piece’s bound', 'below(bound - (loss', '(bound - (loss'],
    ['the rounding of a piece’s offset', 'sum + (relativeError(this.slopes.length) * size + TINY)', 'sum'],
  ),
  ...guarded(
    `${FOLDER}/tables/piece.core.ts`,
    TABLES,
    ['the smoothness of a piece', 'regularity !== Regularity.smooth || ', '', 'at jumps'],
    [
      'the linear functions in a natural bound',
      'natural = this.lessSlopes(first(this.value))',
      'natural = first(this.value)',
    ],
    [
      'the linear functions in the natural bound of a half',
      'tamed(this.lessSlopes(first(this.value)))',
      'tamed(first(this.value))',
    ],
    ['the offset of a half', 'below(bound - offset)', 'below(bound)'],
    ['the second half of a piece', 'this.boundHalf(i, next, hi, known, depth)', 'Infinity'],
  ),
  ...guarded(`${FOLDER}/tables/tree.core.ts`, ROUNDING, [
    'the rounding of a bag’s sum',
    'lesser(sum * (1 - Number.EPSILON), sum * (1 + Number.EPSILON))',
    'sum',
  ]),
  ...guarded(`${FOLDER}/tables/tree.core.ts`, TABLES, [
    'the care for a message of −∞',
    'least === -Infinity ? 0 : ',
    '',
    'beside enclosures',
  ]),
  ...guarded(
    `${FOLDER}/tables/cells.core.ts`,
    ROUNDING,
    ['the cap on a tuple’s bound', 'bound > HUGE ? HUGE : ', ''],
    ['the rounding of the slopes’ sum', ' + relativeError(uses.length) * size', ''],
    ['the limit of exact integers', 'Math.abs(cut) < EXACT_INTEGERS', 'true'],
    ['the test that a cell is a repeat', ' && this.los[a - 1] === this.his[a]', ''],
  ),
  ...guarded(
    `${FOLDER}/tables/constraint.core.ts`,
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
    ['the sign of a multiplier', 'multiplier > 0 ? this.hi : this.lo', 'this.hi < Infinity ? this.hi : this.lo'],
  ),
  ...guarded(`${FOLDER}/elimination.core.ts`, TABLES, [
    'the whole slack in pruning tuples',
    'Number.MAX_VALUE, cutoff - least',
    'Number.MAX_VALUE, (cutoff - least) / 8',
  ]),
  ...guarded(`${FOLDER}/tables/cells.core.ts`, ROUNDING, [
    'the slopes of the cells that are kept',
    'this.uses[k].slopes[kept] = this.uses[k].slopes[a]',
    'this.uses[k].slopes[kept] *= 1',
  ]),
  ...guarded(`${FOLDER}/tables/term.core.ts`, SLOPES, [
    'the smoothness of a tuple in the test of slopes',
    'piece.enclose() === Regularity.smooth',
    'piece.enclose() >= Regularity.defined',
    'at a jump',
  ]),
  ...guarded(
    `${FOLDER}/monotonicity.core.ts`,
    SLOPES,
    ['the lower face in the test of slopes', ' && cells.los[a] > this.domain.inner.lo(i)', '', 'a lower face'],
    ['the upper face in the test of slopes', ' && cells.his[a] < this.domain.inner.hi(i)', '', 'an upper face'],
    [
      'the slopes of a constraint',
      'uses[k].setGradients(-Infinity, Infinity)',
      'uses[k].setGradients(0, 0)',
      'a constraint',
    ],
    ['the care for integers in the test of slopes', '!cells.isInteger && ', '', 'at an integer'],
    ['the other terms’ slopes', 'if (other === argument) continue;', 'if (k >= 0) continue;', 'slopes cancel'],
  ),
  ...guarded(
    `${FOLDER}/cover.core.ts`,
    SEARCH,
    ['the region above a split', 'upper.box.setLo(i, hi);', 'upper.box.setHi(i, lo);', 'both minimizers'],
    [
      'the cut-off of a region',
      'region.lower > cutoff ||',
      'this.context.isWithinTolerance(region.lower) ||',
      'both minimizers',
    ],
  ),
  ...guarded(`${FOLDER}/regions.core.ts`, SEARCH, [
    'the proof that a region has one minimizer',
    'if (!this.proof.isolate(hull)) return false;',
    'if (!this.proof.isolate(hull)) hull.box.setToPoint(this.context.incumbent.point);',
    'close together',
  ]),
  ...guarded(`${FOLDER}/sweep.core.ts`, JOINT, [
    'the ticket of an answer',
    'this.stretchWith(answer.numbers[0])',
    'this.hasErrandsOut ? this.stretches[this.stretches.length - 1] : null',
    'that is done',
  ]),
  ...guarded(
    `${FOLDER}/joint/team.ts`,
    JOINT,
    ['the root’s dropped bound on a helper', 'settled.dropAbove(bulletin[Bulletin.dropped]);', '', 'was dropped'],
    ['the signature of the terms', 'else if (this.hasSameTerms) ', 'else ', 'other terms'],
  ),
  ...guarded(`${FOLDER}/joint/proved.ts`, JOINT, [
    'the shape of stored tables',
    '.join() !== shapeOf(tables).join()',
    '.length === 0',
    'another tree',
  ]),
];
