import cluster from 'node:cluster';
import { rmSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

/** An orphan is adopted by another process, which shows in its parent's id. */
const WATCHER = `
  const { rootPid, folder } = require('node:worker_threads').workerData;
  setInterval(() => {
    if (process.ppid === rootPid) return;
    try {
      require('node:fs').rmSync(folder, { recursive: true, force: true });
    } finally {
      process.kill(process.pid, 'SIGKILL');
    }
  }, 200);
`;

/** Ends this process when the root is gone, however it went, and removes the folder that the root left. */
export function dieWithRoot(rootPid: number, folder: string): void {
  const leave = (): never => {
    rmSync(folder, { recursive: true, force: true, maxRetries: 2 });
    process.exit(1);
  };
  // A cluster worker exits in its own listener, so ours must come first.
  process.prependListener('disconnect', leave);
  // It also greets its primary while Node starts, which fails if the root is gone by then.
  cluster.worker?.on('error', leave);
  // A rank that is stuck in an item, such as a user's endless loop, hears no event. Another thread must end it.
  new Worker(WATCHER, {
    eval: true,
    execArgv: [],
    resourceLimits: { codeRangeSizeMb: 16 },
    workerData: { rootPid, folder },
  }).unref();
}
