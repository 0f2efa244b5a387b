import { EXIT } from './command/command.ts';
import { printAside } from './output/print.ts';

/** `npx` and launchers pass on a Ctrl-C that the terminal has already sent to us, and that is not a second one. */
const ECHO_MS = 500;

export interface Interrupts {
  readonly signal: AbortSignal;
  readonly sawCtrlC: boolean;
}

/** The first Ctrl-C or SIGTERM stops the search, which still prints its result. A second Ctrl-C ends the process. */
export function catchInterrupts(readsStandardInput: boolean): Interrupts {
  const controller = new AbortController();
  const interrupts = { signal: controller.signal, sawCtrlC: false };
  let firstMs = Infinity;
  const stop = (): void => {
    // Without a whole problem there is no result to wait for.
    if (readsStandardInput && !process.stdin.readableEnded) process.exit(EXIT.interrupted);
    controller.abort();
  };
  process.on('SIGTERM', stop);
  process.on('SIGINT', () => {
    if (performance.now() > firstMs + ECHO_MS) {
      printAside('\ninfimum: interrupted again, so leaving without a result\n');
      process.exit(EXIT.interrupted);
    }
    firstMs = Math.min(firstMs, performance.now());
    interrupts.sawCtrlC = true;
    stop();
  });
  return interrupts;
}
