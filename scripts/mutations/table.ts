// The safeguards that the proofs rest on. Each other file of this folder lists those of one folder of src/, as `MUTATIONS`.
import { readdirSync } from 'node:fs';

/** One safeguard taken out: an allowance for rounding, or a test of a proof's precondition. */
export interface Mutation {
  /** Completes "without …". */
  readonly safeguard: string;
  readonly file: string;
  /** It occurs exactly once in the file. */
  readonly text: string;
  readonly replacement: string;
  /** A quick test file, which must then fail. */
  readonly test: string;
  /** A pattern for the names of those of its tests that need to run; all, if empty. */
  readonly cases: string;
}

export type Row = readonly [safeguard: string, text: string, replacement: string, cases?: string];

/** The rows for one file that one test guards. `test` may end in `-t PATTERN`, which each row's `cases` continue. */
export function guarded(file: string, test: string, ...rows: readonly Row[]): Mutation[] {
  const [path, pattern = ''] = test.split(' -t ');
  return rows.map(([safeguard, text, replacement, cases = '']) => ({
    safeguard,
    file,
    text,
    replacement,
    test: path,
    cases: pattern + cases,
  }));
}

export async function allMutations(): Promise<Mutation[]> {
  const names = readdirSync(new URL('.', import.meta.url)).filter((name) => name !== 'table.ts');
  const tables = await Promise.all(names.sort().map((name) => import(new URL(name, import.meta.url).href)));
  return tables.flatMap(({ MUTATIONS }) => MUTATIONS);
}

export function mutated(source: string, { file, text, replacement }: Mutation): string {
  const parts = source.split(text);
  if (parts.length !== 2) throw new Error(`${file} holds this ${parts.length - 1} times, not once: ${text}`);
  return parts.join(replacement);
}
