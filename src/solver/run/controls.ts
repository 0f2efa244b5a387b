/** The options that are not plain data, and so have no flag. */
import { InputError } from '../../model/input-error.ts';
import { OptionError } from '../options/option.ts';
import type { Progress } from './progress.ts';

/** The caller's hold on a run. */
export interface Controls {
  /** Aborting it stops the search. The call still resolves, with the status `stopped` and a result that is true. */
  readonly signal?: AbortSignal;
  /** Called some times a second once the run has lasted a moment. What it throws ends the run. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Checks the controls among a caller's options, and sets the rest apart. */
export function splitControls<Listener>(options: { readonly signal?: AbortSignal; readonly onProgress?: Listener }): {
  signal?: AbortSignal;
  onProgress?: Listener;
  rest: object;
} {
  requireOptionsObject(options);
  const { signal, onProgress, ...rest } = options;
  if (signal !== undefined && typeof signal?.aborted !== 'boolean') {
    throw new OptionError('signal', 'must be an AbortSignal');
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw new OptionError('onProgress', 'must be a function');
  }
  return { signal, onProgress, rest };
}

export function requireOptionsObject(options: unknown): void {
  if (typeof options === 'object' && options !== null && !Array.isArray(options)) return;
  throw new InputError('the options must be an object, as in { tol: 1e-9 }');
}
