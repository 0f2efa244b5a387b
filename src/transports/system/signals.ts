/**
 * The signals that ask a run to stop: Ctrl-C, a scheduler's or a user's request, a lost terminal, the warnings that
 * schedulers send before a job's time is up, and the soft limit on processor time.
 */
export const STOP_SIGNALS: readonly NodeJS.Signals[] =
  process.platform === 'win32'
    ? ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']
    : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR1', 'SIGUSR2', 'SIGXCPU'];

/**
 * Such a signal reaches every process of a run. Workers sit it out, so that the root can still collect their items for
 * the result and the checkpoint.
 */
export function leaveSignalsToRoot(): void {
  for (const signal of STOP_SIGNALS) process.on(signal, () => undefined);
}
