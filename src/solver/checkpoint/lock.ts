/**
 * One run at a time may save to a checkpoint. It says so in `FILE.lock`, which a killed run leaves behind. So a lock
 * counts only while its holder lives: on the same system we can see the process, and on another its pulse in the file.
 */
import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../model/input-error.ts';
import { CheckpointError } from '../errors.ts';
import { onHeartbeat } from '../run/deadline.ts';
import { requireWritable } from '../writable.ts';
import { isReplaceable } from './envelope.ts';

const PULSE_MS = 500;
/** A holder that cannot be seen is taken for dead after this long without a pulse. If it lives, it saves no more. */
const DEAD_AFTER_MS = 3000;
const LOOK_MS = 100;

export interface CheckpointLock {
  /** Of the checkpoint, as the user spelt it. */
  readonly path: string;
  isHeld(): boolean;
  release(): void;
}

interface Holder {
  readonly run: string;
  readonly host: string;
  readonly pid: number;
  /** Where that process id means something: one boot of one kernel, and one container. Known only on Linux. */
  readonly system?: string;
  /** Tells the process from a later one of the same id. */
  readonly startTicks?: string;
}

/** Refuses a path that cannot be written, is in use, or holds something else: most likely the problem, by mistake. */
export async function lockCheckpoint(path: string): Promise<CheckpointLock> {
  requireWritable(path);
  const entry = statSync(path, { throwIfNoEntry: false });
  if (entry && !(entry.isFile() && (await isReplaceable(path)))) {
    throw new InputError(`${path} exists and is not a checkpoint, so it will not be replaced`);
  }
  const target = entry ? realpathSync(path) : path;
  requireWritable(`${target}.part`);

  const lockPath = `${target}.lock`;
  const { pid } = process;
  const own: Holder = { run: randomUUID(), host: hostname(), pid, system: system(), startTicks: startTicksOf(pid) };
  while (!create(lockPath, own)) {
    const text = textOf(lockPath);
    const holder = holderIn(text);
    if (!holder && text) throw new InputError(`${lockPath} exists and is not a lock, so it will not be replaced`);
    if (holder && (await isAlive(holder, () => textOf(lockPath) !== text))) {
      throw new CheckpointError(
        `${path} is in use by another run (process ${holder.pid} on ${holder.host}); stop that one, or name another file`,
      );
    }
    // An empty lock is one that is just being written, or whose writer was killed at that moment.
    if (!holder) await sleep(LOOK_MS);
    if (textOf(lockPath) === text) remove(lockPath);
  }
  return hold(path, lockPath, own);
}

function hold(path: string, lockPath: string, own: Holder): CheckpointLock {
  // A lock that is missing or empty, as on a full disk, is nobody else's.
  const isHeld = (): boolean => (holderIn(textOf(lockPath))?.run ?? own.run) === own.run;
  let pulseMs = Date.now();
  const pulse = (): void => {
    if (Math.abs(Date.now() - pulseMs) < PULSE_MS / 2) return;
    pulseMs = Date.now();
    // Written over in place and at the same length, so that a reader never finds it empty.
    if (isHeld()) attempt(() => writeFileSync(lockPath, lineOf(own), { flag: 'r+' }));
  };
  const timer = setInterval(pulse, PULSE_MS).unref();
  const stopListening = onHeartbeat(pulse);
  const release = (): void => {
    clearInterval(timer);
    stopListening();
    process.off('exit', release);
    if (isHeld()) attempt(() => rmSync(lockPath));
  };
  process.on('exit', release);
  return { path, isHeld, release };
}

/** False if there is a lock already. Any other failure will show when the checkpoint itself is written. */
function create(lockPath: string, own: Holder): boolean {
  try {
    writeFileSync(lockPath, lineOf(own), { flag: 'wx' });
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'EEXIST';
  }
}

function remove(lockPath: string): void {
  try {
    rmSync(lockPath, { force: true });
  } catch (cause) {
    throw new InputError(`${lockPath} is in the way, and cannot be removed`, { cause });
  }
}

async function isAlive(holder: Holder, hasChanged: () => boolean): Promise<boolean> {
  if (holder.system !== undefined && holder.system === system()) {
    const startTicks = startTicksOf(holder.pid);
    // Another user's process may be hidden from us, and then only its pulse tells.
    if (startTicks !== undefined || !isHidden(holder.pid)) return startTicks === holder.startTicks;
  }
  // The clocks of two hosts need not agree, so we watch for a change and ignore the time that is written.
  for (let waitedMs = 0; waitedMs < DEAD_AFTER_MS; waitedMs += LOOK_MS) {
    await sleep(LOOK_MS);
    if (hasChanged()) return true;
  }
  return false;
}

function isHidden(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function system(): string | undefined {
  const boot = textOf('/proc/sys/kernel/random/boot_id')?.trim();
  return boot && `${hostname()} ${boot} ${attempt(() => readlinkSync('/proc/self/ns/pid'))}`;
}

/** Field 22 of the process's `stat`; undefined if it has ended, even if its parent has not yet noticed. */
function startTicksOf(pid: number): string | undefined {
  const stat = textOf(`/proc/${pid}/stat`);
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? undefined : fields?.[19];
}

function lineOf(holder: Holder): string {
  return `${JSON.stringify({ ...holder, pulse: new Date().toISOString() })}\n`;
}

function holderIn(text: string | undefined): Holder | undefined {
  const holder = attempt(() => JSON.parse(text ?? ''));
  return typeof holder?.run === 'string' && Number.isInteger(holder.pid) ? holder : undefined;
}

function textOf(path: string): string | undefined {
  return attempt(() => readFileSync(path, 'utf8'));
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
