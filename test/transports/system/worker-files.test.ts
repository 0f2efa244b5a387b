import { expect, test } from 'vitest';
import { workerFlags } from '../../../src/transports/system/worker-files.ts';

test("workers get the caller's loaders, and none of its other flags", () => {
  const flags = [
    '--inspect',
    '--import',
    'tsx',
    '-e',
    'run()',
    '--require=a.cjs',
    '--max-old-space-size=64',
    '-r',
    'b',
  ];
  expect(workerFlags(flags)).toEqual(['--import', 'tsx', '--require=a.cjs', '-r', 'b']);
});
