// What a stored box costs, in bytes and in time, and a search under a tenth of the memory that it would take.
//   npx tsx benchmarks/memory.ts
import { inlineProblem } from '../src/formats/inline.ts';
import { bytesPerBox } from '../src/numerics/store/row-layout.ts';
import { createIntervalSearch } from '../src/optimize/interval-search.ts';
import type { Search } from '../src/search/search.ts';

const TIMED_BOXES = 100_000;
const MEGABYTE = 2 ** 20;

/** The natural form cannot see that this is constant, so no box is discarded until it is within the tolerance. */
function plateau(tol: number, memoryBytes: number): Search {
  const problem = inlineProblem({ minimize: '(x + y)^2 - x^2 - 2*x*y - y^2', variables: { x: [1, 2], y: [1, 2] } });
  const recipe = { preset: 'moore-skelboe', devices: ['midpoint'] };
  const search = createIntervalSearch(problem, {
    ...recipe,
    find: 'value',
    tol,
    relTol: 0,
    eqTol: 0,
    seed: 1,
    memoryBytes,
  });
  search.seed();
  return search;
}

function runCapped(memoryBytes: number): number {
  const search = plateau(4e-3, memoryBytes);
  const start = performance.now();
  let longest = 0;
  while (search.work(1000) > 0) longest = Math.max(longest, search.length);
  const bytes = longest * bytesPerBox(2);
  const cap = memoryBytes < Infinity ? `${(memoryBytes / MEGABYTE).toFixed(0)} MB` : 'none';
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(
    `cap ${cap}: ${search.conclude().status} in ${seconds} s, with at most ${(bytes / MEGABYTE).toFixed(0)} MB of boxes`,
  );
  return bytes;
}

function runGrowing(): void {
  const search = plateau(1e-9, Infinity);
  const residentBefore = process.memoryUsage.rss();
  for (const stored of [1e5, 1e6, 1e7]) {
    while (search.length < stored) search.work(1000);
    const start = performance.now();
    search.work(TIMED_BOXES);
    const microseconds = (1000 * (performance.now() - start)) / TIMED_BOXES;
    console.log(`${stored} stored boxes: ${microseconds.toFixed(2)} µs a box`);
  }
  const bytes = (process.memoryUsage.rss() - residentBefore) / search.length;
  console.log(`the process has grown by ${bytes.toFixed(1)} bytes for each box in 2 variables`);
}

runGrowing();
runCapped(runCapped(Infinity) / 10);
