import { guarded, type Mutation } from './table.ts';

const CONFORMANCE = 'test/conformance.test.ts';

export const MUTATIONS: readonly Mutation[] = [
  ...guarded('src/kernel/lanes/lanes.ts', CONFORMANCE, ['outward rounding', 'roundings ? step : PHI', '0']),
];
