import { guarded, type Mutation } from './table.ts';

const TRAPS = 'test/optimize/devices/soundness.test.ts';

export const MUTATIONS: readonly Mutation[] = [
  ...guarded('src/numerics/boxes/domain.core.ts', TRAPS, ['the face rule', 'box.lo(i) <= this.inner.lo(i)', 'false']),
  ...guarded('src/optimize/context/context.core.ts', TRAPS, [
    'the smoothness guard',
    'this.evaluator.isSmooth && ',
    '',
  ]),
];
