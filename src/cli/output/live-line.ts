/** One line on a terminal that shows how a run is going. */
import { fstatSync } from 'node:fs';
import { formatRange } from '../../reports/text/bounds-text.ts';
import { count, duration, plural } from '../../reports/text/numbers.ts';
import { onHeartbeat } from '../../solver/run/deadline.ts';
import type { Progress } from '../../solver/run/progress.ts';
import { printAside } from './print.ts';

const ERASE_TO_END = '\x1b[K';
const LIVE_DIGITS = 9;
/** When no progress has been shown for this long, the line names the phase. A long search reports only every 2 s. */
const PHASE_GAP_SECONDS = { searching: 3, otherwise: 0.25 };

/** `run` gets a listener only if there may be someone to watch. The line is gone when it ends. */
export async function withLiveLine<T>(
  quiet: boolean | undefined,
  run: (onProgress?: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  // Asking Node whether this is a terminal loads its streams, so that waits until the run has lasted.
  if (quiet || process.env.TERM === 'dumb' || !fstatSync(2).isCharacterDevice()) return run();
  let previous: Progress | undefined;
  let shownSeconds: number | undefined;
  const show = (seconds: number, lineFor: (columns: number) => string): void => {
    if (!process.stderr.isTTY) return;
    // The cursor goes back to the margin, so that a log line overwrites this one and does not run on from it.
    printAside(`\r${lineFor((process.stderr.columns || 80) - 1)}${ERASE_TO_END}\r`);
    shownSeconds = seconds;
  };
  const stopListening = onHeartbeat((phase, seconds) => {
    const gapSeconds = phase === 'searching' && previous ? PHASE_GAP_SECONDS.searching : PHASE_GAP_SECONDS.otherwise;
    if (seconds - (shownSeconds ?? 0) < gapSeconds) return;
    show(seconds, (columns) => `${duration(seconds)}  ${phase}`.slice(0, Math.max(columns, 0)));
  });
  try {
    return await run((progress) => {
      show(progress.seconds, (columns) => liveLine(progress, previous, columns));
      previous = progress;
    });
  } finally {
    stopListening();
    if (shownSeconds !== undefined) printAside(`\r${ERASE_TO_END}`);
  }
}

/** Whole fields are left out to fit, because a number cut short would be wrong. */
export function liveLine(now: Progress, before: Progress | undefined, columns: number): string {
  const rate = before && now.boxes >= before.boxes && (now.boxes - before.boxes) / (now.seconds - before.seconds);
  const fields = [
    duration(now.seconds),
    now.value && formatRange(now.value, LIVE_DIGITS),
    plural(now.boxes, 'box', 'boxes'),
    typeof rate === 'number' && Number.isFinite(rate) && `${count(Number(rate.toPrecision(2)))}/s`,
    now.ranks > 1 && `${now.busyRanks}/${now.ranks} busy`,
    `${count(now.waiting)} waiting`,
  ].filter((field) => typeof field === 'string');
  while (fields.join('  ').length > Math.max(columns, 0)) fields.pop();
  return fields.join('  ');
}
