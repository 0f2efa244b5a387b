import { type ChildProcess, fork, type StdioOptions } from 'node:child_process';
import cluster from 'node:cluster';
import { NO_GUARDS_FLAG } from '../../kernel/core/memory.ts';
import { workerFlags } from '../system/worker-files.ts';

/** Starts a worker process, and leaves the calling program's own use of `node:cluster`, if any, undisturbed. */
export function forkWorker(exec: string, args: string[]): ChildProcess {
  // A thread shares this flag with its process, and may not be given it.
  const execArgv = [...workerFlags(), ...process.execArgv.filter((flag) => flag === NO_GUARDS_FLAG)];
  const stdio = ['ignore', 'inherit', 'inherit', 'ipc'] satisfies StdioOptions;
  // A cluster's worker cannot fork one, and a primary's listeners would take ours for its own, and respawn them.
  // Such callers get the call that underlies `cluster.fork`.
  const isClusterFree = cluster.isPrimary && cluster.eventNames().length === 0 && cluster.settings.exec === undefined;
  if (!isClusterFree) return fork(exec, args, { execArgv, stdio });

  const { settings } = cluster;
  try {
    cluster.setupPrimary({ exec, args, execArgv, stdio, windowsHide: true });
    // The cluster's wrapper repeats each error of the process, where the caller already hears of it.
    return cluster.fork().on('error', () => undefined).process;
  } finally {
    Object.assign(cluster, { settings });
  }
}
