import { spawnSync } from 'node:child_process';

export interface Timing {
  readonly seconds: number;
  /** Of all threads and processes. */
  readonly processorSeconds: number;
  readonly output: string;
}

export const NODE = `'${process.execPath}'`;

/** Runs a shell command, which must succeed. */
export function time(command: string): Timing {
  const script = `TIMEFORMAT='%R %U %S'; time { ${command}; }`;
  // Node reads those certificates as it starts, which takes longer than many a solve.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: '', LC_ALL: 'C' };
  const { status, stdout, stderr } = spawnSync('bash', ['-c', script], { encoding: 'utf8', env, maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${command} ended with status ${status}: ${stderr}`);
  const [seconds, user, system] = stderr.trim().split(/\s/).slice(-3).map(Number);
  return { seconds, processorSeconds: user + system, output: stdout };
}
