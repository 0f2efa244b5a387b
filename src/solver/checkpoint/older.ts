/** A checkpoint that a run does not go on from may hold hours of other work, so it gets a second name before it is replaced. */
import { constants, statSync } from 'node:fs';
import { copyFile, link, realpath } from 'node:fs/promises';
import { InputError } from '../../model/input-error.ts';
import { cannotWrite } from '../writable.ts';

/** Returns the first free name of `FILE.1`, `FILE.2`, …, or nothing if there is nothing to keep. */
export async function keepOlder(path: string): Promise<string | undefined> {
  if (!statSync(path, { throwIfNoEntry: false })?.size) return undefined;
  const target = await realpath(path);
  for (let number = 1; ; number++) {
    const name = `${path}.${number}`;
    // A run that was killed before its first save has kept this very file already.
    if (isSameFile(name, target)) return name;
    try {
      // A link takes no room, and a save never writes into the old file. Not every file system has links.
      await link(target, name).catch(() => copyFile(target, name, constants.COPYFILE_EXCL));
      return name;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') continue;
      throw new InputError(`${path} holds an earlier checkpoint, which must be kept, but ${cannotWrite(name, error)}`);
    }
  }
}

export function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return a !== undefined && b !== undefined && a.dev === b.dev && a.ino === b.ino;
}
