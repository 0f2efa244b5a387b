/**
 * Times the built command on each real transport, whole process, with the repeats interleaved.
 *
 *     npx tsx benchmarks/transports.ts [--repeat N] [--only NAME,NAME] -- PROBLEM [options of solve]
 */

import { spawn, spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { median } from '../src/reports/text/statistics.ts';

interface Contender {
  readonly launcher?: readonly string[];
  readonly options: readonly string[];
  /** Whether a copy of the same run keeps it company, to show what the machine itself loses on a second core. */
  readonly hasTwin?: boolean;
}

interface Timing {
  readonly processSeconds: number;
  readonly solvingSeconds: number;
  readonly boxes: number;
}

const AS_ROOT = process.getuid?.() === 0 ? ['--allow-run-as-root'] : [];
const CONTENDERS: Record<string, Contender> = {
  sequential: { options: ['--workers', '0'] },
  'sequential-twice': { options: ['--workers', '0'], hasTwin: true },
  'threads-2': { options: ['--workers', '1'] },
  'threads-17': { options: ['--workers', '16'] },
  'cluster-2': { options: ['--workers', '1', '--transport', 'cluster'] },
  'mpich-2': { launcher: ['mpiexec.mpich', '-n', '2'], options: [] },
  'openmpi-2': { launcher: ['mpiexec.openmpi', ...AS_ROOT, '-n', '2'], options: [] },
};
const BASELINES = ['sequential', 'threads-2'];

function time({ launcher = [], options, hasTwin }: Contender, problem: readonly string[]): Timing {
  const [command, ...args] = [...launcher, process.execPath, 'dist/run.js', ...problem, ...options, '--json'];
  const twin = hasTwin ? spawn(command, args, { stdio: 'ignore' }) : undefined;
  const startMs = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const processSeconds = (performance.now() - startMs) / 1000;
  twin?.kill('SIGKILL');
  if (status !== 0) throw new Error(`${command} ended with status ${status}: ${error?.message ?? stderr}`);
  const { seconds, startupSeconds, boxes } = JSON.parse(stdout).stats;
  return { processSeconds, solvingSeconds: seconds - startupSeconds, boxes };
}

const { values, positionals } = parseArgs({
  options: { repeat: { type: 'string', default: '3' }, only: { type: 'string' } },
  allowPositionals: true,
});
const problem = positionals.length > 0 ? positionals : ['siirola-6', '--preset', 'tapamo'];
const names = values.only?.split(',') ?? Object.keys(CONTENDERS);
const rounds = Array.from({ length: Number(values.repeat) }, () =>
  names.map((name) => time(CONTENDERS[name], problem)),
);

const rows = names.map((name, index) => {
  const over = (measure: (round: Timing[]) => number): number => Number(median(rounds.map(measure)).toFixed(2));
  const ratios = BASELINES.filter((other) => names.includes(other)).map((other) => [
    `÷ ${other}`,
    over((round) => round[index].processSeconds / round[names.indexOf(other)].processSeconds),
  ]);
  const row = {
    'process (s)': over((round) => round[index].processSeconds),
    'solving (s)': over((round) => round[index].solvingSeconds),
    boxes: over((round) => round[index].boxes),
    ...Object.fromEntries(ratios),
  };
  return [name, row];
});
console.log(`${problem.join(' ')}: medians of ${values.repeat}`);
console.table(Object.fromEntries(rows));
