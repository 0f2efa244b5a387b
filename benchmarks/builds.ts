/**
 * Times this build beside another, such as that of a release: on one thread, whole process, with the runs interleaved.
 * It also gives the share of this build's main thread that V8's profiler finds in WebAssembly, from a run of its own.
 *
 *     npx tsx benchmarks/builds.ts OTHER/dist/run.js [--repeat N] [--profile] ['PROBLEM [options]' ...]
 */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { EXIT } from '../src/cli/command/command.ts';
import { median } from '../src/reports/text/statistics.ts';
import { NODE, type Timing, time } from './timing.ts';

const DEFAULT_PROBLEMS = [
  'morse-5',
  'kow --preset tapamo',
  'siirola-6 --preset tapamo',
  'benchmarks/dense/lennard-jones-5.mbx',
];

interface Profile {
  readonly nodes: readonly { readonly callFrame: { readonly url: string }; readonly hitCount: number }[];
}

/** A run that its `--time-limit` stops counts with the time that it took. */
const run = (program: string, problem: string): Timing =>
  time(`${NODE} ${program} ${problem} --workers 0 --json || [ $? = ${EXIT.unfinished} ]`);

function compiledShare(problem: string): number {
  const folder = mkdtempSync(join(tmpdir(), 'infimum-'));
  run(`--cpu-prof --cpu-prof-dir '${folder}' --cpu-prof-name run dist/run.js`, problem);
  const { nodes }: Profile = JSON.parse(readFileSync(join(folder, 'run'), 'utf8'));
  rmSync(folder, { recursive: true });
  const hits = (some: Profile['nodes']): number => some.reduce((sum, { hitCount }) => sum + hitCount, 0);
  return hits(nodes.filter(({ callFrame }) => callFrame.url.startsWith('wasm:'))) / hits(nodes);
}

const { values, positionals } = parseArgs({
  options: { repeat: { type: 'string', default: '3' }, profile: { type: 'boolean' } },
  allowPositionals: true,
});
const [other, ...problems] = positionals;
const rounded = (samples: number[]): number => Number(median(samples).toFixed(2));

const rows = (problems.length > 0 ? problems : DEFAULT_PROBLEMS).map((problem) => {
  const rounds = Array.from({ length: Number(values.repeat) }, () => [
    run(other, problem),
    run('dist/run.js', problem),
  ]);
  return {
    problem: problem.replace(/\S*\//, '').slice(0, 40),
    'other (s)': rounded(rounds.map(([theirs]) => theirs.seconds)),
    'this (s)': rounded(rounds.map(([, ours]) => ours.seconds)),
    ratio: rounded(rounds.map(([theirs, ours]) => theirs.seconds / ours.seconds)),
    'processor ratio': rounded(rounds.map(([theirs, ours]) => theirs.processorSeconds / ours.processorSeconds)),
    ...(values.profile && { 'in WebAssembly': rounded([compiledShare(problem)]) }),
  };
});
console.table(rows);
const meanLog = rows.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / rows.length;
console.log(`geometric mean of the ratios: ${Math.exp(meanLog).toFixed(2)}`);
