import { closeSync } from 'node:fs';
import { onHeartbeat } from '../solver/run/deadline.ts';
import { STOP_SIGNALS } from '../transports/system/signals.ts';
import { EXIT } from './command/command.ts';
import { printAside } from './output/print.ts';
import { postSentry } from './sentry.ts';

/** `npx` and launchers pass on a Ctrl-C that the terminal has already sent to us, and that is not a second one. */
const ECHO_MS = 500;
/** The sentry costs a thread's start, so it is posted only once the event loop has had to wait, or the run has lasted. */
const SENTRY_AFTER = { waitMs: 100, runMs: 3000 };
/** A user's own code never asks whether to stop, and its very first call may hang. */
const MODULE_FILE = /\.[cm]?[jt]s$/;

/** Holds the id of the process that has started this one again with other flags, and stands for it to the user. */
export const PARENT_VARIABLE = 'INFIMUM_RELAUNCHED_BY';
const PARENT_WATCH_MS = 200;

export interface Interrupts {
  readonly signal: AbortSignal;
  readonly sawCtrlC: boolean;
}

/** The first signal stops the search, which still prints its result. A second Ctrl-C ends the process. */
export function catchInterrupts(args: readonly string[]): Interrupts {
  const controller = new AbortController();
  const interrupts = { signal: controller.signal, sawCtrlC: false };
  const signals = heededSignals();
  let firstCtrlCMs = Infinity;
  let heardBySentry: (() => NodeJS.Signals[]) | undefined;

  const stop = (name: NodeJS.Signals): void => {
    interrupts.sawCtrlC ||= name === 'SIGINT';
    // Without a whole problem there is no result to wait for.
    if (args.includes('-') && !process.stdin.readableEnded) process.exit(EXIT.interrupted);
    controller.abort();
  };
  const post = (): void => {
    heardBySentry ??= postSentry({ signals, firstCtrlCMs, echoMs: ECHO_MS, leave });
  };

  for (const name of STOP_SIGNALS) process.on(name, () => signals.includes(name) && stop(name));
  process.on('SIGINT', () => {
    if (Date.now() > firstCtrlCMs + ECHO_MS) leave();
    firstCtrlCMs = Math.min(firstCtrlCMs, Date.now());
  });
  const waitedMs = eventLoopWait();
  onHeartbeat(() => {
    if (heardBySentry) heardBySentry().forEach(stop);
    else if (waitedMs() > SENTRY_AFTER.waitMs) post();
  });
  if (args.some((word) => MODULE_FILE.test(word))) post();
  else setTimeout(post, SENTRY_AFTER.runMs).unref();
  dieWithParent();
  return interrupts;
}

/** Node undoes what `nohup` has arranged. The shell names the command that it ran in this variable. */
export function heededSignals(): NodeJS.Signals[] {
  return STOP_SIGNALS.filter((name) => name !== 'SIGHUP' || !process.env._?.endsWith('/nohup'));
}

/** SIGKILL cannot be passed on. An orphan would keep its cores, and its checkpoint's lock. */
function dieWithParent(): void {
  const parent = process.env[PARENT_VARIABLE];
  if (parent === undefined) return;
  delete process.env[PARENT_VARIABLE];
  const check = (): unknown => process.ppid === Number(parent) || process.kill(process.pid, 'SIGKILL');
  setInterval(check, PARENT_WATCH_MS).unref();
  onHeartbeat(check);
}

function leave(): never {
  printAside('\ninfimum: interrupted again, so leaving without a result\n');
  // If the sentry has brought us here, Node would speak of a debugger as it exits.
  process.on('exit', () => closeSync(2));
  process.exit(EXIT.interrupted);
}

/** Returns a function that tells for how many of its own calls, in milliseconds, the event loop has not turned. */
function eventLoopWait(): () => number {
  let sinceMs: number | undefined;
  return () => {
    if (sinceMs === undefined) {
      sinceMs = performance.now();
      setImmediate(() => {
        sinceMs = undefined;
      });
    }
    return performance.now() - sinceMs;
  };
}
