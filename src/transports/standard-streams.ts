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
