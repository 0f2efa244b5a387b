/** Under `ulimit -v` there is no room for V8's guard pages, and only a flag at Node's start turns them off. */
import { type StdioOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { NO_GUARDS_FLAG } from '../kernel/core/memory.ts';
import { isCutOffFromLauncher, launcherDescriptor } from '../transports/mpi/launcher.ts';
import { STOP_SIGNALS } from '../transports/system/signals.ts';
import { heededSignals, PARENT_VARIABLE } from './interrupts.ts';

/** Runs this very command again with the flag, and returns its exit status. */
export async function relaunchWithoutGuards(): Promise<number> {
  const child = spawn(process.execPath, [NO_GUARDS_FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: inheritedDescriptors(),
    // The C library would reserve 64 MB for each thread's heap.
    env: { MALLOC_ARENA_MAX: '4', ...process.env, [PARENT_VARIABLE]: String(process.pid) },
  });
  for (const name of STOP_SIGNALS) process.on(name, () => heededSignals().includes(name) && child.kill(name));
  const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
  return status ?? 128 + constants.signals[signal];
}

/** The three standard ones, the launcher's socket, and those that the command names, as a shell's `<(...)` does. */
function inheritedDescriptors(): StdioOptions {
  const named = process.argv.map((word) => Number(/(?:^|=)\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(word)?.[1]));
  const kept = [0, 1, 2, ...named, isCutOffFromLauncher() ? 0 : (launcherDescriptor() ?? 0)].filter((at) => at >= 0);
  return Array.from({ length: Math.max(...kept) + 1 }, (_, at) => (kept.includes(at) ? at : 'ignore'));
}
