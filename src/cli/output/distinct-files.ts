import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../model/input-error.ts';

/** Refuses to let one output overwrite another, or an input. The keys say what each path is to the user. */
export function requireDistinctFiles(paths: Readonly<Record<string, string | undefined>>): void {
  const named = Object.entries(paths).filter((entry): entry is [string, string] => entry[1] !== undefined);
  if (named.length < 2) return;
  const roles = new Map<string, string>();
  for (const [role, path] of named) {
    const identity = identityOf(path);
    if (identity === undefined) continue;
    if (roles.has(identity)) throw new InputError(`${roles.get(identity)} and ${role} are the same file, ${path}`);
    roles.set(identity, role);
  }
}

/** Sees through links. A device, such as /dev/null, may serve twice; a bad path is refused by whoever opens it. */
function identityOf(path: string): string | undefined {
  try {
    const entry = statSync(path, { bigint: true });
    return entry.isFile() ? `${entry.dev}:${entry.ino}` : undefined;
  } catch {
    return resolve(path);
  }
}
