import { guarded, type Mutation } from './table.ts';

const ECONOMY = 'test/optimize/proofs/economy.test.ts';

// biome-ignore format: a table
export const MUTATIONS: readonly Mutation[] = [
  ...guarded('src/optimize/loop/branch-and-bound.core.ts', 'test/optimize/proofs/stopping.test.ts',
    ['putting back the box of a stopped step', 'if (this.isInHand)', 'if (false)'],
  ),
  ...guarded('src/optimize/interval-search.ts', `${ECONOMY} -t capacity`,
    ['storing the backlog', 'this.backlog.copyTo(rows)', 'rows'],
    ['covering the backlog', 'while (this.backlog.length > 0);', 'while (false);'],
  ),
  ...guarded('src/optimize/devices/newton.core.ts', `${ECONOMY} -t auto,`,
    ["the pacing of Newton's steps", 'Pacing.bySavings', 'Pacing.always'],
  ),
  ...guarded('src/optimize/loop/examiner.core.ts', `${ECONOMY} -t allocates`,
    ['the reuse of a box', 'const boxesPerEffort', 'new Box(1);\n    const boxesPerEffort'],
  ),
  ...guarded('src/kernel/change-tracker.ts', 'test/kernel/change-tracker.test.ts',
    ['noting a changed side', 'i32.or(old, bit)', 'old'],
    ['spoiling narrowed slots', 'writer.emit(SPOIL_ALL, this.words);', ''],
    ['smoothness for a skipped part', 'i32.eq(REGULARITY, i32.const(Regularity.smooth))', 'i32.const(1)'],
  ),
  ...guarded('src/kernel/change-tracker.ts', 'test/optimize/proofs/preconditions.test.ts -t skip',
    ['fresh slots under a skipped part', 'i32.eqz(i32.load(earlier))', 'i32.const(1)'],
  ),
  ...guarded('src/kernel/forward-pass.ts', 'test/optimize/proofs/preconditions.test.ts -t invariant',
    ['the assertion that a box lies in its domain', 'IS_CHECKED ? ', 'false ? '],
  ),
];
