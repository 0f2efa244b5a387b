/** Fits the simulator's costs to this machine, by making the same short runs for real and in the simulator. */
import { InputError } from '../../model/input-error.ts';
import { type RunOptions, runProblem } from '../../solver/api/run-problem.ts';
import { readProblem } from '../../solver/read-problem.ts';
import type { RankStats, Stats } from '../../solver/result/result.ts';
import type { SourcedProblem } from '../../solver/sourced-problem.ts';
import type { Costs } from '../../transports/sim/costs.ts';

export type Calibration = Pick<Costs, 'simWorkScale' | 'simCrowding' | 'simSendCost' | 'simReceiveCost' | 'simLatency'>;

export interface Workload {
  readonly problem: SourcedProblem;
  readonly options: RunOptions;
}

export interface Bench {
  /** For every real run with workers: its transport, and its signal. */
  readonly options: RunOptions;
  /** The length of each timed run. */
  readonly seconds: number;
}

/** Each figure is the median of so many runs, after one that warms up. */
const REPEATS = 3;
/** Over less work than this, compiling would be all that is measured. */
const MIN_WORK_SECONDS = 0.05;
/** From one trial run to the next, in sizing the timed ones. */
const GROWTH = 2;
/** A master and a slave trade about so many boxes in a second. */
const TRADED_BOXES_PER_SECOND = 20_000;
/**
 * Crowding and messages belong to the machine, so one problem measures them. This one lasts, and a rank has little to
 * compile for it: a worker's first compilations would pass for crowding.
 */
const PROBE = { name: 'siirola-6', preset: 'tapamo' } as const;
/** Every box travels there and back, and the slave waits for each. */
const SMALL_MESSAGES: RunOptions = { workers: 1, scheme: 'master-slave' };
/** The simulated time is linear in each cost, so any two values give its slope. */
const TRIAL_MICROSECONDS = 10;
const NO_MESSAGE_COSTS = { simSendCost: 0, simReceiveCost: 0, simLatency: 0 } as const;

export async function calibrate(workloads: readonly Workload[], bench: Bench): Promise<Calibration> {
  const scales: number[] = [];
  for (const workload of workloads) scales.push(await workScale(workload, bench));
  const probe = { problem: await readProblem(PROBE.name), options: { preset: PROBE.preset } };
  const work = { simWorkScale: geometricMean(scales), simCrowding: await crowding(probe, bench) };
  return { ...work, ...(await messageCosts(probe, bench)) };
}

/** The real time of some work on one rank, over its simulated time. */
async function workScale(workload: Workload, bench: Bench): Promise<number> {
  const options = { ...workload.options, signal: bench.options.signal };
  const maxBoxes = await boxesIn(bench.seconds, { ...workload, options });
  const rounds = await realOverSimulated({ ...workload, options }, [{ workers: 0, maxBoxes }]);
  return median(rounds.map(([scale]) => scale));
}

/** How many times as long work takes on all ranks at once as on one. */
async function crowding(probe: Workload, bench: Bench): Promise<number> {
  const options = { ...probe.options, signal: bench.options.signal };
  const maxBoxes = await boxesIn(bench.seconds, { ...probe, options });
  const ranks = (bench.options.workers ?? 1) + 1;
  const rounds = await realOverSimulated({ ...probe, options }, [
    { workers: 0, maxBoxes },
    { ...bench.options, startWorkers: 'together', maxBoxes: ranks * maxBoxes },
  ]);
  // Each run is set against its neighbour, since a machine's speed drifts by more than its ranks slow each other.
  return median(rounds.map(([alone, together]) => together / alone));
}

/** By round, and then by run: the real time of a box over its simulated time. */
async function realOverSimulated({ problem, options }: Workload, runs: readonly RunOptions[]): Promise<number[][]> {
  const rounds: Stats[][] = [];
  while (rounds.length <= REPEATS) {
    const round: Stats[] = [];
    for (const run of runs) round.push(await statsOf(problem, { ...options, ...run }));
    rounds.push(round);
  }
  const warm = rounds.slice(1);
  const modelled: number[] = [];
  for (const run of warm[0]) modelled.push(secondsPerBox(await simulate(problem, run, options)));
  return warm.map((round) => round.map((run, k) => secondsPerBox(run) / modelled[k]));
}

/** How many boxes one rank handles in about so many seconds of work. A limit on time would also count compiling. */
async function boxesIn(seconds: number, { problem, options }: Workload): Promise<number> {
  for (let maxBoxes = 1; ; maxBoxes *= GROWTH) {
    const stats = await statsOf(problem, { ...options, workers: 0, maxBoxes });
    const workSeconds = total(stats, 'busySeconds');
    if (stats.boxes < maxBoxes && workSeconds < MIN_WORK_SECONDS) {
      throw new InputError(`${problem.name} is solved too soon to be timed; take a harder problem, or another preset`);
    }
    if (stats.boxes < maxBoxes) return stats.boxes;
    if (maxBoxes > 1 && GROWTH * workSeconds > seconds) return Math.ceil((maxBoxes * seconds) / workSeconds);
  }
}

/** The costs with which a simulated master and slave spend as long on messages as real ones, and wait as long. */
async function messageCosts(probe: Workload, bench: Bench): Promise<Omit<Calibration, 'simWorkScale' | 'simCrowding'>> {
  const { problem } = probe;
  const options = { ...probe.options, ...SMALL_MESSAGES, signal: bench.options.signal };
  const maxBoxes = Math.ceil(TRADED_BOXES_PER_SECOND * bench.seconds);
  const runs: Stats[] = [];
  while (runs.length <= REPEATS) {
    runs.push(await statsOf(problem, { ...bench.options, ...options, maxBoxes }));
  }
  const real = runs.slice(1).sort((a, b) => solvingSeconds(a) - solvingSeconds(b))[REPEATS >> 1];

  const free = await simulate(problem, real, { ...options, ...NO_MESSAGE_COSTS });
  const extraSeconds = total(real, 'messageSeconds') - total(free, 'messageSeconds');
  const cost = Math.max(0, (1e6 * extraSeconds) / total(real, 'messages'));
  const simWorkScale = total(real, 'busySeconds') / total(free, 'busySeconds');
  const fitted = { ...options, simWorkScale, simSendCost: cost, simReceiveCost: cost };
  const near = await simulate(problem, real, { ...fitted, simLatency: 0 });
  const far = await simulate(problem, real, { ...fitted, simLatency: TRIAL_MICROSECONDS });
  const share = (solvingSeconds(real) - near.seconds) / (far.seconds - near.seconds);
  return { simSendCost: cost, simReceiveCost: cost, simLatency: Math.max(0, share * TRIAL_MICROSECONDS) };
}

/** As many boxes as the real run, on as many ranks. */
function simulate(problem: SourcedProblem, real: Stats, options: RunOptions): Promise<Stats> {
  return statsOf(problem, { ...options, transport: 'sim', workers: real.ranks.length - 1, maxBoxes: real.boxes });
}

async function statsOf(problem: SourcedProblem, options: RunOptions): Promise<Stats> {
  const { result } = await runProblem(problem, options);
  options.signal?.throwIfAborted();
  return result.stats;
}

function solvingSeconds({ seconds, startupSeconds }: Stats): number {
  return seconds - startupSeconds;
}

function secondsPerBox(stats: Stats): number {
  return total(stats, 'busySeconds') / stats.boxes;
}

function total({ ranks }: Stats, field: keyof RankStats): number {
  return ranks.reduce((sum, rank) => sum + rank[field], 0);
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
