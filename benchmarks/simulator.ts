// Sets simulated times beside real ones. It needs a build and a quiet machine:
//   npx tsx benchmarks/simulator.ts work [PRESET...]            one rank, on every built-in problem that lasts
//   npx tsx benchmarks/simulator.ts speedup [PROBLEM:PRESET...] two threads, at the default and at calibrated costs
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { SolveOptions, Stats } from '../src/index.ts';
import { EFFORT_MICROSECONDS } from '../src/transports/sim/costs.ts';

const { readProblem, solve }: typeof import('../src/index.ts') = createRequire(import.meta.url)('../dist/index.js');

const PRESETS = ['auto', 'moore-skelboe', 'mscp', 'hansen', 'ibraev', 'tapamo'];
/** A problem lasts if it takes so long. */
const LASTING_SECONDS = 0.5;
/** The real run is cut after this, and the simulated one at the same box. */
const TIMED_SECONDS = 1;
const WATCH_MILLISECONDS = 5;
const THREAD_TIMES = '/proc/thread-self/schedstat';
const TARGET_RATIO = 1.4;
const SPEEDUP_PROBLEMS = ['siirola-6:tapamo', 'morse-5-soft:auto'];
const SPEEDUP_SCHEMES = ['distributed', 'random-steal', 'mediator', 'static'];
const REPEATS = 3;

const command = (...args: string[]): string =>
  execFileSync(process.execPath, ['dist/run.js', ...args], { encoding: 'utf8' });
const solvingSeconds = ({ seconds, startupSeconds }: Stats): number => seconds - startupSeconds;
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The processor time of this thread, which other programs do not lengthen. Only Linux tells it. */
function threadSeconds(): number {
  if (!existsSync(THREAD_TIMES)) return performance.now() / 1000;
  return Number.parseInt(readFileSync(THREAD_TIMES, 'utf8'), 10) / 1e9;
}

/** The simulated time over the real one, compiling included. Undefined if the problem does not last. */
async function ratioOf(name: string, preset: string): Promise<number | undefined> {
  const problem = await readProblem(name);
  const stop = new AbortController();
  const startSeconds = threadSeconds();
  let realSeconds = 0;
  // What a stopped run does with its waiting boxes is not timed.
  const watch = setInterval(() => {
    if (!stop.signal.aborted) realSeconds = threadSeconds() - startSeconds;
    if (realSeconds > TIMED_SECONDS) stop.abort();
  }, WATCH_MILLISECONDS);
  const { stats } = await solve(problem, { preset, workers: 0, signal: stop.signal });
  clearInterval(watch);
  if (realSeconds < LASTING_SECONDS) return undefined;
  const simulated = await solve(problem, { preset, workers: 0, transport: 'sim', maxBoxes: stats.boxes });
  return simulated.stats.seconds / realSeconds;
}

async function compareWork(presets: string[]): Promise<void> {
  const { problems }: { problems: { name: string }[] } = JSON.parse(command('problems', '--json'));
  const all: number[] = [];
  for (const preset of presets) {
    const ratios: { name: string; ratio: number }[] = [];
    for (const { name } of problems) {
      const ratio = await ratioOf(name, preset);
      if (ratio !== undefined) ratios.push({ name, ratio });
    }
    ratios.sort((a, b) => a.ratio - b.ratio);
    all.push(...ratios.map(({ ratio }) => ratio));
    const within = ratios.filter(({ ratio }) => ratio <= TARGET_RATIO && ratio >= 1 / TARGET_RATIO);
    console.log(`${preset}: ${within.length} of ${ratios.length} within ${TARGET_RATIO}; simulated time over real:`);
    console.log(`  ${ratios.map(({ name, ratio }) => `${name} ${ratio.toFixed(2)}`).join(', ')}`);
  }
  const centred = EFFORT_MICROSECONDS / Math.sqrt(Math.min(...all) * Math.max(...all));
  console.log(`EFFORT_MICROSECONDS is ${EFFORT_MICROSECONDS}; ${centred.toPrecision(2)} would centre these on 1.`);
}

async function compareSpeedups(subjects: string[]): Promise<void> {
  for (const [name, preset] of subjects.map((subject) => subject.split(':'))) {
    const problem = await readProblem(name);
    const calibrated: SolveOptions = JSON.parse(command('calibrate', name, '--preset', preset, '--json', '--quiet'));
    console.log(calibrated);
    const secondsOf = async (options: SolveOptions): Promise<number> =>
      solvingSeconds((await solve(problem, { preset, startWorkers: 'together', ...options })).stats);
    /** By scheme. */
    const speedups = async (options: SolveOptions): Promise<number[]> => {
      const sequential = await secondsOf({ ...options, workers: 0 });
      const each: number[] = [];
      for (const scheme of SPEEDUP_SCHEMES)
        each.push(sequential / (await secondsOf({ ...options, workers: 1, scheme })));
      return each;
    };
    // The first run warms up both threads.
    await secondsOf({ workers: 1 });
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
