import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Flags that change how modules load. The others, such as `--eval` or `--inspect`, are the caller's own affair. */
const LOADER_FLAG = /^(-r|-C|--require|--import|--conditions|--(experimental-)?loader)(=|$)/;
const LOADER_SWITCH = /^--(experimental-(strip|transform)-types|preserve-symlinks|no-warnings)$/;

/** A built entry point, found from wherever this code lies in the package: a source file, or a chunk of the bundle. */
export function workerFile(name: 'thread' | 'process'): string {
  const start = dirname(fileURLToPath(import.meta.url));
  for (let folder = start; ; folder = dirname(folder)) {
    const path = join(folder, 'dist', 'workers', `${name}.js`);
    if (existsSync(path)) return path;
    if (dirname(folder) === folder || existsSync(join(folder, 'node_modules')))
      throw new Error(`cannot find dist/workers/${name}.js above ${start}: infimum must be built, and not bundled`);
  }
}

/** Node's flags for a worker, so that it can load a user's objective just as the root did. */
export function workerFlags(flags: readonly string[] = process.execArgv): string[] {
  return flags.flatMap((flag, index) => {
    if (LOADER_FLAG.test(flag)) return flag.includes('=') ? [flag] : [flag, flags[index + 1]];
    return LOADER_SWITCH.test(flag) ? [flag] : [];
  });
}
