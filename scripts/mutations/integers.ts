import { guarded, type Mutation } from './table.ts';

const TRAPS = 'test/optimize/integers/traps.test.ts';
const ENUMERATION = 'test/optimize/integers/enumeration.test.ts';

export const MUTATIONS: readonly Mutation[] = [
  ...guarded('src/model/integers.ts', TRAPS, ['rounding bounds inward', 'top % bottom > 0n', 'false', 'inward']),
  ...guarded(
    'src/numerics/boxes/domain.core.ts',
    TRAPS,
    ['taking an integer for a lower face', 'this.inner.lo(i) || this.isInteger(i)', 'this.inner.lo(i)', 'a tie'],
    ['taking an integer for an upper face', 'this.inner.hi(i) || this.isInteger(i)', 'this.inner.hi(i)', 'a slope'],
  ),
  ...guarded('src/optimize/branching/splitter.core.ts', TRAPS, [
    'cutting between integers',
    'isInteger ? Math.ceil(cut) : cut',
    'isInteger ? Math.ceil(cut) + 1 : cut',
    'a slope',
  ]),
  ...guarded('src/optimize/constraints/feasibility-proof.core.ts', TRAPS, [
    'holding integers in a proof of feasibility',
    'this.isHeld[j] = this.context.domain.isInteger(j);',
    'this.isHeld[j] = false;',
    'does not move',
  ]),
  ...guarded(
    'src/optimize/constraints/exact-points.ts',
    'test/optimize/constraints/exact-points.test.ts',
    [
      'asking that a row be solved before others are reduced by it',
      'isSolved(row) && ranges[row].hi === 0',
      'ranges[row].hi === 0',
    ],
    ['asking that it be solved for 0', 'isSolved(row) && ranges[row].hi === 0', 'isSolved(row)'],
  ),
  ...guarded('src/optimize/constraints/restoration.core.ts', TRAPS, [
    'keeping the equalities of integers exact',
    'this.context.domain.hasIntegers || constraints.encloseAt',
    'constraints.encloseAt',
    'not relaxed',
  ]),
  ...guarded('src/optimize/structure/decompose.ts', TRAPS, [
    'telling integer parts from equal continuous ones',
    'domain.faces.map(({ isInteger }) => isInteger)',
    '0',
    'unequal',
  ]),
  ...guarded('src/optimize/integers/lattice.ts', 'test/optimize/integers/lattice.test.ts', [
    'asking that a variable be an integer',
    'domain.faces[graph.left[node]].isInteger ? ONE : undefined',
    'ONE',
  ]),
  ...guarded('src/optimize/integers/devices.core.ts', ENUMERATION, [
    'sparing constrained boxes the monotonicity test',
    'context.constraints === null ? INTEGER_MONOTONICITY : DIVE',
    'INTEGER_MONOTONICITY',
  ]),
];
