import { guarded, type Mutation } from './table.ts';

const EQUALITIES = 'test/optimize/constraints/equalities.test.ts';
const RESTATED = 'test/optimize/presolve/restate.test.ts';
const RANDOM = 'test/optimize/presolve/random.test.ts';

export const MUTATIONS: readonly Mutation[] = [
  ...guarded('src/optimize/constraints/feasibility-proof.core.ts', EQUALITIES, [
    'checking the rows that Newton has not solved',
    '      isProved = false;\n',
    '',
  ]),
  ...guarded('src/optimize/constraints/exact-points.ts', EQUALITIES, [
    'checking a point of simple fractions',
    'value && liesIn(value, ranges[row])',
    'value',
  ]),
  ...guarded('src/optimize/interval-search.ts', EQUALITIES, [
    'telling other ranks that a point is relaxed',
    'part.mayRelax && row[end] === 1',
    'false',
  ]),
  ...guarded('src/optimize/results/constrained-uniqueness.ts', EQUALITIES, [
    'the sign of the multipliers',
    'multipliers[k].lo > 0',
    'true',
  ]),
  ...guarded(
    'src/optimize/presolve/equalities.ts',
    EQUALITIES,
    ['the directions of two inequalities being opposite', '{-signOf(factor)}', '{signOf(factor)}'],
    ['squares having one sign', 'signs.size !== 1 || ', ''],
    ['the powers being even', 'mayBeOdd || exponent.lo % 2 === 0', 'true'],
  ),
  ...guarded('src/optimize/presolve/indeterminate.ts', RESTATED, [
    "keeping the domain of a logarithm's factor",
    'return addsNoTerm ?',
    'return true ?',
  ]),
  ...guarded(
    'src/optimize/presolve/poles.ts',
    RESTATED,
    ['the exact value at the corner', '(sign > 0 ? extreme.lo >= 0 : extreme.hi <= 0)', 'true'],
    ['the angle staying within half a turn', 'sideOf(halfTurns) !== 1 || sideOf(halfTurns + 1) !== -1', 'false'],
    ['the rest of a divisor having the sign of its row', 'ofRow * ofRest < 0', 'false'],
  ),
  ...guarded(
    'src/optimize/presolve/periods.ts',
    RESTATED,
    ['the common period of all terms', 'turns *= reduce(turns, ratio.denominator).denominator;', ''],
    ['a periodic variable occurring nowhere else', '!aperiodic.has(variable)', 'true'],
  ),
  ...guarded(
    'src/optimize/presolve/quantities.ts',
    RESTATED,
    ['widening the range of a sum', 'add(side, mul(encloseRational(share), box[j]))', 'side'],
    ['widening the range of a product', 'mul(side, powInt(box[j], Number(share.numerator)))', 'side'],
  ),
  ...guarded('src/optimize/asymptotics/term-program.ts', RANDOM, [
    'a curve being convex for its tangents to bound it',
    'return lo >= 0 ? 1 : hi <= 0 ? -1 : 0;',
    'return hi > 0 ? -1 : 1;',
  ]),
  ...guarded('src/optimize/asymptotics/exponentials.ts', RANDOM, [
    'the share of the smaller exponential',
    "graph.apply('add', large.factor, share)",
    'large.factor',
  ]),
  ...guarded('src/optimize/asymptotics/series.ts', RANDOM, [
    "Lagrange's remainder",
    'i === derivatives.length - 1 ? between : base',
    'base',
  ]),
];
