/** The files that a command writes beside its result. */
import { InputError } from '../../model/input-error.ts';
import type { Run } from '../../solver/api/run-problem.ts';
import { cannotWrite, requireWritable } from '../../solver/writable.ts';
import { requireDistinctFiles } from './distinct-files.ts';

type Paths = { readonly [Option in 'report' | 'paving' | 'timeline' | 'trace' | 'checkpoint' | 'resume']?: string };

/** Before the run. `inputs` are keyed by what the help calls them. */
export function checkOutputFiles(inputs: Readonly<Record<string, string | undefined>>, paths: Paths): void {
  const { report, paving, timeline, trace, checkpoint, resume } = paths;
  const outputs = { '--report': report, '--paving': paving, '--timeline': timeline, '--trace': trace };
  requireDistinctFiles({ ...inputs, ...outputs, '--checkpoint': checkpoint });
  requireDistinctFiles({ '--resume': resume, ...outputs });
  for (const path of [report, paving, timeline]) if (path !== undefined) requireWritable(path);
}

export async function writeOutput<T>(
  path: string,
  what: T,
  save: (path: string, what: T) => Promise<void>,
): Promise<void> {
  await save(path, what).catch((error: NodeJS.ErrnoException) => {
    throw error.syscall === undefined ? error : new InputError(cannotWrite(path, error));
  });
}

export async function savePaving(path: string, { result, paving }: Run): Promise<void> {
  await (await import('./paving.ts')).writePaving(path, result.variables, paving, result.insideCount);
}
