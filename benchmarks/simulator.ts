// Sets simulated times beside real ones. It needs a build and a quiet machine:
//   npx tsx benchmarks/simulator.ts work [PRESET...]     one rank, on every built-in problem that lasts
//   npx tsx benchmarks/simulator.ts speedup [PROBLEM...] two threads, with the default costs and with calibrated ones
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import type { SolveOptions, Stats } from '../src/index.ts';

const { readProblem, solve }: typeof import('../src/index.ts') = createRequire(import.meta.url)('../dist/index.js');

const PRESETS = ['auto', 'moore-skelboe', 'mscp', 'hansen', 'ibraev', 'tapamo'];
/** A problem lasts if it is unsolved after so long. The run is cut there, and the simulated one at the same box. */
const LASTING_SECONDS = 0.4;
const TARGET_RATIO = 1.4;
const SPEEDUP_PROBLEMS = ['siirola-6:tapamo', 'morse-5:auto'];
const SPEEDUP_SCHEMES = ['distributed', 'random-steal', 'mediator', 'static'];
const REPEATS = 3;

const command = (...args: string[]): string =>
  execFileSync(process.execPath, ['dist/run.js', ...args], { encoding: 'utf8' });
const solvingSeconds = ({ seconds, startupSeconds }: Stats): number => seconds - startupSeconds;
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

async function statsOf(name: string, options: SolveOptions): Promise<Stats & { isSolved: boolean }> {
  const { stats, status } = await solve(await readProblem(name), options);
  return { ...stats, isSolved: status !== 'stopped' };
}

async function compareWork(presets: string[]): Promise<void> {
  const { problems }: { problems: { name: string }[] } = JSON.parse(command('problems', '--json'));
  for (const preset of presets) {
    const ratios: { name: string; ratio: number }[] = [];
    for (const { name } of problems) {
      const real = await statsOf(name, { preset, workers: 0, timeLimit: LASTING_SECONDS });
      if (real.isSolved) continue;
      const simulated = await statsOf(name, { preset, workers: 0, transport: 'sim', maxBoxes: real.boxes });
      ratios.push({ name, ratio: simulated.ranks[0].busySeconds / real.ranks[0].busySeconds });
    }
    ratios.sort((a, b) => a.ratio - b.ratio);
    const within = ratios.filter(({ ratio }) => ratio <= TARGET_RATIO && ratio >= 1 / TARGET_RATIO);
    console.log(`${preset}: ${within.length} of ${ratios.length} within ${TARGET_RATIO}; simulated time over real:`);
    console.log(`  ${ratios.map(({ name, ratio }) => `${name} ${ratio.toFixed(2)}`).join(', ')}`);
  }
}

async function compareSpeedups(subjects: string[]): Promise<void> {
  const calibrated: SolveOptions = JSON.parse(command('calibrate', '--json', '--quiet'));
  console.log(calibrated);
  for (const [name, preset] of subjects.map((subject) => subject.split(':'))) {
    const secondsOf = async (options: SolveOptions): Promise<number> =>
      solvingSeconds(await statsOf(name, { preset, ...options }));
    /** By scheme. */
    const speedups = async (options: SolveOptions): Promise<number[]> => {
      const sequential = await secondsOf({ ...options, workers: 0 });
      const each: number[] = [];
      for (const scheme of SPEEDUP_SCHEMES)
        each.push(sequential / (await secondsOf({ ...options, workers: 1, scheme })));
      return each;
    };
    // The first run warms up both threads.
    await secondsOf({ workers: 1, startWorkers: 'together' });
    const rounds: number[][] = [];
    while (rounds.length < REPEATS) rounds.push(await speedups({ transport: 'threads' }));
    const predictions = [await speedups({ transport: 'sim' }), await speedups({ transport: 'sim', ...calibrated })];
    for (const [index, scheme] of SPEEDUP_SCHEMES.entries()) {
      const real = median(rounds.map((round) => round[index]));
      const [plain, fitted] = predictions.map(
        (speedup) => `${speedup[index].toFixed(2)} (${(100 * (speedup[index] / real - 1)).toFixed(0)}%)`,
      );
      console.log(`${name}, ${scheme}: real ${real.toFixed(2)}, simulated ${plain}, calibrated ${fitted}`);
    }
  }
}

const [mode, ...names] = process.argv.slice(2);
if (mode === 'speedup') await compareSpeedups(names.length > 0 ? names : SPEEDUP_PROBLEMS);
else await compareWork(names.length > 0 ? names : PRESETS);
