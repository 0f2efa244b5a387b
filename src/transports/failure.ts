import { InputError } from '../model/input-error.ts';
import { Stopped } from '../model/stopping.ts';
import type { Control } from './link.ts';

type Failure = Extract<Control, { tag: 'failed' }>;

/** Anything may be thrown, and not everything can be cloned, so only text travels. */
export function failureOf(thrown: unknown): Failure {
  if (thrown instanceof Stopped)
    return { tag: 'failed', name: thrown.name, message: thrown.message, phase: thrown.phase };
  if (!(thrown instanceof Error)) return { tag: 'failed', name: 'Error', message: String(thrown) };
  return { tag: 'failed', name: thrown.name, message: thrown.message, stack: thrown.stack };
}

/** The error to throw on the root. The caller's fault stays the caller's fault. */
export function errorOf({ name, message, stack, phase }: Failure): Error {
  if (phase) return new Stopped(phase);
  const error = name === 'InputError' ? new InputError(message) : Object.assign(new Error(message), { name });
  if (stack !== undefined) error.stack = stack;
  return error;
}
