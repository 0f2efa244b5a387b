import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { memoryLimitBytes, quotaCores } from '../../src/transports/host.ts';
import { scratchFolder } from '../support/command.ts';

test.each([
  ['no control groups', undefined, {}, Infinity, Infinity],
  ['version 2 without limits', '0::/', { 'cpu.max': 'max 100000', 'memory.max': 'max' }, Infinity, Infinity],
  ['a container of version 2', '0::/', { 'cpu.max': '150000 100000', 'memory.max': '4096' }, 1.5, 4096],
  [
    'a job whose limits lie above its task',
    '0::/job/step/task',
    {
      'job/cpu.max': '400000 100000',
      'job/step/cpu.max': '800000 100000',
      'job/step/task/memory.max': 'max',
      'job/memory.max': '512',
    },
    4,
    512,
  ],
  [
    'a container of version 1, mounted in the place of the root',
    '5:cpuset:/\n4:cpu,cpuacct:/docker/abc\n3:memory:/docker/abc\n0::/',
    { 'cpu/cpu.cfs_quota_us': '100000', 'cpu/cpu.cfs_period_us': '50000', 'memory/memory.limit_in_bytes': '64' },
    2,
    64,
  ],
  [
    'version 1 without a quota',
    '1:cpu:/',
    { 'cpu/cpu.cfs_quota_us': '-1', 'cpu/cpu.cfs_period_us': '100000' },
    Infinity,
    Infinity,
  ],
])('reads the limits of %s', (_, groups, files, cores, bytes) => {
  const { folder, pathOf, remove } = scratchFolder();
  onTestFinished(remove);
  const write = (path, text) => {
    mkdirSync(dirname(pathOf(path)), { recursive: true });
    writeFileSync(pathOf(path), `${text}\n`);
  };
  if (groups) write('proc/self/cgroup', groups);
  for (const [path, text] of Object.entries(files)) write(`sys/fs/cgroup/${path}`, text);
  expect([quotaCores(folder), memoryLimitBytes(folder)]).toEqual([cores, bytes]);
});
