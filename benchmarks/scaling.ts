// How the default scheme scales. `sim` gives simulated efficiencies, with our settings and with the thesis's; `real`
// sets the speedup of two threads beside the simulator's, and needs a quiet machine and a build:
//   npx tsx benchmarks/scaling.ts sim [PROBLEM] [RANKS,...] [default|thesis]
//   npx tsx benchmarks/scaling.ts real [PROBLEM]

import { type SolveOptions, solve } from '../src/solver/api/solve.ts';
import { readProblem } from '../src/solver/read-problem.ts';
import type { Stats } from '../src/solver/result/result.ts';

const SETTINGS: Record<string, SolveOptions> = {
  default: {},
  thesis: { listLengths: 'root', lengthReports: 'step', boxShare: 'mean', mixBoxes: 0 },
};
const REPEATS = 3;

const [mode = 'sim', name = 'siirola-6', rankList = '64,1024', only] = process.argv.slice(2);
const problem = await readProblem(name);

async function statsOf(ranks: number, options: SolveOptions): Promise<Stats> {
  // Under `auto` these problems are too small to share out.
  const { status, stats } = await solve(problem, { preset: 'tapamo', workers: ranks - 1, ...options });
  if (status !== 'solved') throw new Error(`${name} on ${ranks} ranks ended as ${status}`);
  return stats;
}

const solvingSeconds = ({ seconds, startupSeconds }: Stats): number => seconds - startupSeconds;

async function simulateScaling(): Promise<void> {
  const sequential = await statsOf(1, { transport: 'sim' });
  console.log(`${name}, simulated: ${sequential.boxes} boxes in ${sequential.seconds.toFixed(1)} s on one rank`);
  for (const ranks of rankList.split(',').map(Number)) {
    for (const settings of only ? [only] : Object.keys(SETTINGS)) {
      const stats = await statsOf(ranks, { transport: 'sim', ...SETTINGS[settings] });
      const rankSeconds = ranks * stats.seconds;
      const figures = {
        efficiency: sequential.seconds / rankSeconds,
        utilization: stats.ranks.reduce((sum, rank) => sum + rank.busySeconds, 0) / rankSeconds,
        'boxes over sequential': stats.boxes / sequential.boxes,
        "root's time on messages": stats.ranks[0].messageSeconds / stats.seconds,
      };
      const line = Object.entries(figures).map(([figure, value]) => `${figure} ${value.toFixed(2)}`);
      console.log(`${ranks} ranks, ${settings}: ${line.join(', ')}`);
    }
  }
}

async function compareWithThreads(): Promise<void> {
  const speedup = async (options: SolveOptions): Promise<number> =>
    solvingSeconds(await statsOf(1, options)) / solvingSeconds(await statsOf(2, options));
  const threads = { transport: 'threads', startWorkers: 'together' } as const;
  // The first run warms up both threads.
  await statsOf(2, threads);
  const real: number[] = [];
  while (real.length < REPEATS) real.push(await speedup(threads));
  const simulated = await speedup({ transport: 'sim' });
  const median = real.toSorted((a, b) => a - b)[REPEATS >> 1];
  console.log(`${name} on 2 ranks: real speedups ${real.map((each) => each.toFixed(2)).join(' ')}`);
  console.log(`simulated ${simulated.toFixed(2)}, which is ${(simulated / median).toFixed(2)} of their median`);
}

await (mode === 'real' ? compareWithThreads() : simulateScaling());
