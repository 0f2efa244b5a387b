import { quoted } from './source-text.ts';

export const DECIMAL_COMMA = 'is this a decimal comma? Write a point, as in 0.5';

const MAX_COMPARED_LENGTH = 40;

/** "; did you mean 'x'?" if a known name is within a slip or two of the word, and otherwise nothing. */
export function suggestion(word: string, known: Iterable<string>): string {
  if (word.length > MAX_COMPARED_LENGTH) return '';
  let best: string | undefined;
  let fewestSlips = word.length > 5 ? 3 : word.length > 1 ? 2 : 1;
  for (const name of known) {
    if (Math.abs(name.length - word.length) >= fewestSlips) continue;
    const slips = editDistance(word.toLowerCase(), name.toLowerCase());
    if (slips < fewestSlips) [best, fewestSlips] = [name, slips];
  }
  return best === undefined ? '' : `; did you mean ${quoted(best)}?`;
}

/** Insertions, deletions, replacements, and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}
