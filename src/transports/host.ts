/**
 * What this process may use of its host. A container or a batch job is confined by control groups, which Node 20 reads
 * only in part. The files are described in the Linux kernel's admin-guide/cgroup-v2 and scheduler/sched-bwc.
 */
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { dirname, join } from 'node:path';

/** Asked for once, since reading the files takes a good part of a small solve. */
let cores: number | undefined;
let memoryBytes: number | undefined;

export function usableCores(): number {
  cores ??= Math.min(availableParallelism(), Math.ceil(quotaCores()));
  return cores;
}

export function usableMemoryBytes(): number {
  memoryBytes ??= Math.min(totalmem(), memoryLimitBytes());
  return memoryBytes;
}

/** The processor time that the control groups allow in each second. `root` is where the file system begins. */
export function quotaCores(root: string = '/'): number {
  return leastOverGroups(root, 'cpu', (folder) => {
    const [quota, period] = textOf(folder, 'cpu.max')?.split(' ') ?? [textOf(folder, 'cpu.cfs_quota_us')];
    return Number(quota) > 0 ? Number(quota) / Number(period ?? textOf(folder, 'cpu.cfs_period_us')) : Infinity;
  });
}

export function memoryLimitBytes(root: string = '/'): number {
  return leastOverGroups(root, 'memory', (folder) =>
    Number(textOf(folder, 'memory.max') ?? textOf(folder, 'memory.limit_in_bytes')),
  );
}

/**
 * A group is bound by all above it, and Slurm sets its limits on the job, not on the task. In a container the path may
 * not exist, as the group is mounted in the place of the root; the walk ends there too. No limit is spelt `max` or −1.
 */
function leastOverGroups(root: string, controller: string, limitIn: (folder: string) => number): number {
  const groups = (textOf(root, 'proc/self/cgroup') ?? '').split('\n').map((line) => /^\d+:(.*?):(\/.*)/.exec(line));
  // Version 1 has a hierarchy for each controller, and version 2 a single one without a name.
  const own = groups.find((group) => group?.[1].split(',').includes(controller));
  const group = own ?? groups.find((other) => other?.[1] === '');
  if (!group) return Infinity;
  let least = Infinity;
  for (let path = join('/', group[2]); ; path = dirname(path)) {
    const limit = limitIn(join(root, 'sys/fs/cgroup', own ? controller : '', path));
    if (limit > 0) least = Math.min(least, limit);
    if (path === dirname(path)) return least;
  }
}

function textOf(folder: string, name: string): string | undefined {
  const path = join(folder, name);
  try {
    return existsSync(path) ? readFileSync(path, 'utf8').trim() : undefined;
  } catch {
    return undefined;
  }
}
