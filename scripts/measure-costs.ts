// Measures the simulator's default costs (src/transports/sim/costs.ts) on this machine, which should be quiet:
//   npx tsx scripts/measure-costs.ts [search|messages]
// The messages need MPI.
import { Arena } from '../src/kernel/arena.ts';
import { Passes } from '../src/optimize/context/passes.ts';
import { createIntervalSearch } from '../src/optimize/interval-search.ts';
import { decompose } from '../src/optimize/structure/decompose.ts';
import { readProblem } from '../src/solver/read-problem.ts';
import { formulaSizeOf } from '../src/solver/run/transports.ts';
import type { SourcedProblem } from '../src/solver/sourced-problem.ts';
import type { Packet } from '../src/transports/link.ts';
import { loadMpi } from '../src/transports/mpi/library.ts';
import { MpiLink } from '../src/transports/mpi/mpi-link.ts';
import { World } from '../src/transports/mpi/world.ts';

const PROBLEMS = ['gp', 'h6', 'kow', 'wk', 'geo1', 'geo3', 'microrelay', 'siirola-5', 'levy-7', 'hm4'];
const PRESETS = ['auto', 'tapamo', 'ibraev'];
const SETTINGS = { find: 'all', tol: 1e-6, relTol: 0, eqTol: 0, seed: 0, memoryBytes: 2 ** 30 } as const;
const WARM_UP_BOXES = 2000;
const BOXES_PER_MESSAGE = 64;
const SAMPLE_MS = 200;
const PASSES = ['f', 'gradient', 'hessian', 'contractions'] as const;

type Pass = (typeof PASSES)[number];
type Work = Pass | 'boxes';

function quartilesOf(values: number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return [0.25, 0.5, 0.75].map((at) => Number(sorted[Math.round(at * (sorted.length - 1))].toPrecision(2)));
}

/** The best of several rounds, since the first ones include compiling. */
function microsecondsOf(call: () => void): number {
  const rounds = Array.from({ length: 8 }, () => {
    const startMs = performance.now();
    for (let count = 0; count < 1000; count++) call();
    return performance.now() - startMs;
  });
  return Math.min(...rounds);
}

/** Each pass of the kernel on a small box. A backward pass needs the forward one before it. */
function timePasses(problem: SourcedProblem): Record<Pass, number> {
  if (!problem.objective) throw new Error(`${problem.name} has no objective`);
  const [{ task }] = decompose(problem, problem.objective, { rewrite: false, separate: false }).parts;
  const { kernel, value, gradient, hessian, backFromValue } = new Passes(task, new Arena());
  const box = task.domain.outer.map((_, at, ends) => {
    const [lo, hi] = ends.subarray(at - (at % 2));
    return lo + (hi - lo) * (at % 2 === 0 ? 0.3 : 0.32);
  });
  const forward = (): void => {
    kernel.load(box);
    value.run();
  };
  const f = microsecondsOf(forward);
  backFromValue.targets[1] = (value.results[0] + value.results[1]) / 2;
  return {
    f,
    gradient: microsecondsOf(() => gradient.run()),
    hessian: microsecondsOf(() => hessian?.run()),
    contractions:
      microsecondsOf(() => {
        forward();
        backFromValue.run();
      }) - f,
  };
}

/** The work of a stretch of a search, after the first boxes have paid for compiling, and its microseconds. */
function timeSearch(problem: SourcedProblem, preset: string): [done: (kind: Work) => number, microseconds: number] {
  const search = createIntervalSearch(problem, { ...SETTINGS, preset });
  search.seed();
  search.work(WARM_UP_BOXES);
  const before = { ...search.counters };
  const startMs = performance.now();
  while (search.length > 0 && performance.now() - startMs < SAMPLE_MS) search.work(16);
  return [(kind) => search.counters[kind] - before[kind], 1000 * (performance.now() - startMs)];
}

async function measureSearch(): Promise<void> {
  const samples: Record<string, number[]> = {};
  const note = (name: string, value: number): void => {
    samples[name] = [...(samples[name] ?? []), value];
  };
  for (const name of PROBLEMS) {
    const problem = await readProblem(name);
    const { operations, variables } = formulaSizeOf(problem);
    const pass = timePasses(problem);
    note('f, by operation', pass.f / operations);
    note('gradient, by operation', pass.gradient / operations);
    note('Hessian, by operation and variable', pass.hessian / operations / variables);
    note('contraction, by operation', pass.contractions / operations);
    for (const preset of PRESETS) {
      const [done, microseconds] = timeSearch(problem, preset);
      const inKernel = PASSES.reduce((sum, kind) => sum + done(kind) * pass[kind], 0);
      const boxes = done('boxes');
      if (boxes >= WARM_UP_BOXES) note('the rest of a box, by variable', (microseconds - inKernel) / boxes / variables);
    }
  }
  console.log('microseconds, as quartiles over the problems; the simulator takes the middle one');
  console.table(Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, quartilesOf(values)])));
}

/** Through MPI to this same rank, encoding included. What a network adds cannot be measured on one machine. */
async function measureMessages(): Promise<void> {
  const world = new World(await loadMpi('mpich'));
  const link = new MpiLink(world);
  const search = createIntervalSearch(await readProblem('siirola-5'), { ...SETTINGS, preset: 'tapamo' });
  search.seed();
  search.work(WARM_UP_BOXES);
  const receive = (): Packet => link.receive() ?? receive();

  const small = microsecondsOf(() => {
    link.send(0, { tag: 'tag_provide', from: 0, idle: 1, count: 2 });
    receive();
  });
  // Boxes also cost their way out of one list and into another.
  const large = microsecondsOf(() => {
    link.send(0, { tag: 'tag_box', from: 0, rows: search.give(BOXES_PER_MESSAGE, 'alternate'), survey: 0 });
    const packet = receive();
    if (packet.tag === 'tag_box') search.accept(packet.rows);
  });
  world.finalize();
  const kilobytes = (8 * search.rowLength * BOXES_PER_MESSAGE) / 1000;
  console.log(`microseconds at each end: ${(small / 2).toFixed(1)} for a message`);
  console.log(`and ${((large - small) / kilobytes / 2).toFixed(1)} for each kilobyte of it`);
}

const [part] = process.argv.slice(2);
if (part !== 'messages') await measureSearch();
if (part !== 'search') await measureMessages();
