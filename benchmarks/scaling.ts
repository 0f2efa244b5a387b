// Simulated efficiencies, which are the same on every machine. It needs a build:
//   npx tsx benchmarks/scaling.ts [PROBLEM] [PRESET] [RANKS,...] [SCHEME,...] [START,...]
import { createRequire } from 'node:module';
import type { Stats } from '../src/index.ts';

const { readProblem, solve }: typeof import('../src/index.ts') = createRequire(import.meta.url)('../dist/index.js');

const [name = 'siirola-6', preset = 'tapamo', rankList = '64,1024', schemes = 'distributed', startList] =
  process.argv.slice(2);
const start = startList?.split(',').map(Number);
const problem = await readProblem(name);

async function statsOf(ranks: number, scheme?: string): Promise<Stats> {
  const { status, stats } = await solve(problem, { preset, transport: 'sim', workers: ranks - 1, scheme, start });
  if (status !== 'solved') throw new Error(`${name} on ${ranks} ranks ended as ${status}`);
  return stats;
}

const busySeconds = ({ ranks }: Stats): number => ranks.reduce((sum, rank) => sum + rank.busySeconds, 0);
const secondsPerBox = (stats: Stats): number => busySeconds(stats) / stats.boxes;

const sequential = await statsOf(1);
console.log(`${name}, simulated: ${sequential.boxes} boxes in ${sequential.seconds.toFixed(1)} s on one rank`);
for (const ranks of rankList.split(',').map(Number)) {
  for (const scheme of schemes.split(',')) {
    const startMs = performance.now();
    const stats = await statsOf(ranks, scheme);
    const rankSeconds = ranks * stats.seconds;
    const figures = {
      efficiency: sequential.seconds / rankSeconds,
      utilization: busySeconds(stats) / rankSeconds,
      'boxes over sequential': stats.boxes / sequential.boxes,
      'cost of a box over sequential': secondsPerBox(stats) / secondsPerBox(sequential),
      "root's time on messages": stats.ranks[0].messageSeconds / stats.seconds,
    };
    const line = Object.entries(figures).map(([figure, value]) => `${figure} ${value.toFixed(3)}`);
    const [seconds, megabytes] = [(performance.now() - startMs) / 1000, process.resourceUsage().maxRSS / 1024];
    console.log(`${ranks} ranks, ${scheme}: ${line.join(', ')}`);
    console.log(`  simulating took ${seconds.toFixed(0)} s, and at most ${megabytes.toFixed(0)} MB so far`);
  }
}
