import { closeSync, fstatSync, writeSync } from 'node:fs';

/**
 * Makes a failed write to `process.stdout` or `process.stderr` harmless, whoever writes: on a full disk or a closed
 * pipe Node would end the process. The streams are slow to load, so each is guarded only when it is first asked for.
 */
export function surviveFailedWrites(): void {
  for (const name of ['stdout', 'stderr'] as const) {
    const descriptor = Object.getOwnPropertyDescriptor(process, name);
    const open = descriptor?.get;
    if (!open) continue;
    Object.defineProperty(process, name, {
      ...descriptor,
      get(): NodeJS.WriteStream {
        Object.defineProperty(process, name, descriptor);
        return open.call(process).on('error', () => undefined);
      },
    });
  }
}

/** As it exits Node restores a terminal's settings, and aborts if the terminal has hung up. A closed one it leaves alone. */
export function surviveHangUp(): void {
  process.once('exit', () => {
    for (const descriptor of [0, 1, 2]) {
      try {
        if (fstatSync(descriptor).isCharacterDevice()) writeSync(descriptor, '');
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'EIO') closeSync(descriptor);
      }
    }
  });
}
