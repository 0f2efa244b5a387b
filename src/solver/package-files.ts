import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PROBLEM_FOLDER = join('benchmarks', 'problems');
const EXTENSION = '.mbx';
/** The name of `suiteProblems`, and of their folder. */
export const SUITE = 'suite';

export function packageVersion(): string {
  return JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8')).version;
}

/** The files of the built-in problems, by name. */
export function builtInProblems(): Map<string, string> {
  return new Map([...problemsIn(PROBLEM_FOLDER), ...suiteProblems()]);
}

/** The built-in problems that last long enough for a study. */
export function suiteProblems(): Map<string, string> {
  return problemsIn(join(PROBLEM_FOLDER, SUITE));
}

function problemsIn(path: string): Map<string, string> {
  const folder = join(packageRoot(), path);
  const files = readdirSync(folder).filter((file) => file.endsWith(EXTENSION));
  return new Map(files.map((file) => [file.slice(0, -EXTENSION.length), join(folder, file)]));
}

/** This code may run from a source file or from anywhere in the bundle. */
function packageRoot(): string {
  const start = dirname(fileURLToPath(import.meta.url));
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, PROBLEM_FOLDER))) return folder;
  }
  throw new Error(`cannot find ${PROBLEM_FOLDER} above ${start}: infimum must be installed whole, and not bundled`);
}
