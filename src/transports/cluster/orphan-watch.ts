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
export class OrphanWatch {
  constructor(
    private readonly rootPid: number,
    private readonly folder: string,
  ) {
    // A cluster worker exits in its own listener, so ours must come first.
    process.prependListener('disconnect', () => this.leave());
    // It also greets its primary while Node starts, which fails if the root is gone by then.
    cluster.worker?.on('error', () => this.leave());
  }

  /** For a long step, which hears no event. */
  check(): void {
    if (process.ppid !== this.rootPid) this.leave();
  }

  /** A user's endless loop does not even check, so another thread must end it. That costs as much as Node's start. */
  watchFromThread(): void {
    const workerData = { rootPid: this.rootPid, folder: this.folder };
    new Worker(WATCHER, { eval: true, execArgv: [], resourceLimits: { codeRangeSizeMb: 16 }, workerData }).unref();
  }

  private leave(): never {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 2 });
    process.exit(1);
  }
}
