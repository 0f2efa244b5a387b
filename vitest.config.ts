import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/build-checked-core.ts',
    env: { INFIMUM_CHECKED: '1' },
    // By default one core is left free, which on two would double the time.
    maxWorkers: availableParallelism(),
    // The time-outs only catch hangs: no test asserts a speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
