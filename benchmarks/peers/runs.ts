import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Run {
  readonly solved: boolean;
  /** The limit, if it did not solve the problem. */
  readonly seconds: number;
  readonly value: number[] | undefined;
}

export interface Comparison {
  readonly name: string;
  readonly peer: Run;
  readonly infimum: Run;
}

export interface Tolerance {
  readonly absolute: string;
  readonly relative: string;
}

/** Another solver. */
export interface Peer {
  readonly name: string;
  /** What the usage calls the path of its program. */
  readonly program: string;
  /** Matches the files that both solvers read. */
  readonly files: RegExp;
  readonly defaultLimit: number;
  /** By how much, relative to the value or to 1, its bounds may miss a true enclosure. */
  readonly slack: number;
  run(program: string, path: string, tolerance: Tolerance, limit: number): Run;
}

const COMMAND = fileURLToPath(new URL('../../dist/run.js', import.meta.url));
/** For a solver that overruns its own limit. */
const GRACE_SECONDS = 2;

/** 1e-6, unless the folder's `reference.json` gives the problem another. */
export function toleranceOf(folder: string, name: string): Tolerance {
  const path = join(folder, 'reference.json');
  const reference = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8'))[name] : undefined;
  return { absolute: reference?.tolerance ?? '1e-6', relative: reference?.relativeTolerance ?? '0' };
}

export function timed(command: string, args: string[], limit: number): { seconds: number; output: string } {
  const cwd = mkdtempSync(join(tmpdir(), 'infimum-benchmark-'));
  const start = performance.now();
  const run = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    timeout: 1000 * (limit + GRACE_SECONDS),
    killSignal: 'SIGKILL',
  });
  const seconds = (performance.now() - start) / 1000;
  rmSync(cwd, { recursive: true });
  if (run.stdout === null) throw run.error;
  return { seconds, output: run.stdout };
}

export function runOf(claimsSolved: boolean, seconds: number, limit: number, value: number[] | undefined): Run {
  const solved = claimsSolved && seconds <= limit;
  return { solved, seconds: solved ? seconds : limit, value };
}

export function runInfimum(path: string, { absolute, relative }: Tolerance, limit: number): Run {
  const options = ['--find', 'value', '--workers', '0', '--tol', absolute, '--rel-tol', relative];
  const args = [COMMAND, resolve(path), ...options, '--time-limit', String(limit), '--json'];
  const { seconds, output } = timed(process.execPath, args, limit);
  const result = output ? JSON.parse(output) : undefined;
  return runOf(['solved', 'infeasible'].includes(result?.status), seconds, limit, result?.value?.map(Number));
}

/** Whether the two enclosures lie apart by more than the peer's slack. */
export function disagree({ peer, infimum }: Comparison, slack: number): boolean {
  if (!peer.value || !infimum.value) return false;
  const gap = Math.max(peer.value[0] - infimum.value[1], infimum.value[0] - peer.value[1]);
  return gap > slack * Math.max(1, Math.abs(infimum.value[1]));
}
