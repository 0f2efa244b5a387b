/** Writing to the terminal without `process.stdout`, whose streams take longer to load than most problems to solve. */
import { fstatSync, writeSync } from 'node:fs';
import { InputError } from '../../model/input-error.ts';
import { cannotWrite } from '../../solver/writable.ts';

const STDOUT = 1;
const STDERR = 2;
const FULL_PIPE_WAIT_MS = 5;

/** Results go to standard output. A reader that has gone away, as `head` or a terminal does, is no fault. */
export function print(text: string): void {
  const error = write(STDOUT, text);
  if (!error || error.code === 'EPIPE' || (error.code === 'EIO' && fstatSync(STDOUT).isCharacterDevice())) return;
  throw new InputError(cannotWrite('the result', error));
}

/** All else goes to standard error. If that fails there is nowhere left to say so. */
export function printAside(text: string): void {
  write(STDERR, text);
}

function write(descriptor: number, text: string): NodeJS.ErrnoException | undefined {
  // A Windows console takes UTF-8 only through Node's own stream.
  if (process.platform === 'win32') {
    (descriptor === STDOUT ? process.stdout : process.stderr).write(text);
    return undefined;
  }
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return error as NodeJS.ErrnoException;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_WAIT_MS);
    }
  }
  return undefined;
}
