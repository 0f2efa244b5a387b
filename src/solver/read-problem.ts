import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { readSource, readText } from '../formats/files.ts';
import { suggestion } from '../formats/text/suggest.ts';
import { InputError } from '../model/input-error.ts';
import { builtInProblems } from './package-files.ts';
import { type LoadedProblem, loadProblem } from './source.ts';

const BARE_NAME = /^(\w[\w-]*)(\.mbx)?$/;

/**
 * Reads a Minibex file, an AMPL `.nl` file, a JavaScript module, or `-` for standard input. A name such as `kow` or
 * `kow.mbx` that is no file in the current folder stands for a built-in problem.
 */
export async function readProblem(where: string | URL): Promise<LoadedProblem> {
  const path = where instanceof URL && where.protocol === 'file:' ? fileURLToPath(where) : where;
  if (typeof path !== 'string' || path === '') throw new InputError('expected the path or the name of a problem');
  const name = BARE_NAME.exec(path)?.[1];
  const entry = name === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
  if (name === undefined || (entry && !entry.isDirectory())) return loadProblem(await readSource(path));
  return builtInProblem(name, path);
}

export async function builtInProblem(name: string, spelling: string = name): Promise<LoadedProblem> {
  const files = builtInProblems();
  const file = files.get(name);
  if (!file) throw new InputError(`${spelling}: no such file or built-in problem${suggestion(name, files.keys())}`);
  return loadProblem({ format: 'minibex', name, text: await readText(file) });
}
