import { exactEnds } from '../../reports/text/bounds-text.ts';
import type { Range } from '../../search/search.ts';

/**
 * Plain data as JSON, without a final newline. The infinities become strings, and the ends of a range are true bounds
 * whether a reader takes them as doubles or as exact decimals.
 */
export function toJson(data: unknown): string {
  return serialize(data, '', '');
}

function serialize(data: unknown, key: string, indent: string): string {
  if (typeof data === 'number') return quoteUnlessFinite(String(data));
  if (typeof data !== 'object' || data === null) return JSON.stringify(data) ?? 'null';
  if (key !== 'point' && isOrderedPair(data)) return `[${exactEnds(data).map(quoteUnlessFinite).join(', ')}]`;

  const inner = `${indent}  `;
  const isList = Array.isArray(data);
  const entries = Object.entries(data).filter(([, value]) => isList || value !== undefined);
  const parts = entries.map(
    ([name, value]) => (isList ? '' : `${JSON.stringify(name)}: `) + serialize(value, name, inner),
  );
  const [open, close] = isList ? '[]' : '{}';
  const isFlat = key !== 'notes' && entries.every(([, value]) => typeof value !== 'object' || value === null);
  if (isFlat || parts.length === 0) return open + parts.join(', ') + close;
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** Another pair of numbers may pass for one. No harm comes of it, since both read back unchanged. */
function isOrderedPair(data: object): data is Range {
  return Array.isArray(data) && data.length === 2 && data.every((end) => typeof end === 'number') && data[0] <= data[1];
}

function quoteUnlessFinite(number: string): string {
  if (number === 'NaN') return 'null';
  return number.endsWith('Infinity') ? `"${number}"` : number;
}
