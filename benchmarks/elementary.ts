// The time of each elementary function on an interval, in the kernel and in the scalar table:
//   npx tsx benchmarks/elementary.ts
import type { Bounds } from '../src/interval/bounds.ts';
import { Kernel } from '../src/kernel/kernel.ts';
import { Graph } from '../src/model/graph.ts';
import type { OperatorName } from '../src/model/operators/operator.ts';
import { OPERATORS } from '../src/model/operators.ts';

const NAMES =
  'neg exp ln xlnx sin tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh pow erf lgamma gamma'.split(' ');
/** Independent operations in one pass, as in a sum of terms. */
const WIDTH = 100;

/** The best of many short runs, since other processes can only add time. */
function nanoseconds(run: () => unknown, repeats: number): number {
  let best = Infinity;
  for (const start = performance.now(); performance.now() - start < 120; ) {
    const before = performance.now();
    for (let i = 0; i < repeats; i++) run();
    best = Math.min(best, performance.now() - before);
  }
  return Math.round((1e7 * best) / repeats / WIDTH) / 10;
}

function measure(name: OperatorName): Record<string, number> {
  const least = name === 'acosh' ? 1.1 : 0.1;
  const box: Bounds[] = Array.from({ length: WIDTH }, (_, i) => ({ lo: least + i / 200, hi: least + 0.1 + i / 200 }));
  const other = (i: number): number => (OPERATORS[name].arity === 2 ? (i + 1) % WIDTH : i);
  const graph = new Graph();
  const outputs = box.map((_, i) => graph.apply(name, graph.variable(i), graph.variable(other(i))));
  const kernel = new Kernel(
    graph,
    box.map(() => ({ lo: -10, hi: 10 })),
  );
  const [forward, backward] = [kernel.forward(outputs), kernel.backward(outputs)];
  const ends = Float64Array.from(box.flatMap(({ lo, hi }) => [lo, hi]));
  kernel.load(ends);
  const alone = nanoseconds(forward.run, 100);
  // A target just inside each result, so that every inverse has work to do.
  backward.targets.set(forward.results.map((end, i) => end + (i % 2 === 0 ? 1e-9 : -1e-9)));
  const both = (): void => {
    kernel.box.set(ends);
    forward.run();
    if (!backward.run()) throw new Error(`the inverse of ${name} lost the whole box`);
  };
  return {
    'kernel, ns': alone,
    'with its inverse': nanoseconds(both, 10),
    'scalar table': nanoseconds(() => box.map((x, i) => OPERATORS[name].enclose(x, box[other(i)])), 2),
  };
}

console.log(
  'neg shows the cost of loading a variable and storing a result, which every row includes. sin includes cos.',
);
console.table(Object.fromEntries(NAMES.map((name) => [name, measure(name as OperatorName)])));
