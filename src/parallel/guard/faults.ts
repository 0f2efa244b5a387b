/** Words for what a scheme's module did wrong. */

const MAX_SHOWN_LENGTH = 60;
/** A line of a stack trace that names a place in a file. */
const FRAME = /^\s+at .*?([^/\\()]+\.[cm]?js:\d+):\d+\)?$/;
const OUR_FRAME = /node:internal|[/\\]dist[/\\]bundle\.js|[/\\]node_modules[/\\]/;

/** A call that the host refuses. Its message completes the sentence "The scheme ...". */
export class Misuse extends Error {}

/** The innermost place in the scheme's own code, as in " (mine.mjs:12)"; nothing if there is none. */
export function placeOf(thrown: unknown): string {
  const frames = thrown instanceof Error ? String(thrown.stack).split('\n') : [];
  const [place] = frames.flatMap((frame) => (OUR_FRAME.test(frame) ? [] : (FRAME.exec(frame)?.[1] ?? [])));
  return place === undefined ? '' : ` (${place})`;
}

export function describeThrown(thrown: unknown): string {
  return thrown instanceof Error ? `${thrown.name}: ${thrown.message}${placeOf(thrown)}` : show(thrown);
}

export function show(value: unknown): string {
  if (typeof value === 'string') return `'${value.slice(0, MAX_SHOWN_LENGTH)}'`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) return 'an array';
  if (typeof value !== 'object' || value === null) return String(value);
  const kind = Object.getPrototypeOf(value)?.constructor?.name;
  return kind === undefined || kind === 'Object' ? 'an object' : `an object of the class ${kind}`;
}
