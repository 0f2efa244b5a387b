/**
 * Times the built command on each real transport, whole process, with the repeats interleaved. Each round also times a
 * plain loop, alone and beside a twin, to show what the machine itself loses on a second core.
 *
 *     npx tsx benchmarks/transports.ts [--repeat N] [--only NAME,NAME] 'PROBLEM [options of solve]' ...
 */
import { parseArgs } from 'node:util';
import type { Stats } from '../src/index.ts';
import { median } from '../src/reports/text/statistics.ts';
import { NODE, type Timing, time } from './timing.ts';

type Round = Record<string, Timing & { readonly stats: Stats }>;

const AS_ROOT = process.getuid?.() === 0 ? '--allow-run-as-root' : '';
const CONTENDERS: Record<string, (run: string) => string> = {
  sequential: (run) => `${run} --workers 0`,
  'threads-2': (run) => `${run} --workers 1`,
  'threads-17': (run) => `${run} --workers 16`,
  'cluster-2': (run) => `${run} --workers 1 --transport cluster`,
  'mpich-2': (run) => `mpiexec.mpich -n 2 ${run}`,
  'openmpi-2': (run) => `mpiexec.openmpi ${AS_ROOT} -n 2 ${run}`,
};
const DEFAULT_PROBLEMS = ['siirola-6 --preset tapamo'];
const PLAIN_LOOP = `${NODE} -e 'for (let i = 0, x = 1; i < 1e8 || x < 0; i++) x = Math.sqrt(x + i);'`;

function runRound(problem: string, names: readonly string[]): Round {
  const timings = names.map((name) => time(CONTENDERS[name](`${NODE} dist/run.js ${problem} --json`)));
  return Object.fromEntries(
    timings.map((timing, k) => [names[k], { ...timing, stats: JSON.parse(timing.output).stats }]),
  );
}

/** Each ratio is taken within a round. */
function measuresOf(name: string, round: Round): Record<string, number | undefined> {
  const { seconds, processorSeconds, stats } = round[name];
  const { sequential, 'threads-2': pair } = round;
  const ranks = stats.ranks.length;
  const extraRanks = ranks - 1;
  return {
    seconds,
    'processor (s)': processorSeconds,
    boxes: stats.boxes,
    efficiency: sequential && sequential.seconds / seconds / Math.min(ranks, stats.cores),
    '÷ threads-2': pair && seconds / pair.seconds,
    'processor per extra rank (s)': sequential && (processorSeconds - sequential.processorSeconds) / extraRanks,
    'least share ÷ even': (ranks * Math.min(...stats.ranks.map(({ boxes }) => boxes))) / stats.boxes,
  };
}

const { values, positionals } = parseArgs({
  options: { repeat: { type: 'string', default: '3' }, only: { type: 'string' } },
  allowPositionals: true,
});
const names = values.only?.split(',') ?? Object.keys(CONTENDERS);
const rounded = (samples: number[]): number => Number(median(samples).toFixed(2));

for (const problem of positionals.length > 0 ? positionals : DEFAULT_PROBLEMS) {
  const loopEfficiencies: number[] = [];
  const rounds = Array.from({ length: Number(values.repeat) }, () => {
    loopEfficiencies.push(time(PLAIN_LOOP).seconds / time(`${PLAIN_LOOP} & ${PLAIN_LOOP}; wait`).seconds);
    return runRound(problem, names);
  });
  const rows = names.map((name) => {
    const measures = rounds.map((round) => measuresOf(name, round));
    const columns = Object.keys(measures[0]).filter((column) => Number.isFinite(measures[0][column]));
    return [
      name,
      Object.fromEntries(columns.map((column) => [column, rounded(measures.map((row) => row[column] as number))])),
    ];
  });
  console.log(
    `${problem}: medians of ${values.repeat}; two plain loops have an efficiency of ${rounded(loopEfficiencies)}`,
  );
  console.table(Object.fromEntries(rows));
}
