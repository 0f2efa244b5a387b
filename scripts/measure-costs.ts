// Measures the simulator's default costs of messages (src/transports/sim/costs.ts). It needs MPICH, and a quiet machine:
//   npx tsx scripts/measure-costs.ts
import { createIntervalSearch } from '../src/optimize/interval-search.ts';
import { readProblem } from '../src/solver/read-problem.ts';
import type { Packet } from '../src/transports/link.ts';
import { loadMpi } from '../src/transports/mpi/library.ts';
import { MpiLink } from '../src/transports/mpi/mpi-link.ts';
import { World } from '../src/transports/mpi/world.ts';

const SETTINGS = { find: 'all', tol: 1e-6, relTol: 0, eqTol: 0, seed: 0, memoryBytes: 2 ** 30 } as const;
const WARM_UP_BOXES = 2000;
const BOXES_PER_MESSAGE = 64;

/** The best of several rounds, since the first ones include compiling. */
function microsecondsOf(call: () => void): number {
  const rounds = Array.from({ length: 8 }, () => {
    const startMs = performance.now();
    for (let count = 0; count < 1000; count++) call();
    return performance.now() - startMs;
  });
  return Math.min(...rounds);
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

await measureMessages();
