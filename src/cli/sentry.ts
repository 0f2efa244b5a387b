/**
 * Hears signals while the main thread is busy. Node hands a signal to JavaScript only through the main event loop, and
 * a long step does not return to that. So another thread listens too, and leaves word in shared memory.
 */
import { Worker } from 'node:worker_threads';

export interface SentryOrders {
  readonly signals: readonly NodeJS.Signals[];
  /** `Date.now()` at the first Ctrl-C, or Infinity. */
  readonly firstCtrlCMs: number;
  /** A Ctrl-C within this time of the first is its echo. */
  readonly echoMs: number;
  /** Ends the process, at a second Ctrl-C. It is called on the main thread, whatever that is in the middle of. */
  leave(): void;
}

/** The main thread gets this long to leave by itself, and as long again to obey. */
const PATIENCE_MS = 250;
const LEAVE = 'infimum.leave';

/**
 * Node offers a thread no public way to listen, so this one switches on the code that the main thread uses. Where that
 * fails, signals wait for the end of the step. The inspector can interrupt any JavaScript or WebAssembly.
 */
const SENTRY = `
  const { heard, signals, firstCtrlCMs, echoMs } = require('node:worker_threads').workerData;
  process.on('newListener', require('internal/process/signal').startListeningIfSignal);
  signals.forEach((signal, index) => process.on(signal, () => Atomics.store(heard, index, 1)));
  let firstMs = firstCtrlCMs;
  process.on('SIGINT', () => {
    if (Date.now() > firstMs + echoMs) setTimeout(forceOut, ${PATIENCE_MS});
    firstMs = Math.min(firstMs, Date.now());
  });
  function forceOut() {
    setTimeout(() => process.kill(process.pid, 'SIGKILL'), ${PATIENCE_MS});
    if (!process.features.inspector) return;
    const session = new (require('node:inspector').Session)();
    session.connectToMainThread();
    session.post('Runtime.evaluate', { expression: 'globalThis[Symbol.for("${LEAVE}")]()' });
  }
  setInterval(() => undefined, 2 ** 30);
`;

/** Returns a function that tells which signals have come since the sentry was posted. */
export function postSentry({ leave, ...orders }: SentryOrders): () => NodeJS.Signals[] {
  const heard = new Int32Array(new SharedArrayBuffer(orders.signals.length * Int32Array.BYTES_PER_ELEMENT));
  Object.assign(globalThis, { [Symbol.for(LEAVE)]: leave });
  try {
    new Worker(SENTRY, {
      eval: true,
      execArgv: ['--expose-internals'],
      env: {},
      workerData: { heard, ...orders },
      resourceLimits: { codeRangeSizeMb: 16 },
    })
      .on('error', () => undefined)
      .unref();
  } catch {
    // Without a thread to spare, the run is only slower to stop.
  }
  return () => orders.signals.filter((_, index) => Atomics.load(heard, index) === 1);
}
