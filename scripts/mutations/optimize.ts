import { guarded, type Mutation } from './table.ts';

const RANDOM = 'test/random-formulas.test.ts';

export const MUTATIONS: readonly Mutation[] = [
  ...guarded('src/numerics/boxes/domain.ts', RANDOM, ['the face rule', 'box[2 * i] <= this.inner[2 * i]', 'false']),
  ...guarded('src/optimize/loop/branch-and-bound.ts', RANDOM, [
    'the smoothness guard',
    'evaluator.regularity !== Regularity.smooth || !isBounded(evaluator.box)',
    '!isBounded(evaluator.box)',
  ]),
];
