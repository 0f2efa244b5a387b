import { Piscina } from 'piscina';
import { workerFlags } from '../system/worker-files.ts';

/** Threads that nobody has used for this long give their memory back. */
const WARM_MILLISECONDS = 30_000;
/** A thread that is still starting keeps Node alive, so it is spared only for a run that follows at once. */
const STARTING_MILLISECONDS = 10;

/** For the machine code of a thread's JavaScript. Node would reserve 512 MB of address space, and ours takes under 10. */
const CODE_RANGE_MEGABYTES = 64;

interface Spare {
  readonly pool: Piscina;
  readonly expiry: NodeJS.Timeout;
}

/** Each run has a pool to itself: runs that shared one could each hold half its threads, and wait for ever. */
const spares = new Set<Spare>();
/** Pools that have lost a thread. If its replacement died while starting, a task could wait for it unnoticed. */
const damaged = new WeakSet<Piscina>();

/** A warm pool of at least `size` threads if there is one, and otherwise a new one. */
export function borrowPool(filename: string, size: number): Piscina {
  for (const spare of spares) {
    if (spare.pool.options.filename !== filename) continue;
    spares.delete(spare);
    clearTimeout(spare.expiry);
    if (spare.pool.maxThreads >= size && !damaged.has(spare.pool)) return spare.pool;
    void spare.pool.destroy();
  }
  const pool = new Piscina({
    filename,
    minThreads: size,
    maxThreads: size,
    execArgv: workerFlags(),
    resourceLimits: { codeRangeSizeMb: CODE_RANGE_MEGABYTES },
    // Between runs a thread must be in its event loop, or it would never free the last run's ports and memory.
    atomics: 'disabled',
    recordTiming: false,
  });
  pool.on('workerDestroy', () => damaged.add(pool));
  // A thread can fail outside any run, by a stray timer in a user's module.
  pool.on('error', (error: Error) => process.emitWarning(`an idle worker thread failed: ${error.message}`));
  return pool;
}

/** If some threads may still be starting, `lastTasks` resolves when all have come and gone. */
export function returnPool(pool: Piscina, lastTasks?: Promise<unknown>): void {
  const discard = (): void => {
    if (spares.delete(spare)) void pool.destroy();
  };
  const spare = { pool, expiry: setTimeout(discard, WARM_MILLISECONDS).unref() };
  spares.add(spare);
  if (lastTasks === undefined) return;
  const patience = setTimeout(discard, STARTING_MILLISECONDS).unref();
  void lastTasks.then(() => clearTimeout(patience));
}
