// How reading and compiling grow with the size of a problem, and how soon one past a limit is refused:
//   npx tsx benchmarks/reading.ts
import { MAX_STEPS } from '../src/formats/common/limits.ts';
import { Kernel } from '../src/kernel/kernel.ts';
import { InputError } from '../src/model/input-error.ts';
import type { Problem } from '../src/model/problem.ts';
import { loadProblem, type ProblemSource } from '../src/solver/source.ts';

const VARIABLES = 1000;
const SIZES = [1_000, 10_000, 100_000];

const times = (count: number, piece: (i: number) => string): string[] =>
  Array.from({ length: count }, (_, i) => piece(i));
const minibex = (text: string): ProblemSource => ({ format: 'minibex', name: 'benchmark', text });
const minimizing = (formula: string, functions = ''): ProblemSource =>
  minibex(`variables x[${VARIABLES}] in [0, 1]; ${functions} minimize ${formula}`);

const GROWING: Record<string, (terms: number) => ProblemSource> = {
  'Minibex, written out': (n) => minimizing(times(n, (i) => `(x(${(i % VARIABLES) + 1}) - ${i}.1)^2`).join(' + ')),
  'Minibex, sum()': (n) => minimizing(`sum(i=1:${n / VARIABLES}, sum(j=1:${VARIABLES}, (x(j) - i/j)^2))`),
  '.nl': (n) => {
    const header = `g3 1 1 0\n${VARIABLES} 0 1\n${'0 0\n'.repeat(8)}`;
    const terms = times(n, (i) => `o5\no1\nv${i % VARIABLES}\nn${i}.1\nn2\n`).join('');
    return {
      format: 'nl',
      name: 'benchmark',
      text: `${header}O0 0\no54\n${n}\n${terms}b\n${'0 0 1\n'.repeat(VARIABLES)}`,
    };
  },
};

const DOUBLING = times(60, (i) => `function f${i + 1}(u) return f${i}(sin(u)) + f${i}(cos(u)) end`).join(' ');
const EXCESSIVE: Record<string, () => ProblemSource> = {
  'a sum of 10^12 terms': () => minimizing('sum(i=1:1e12, i*x(1))'),
  'calls that double 60 times': () => minimizing('f60(x(1))', `function f0(u) return u end ${DOUBLING}`),
  'a sum just past the limit': () => minimizing(`sum(i=1:${MAX_STEPS / 5}, sin(i*x(1) + 1))`),
  'a growing triangular sum': () => minimizing('sum(i=1:3000, sum(j=1:i, sin(i*x(1) + j)))'),
  'a written-out sum just past the limit': () => minimizing(`${'1+'.repeat(MAX_STEPS / 2)}1`),
};

async function timed<T>(action: () => T | Promise<T>): Promise<[result: T, milliseconds: number]> {
  const start = performance.now();
  return [await action(), performance.now() - start];
}

function compile({ graph, variables, objective }: Problem): void {
  const domain = variables.map(() => ({ lo: 0, hi: 1 }));
  new Kernel(graph, domain).forward(objective ? [objective.body] : []).run();
}

console.log(
  `${'µs a term, to read / to compile'.padEnd(32)}${SIZES.map((size) => String(size).padStart(14)).join('')}`,
);
for (const [name, sourceOf] of Object.entries(GROWING)) {
  compile(await loadProblem(sourceOf(SIZES[0])));
  let line = name.padEnd(32);
  for (const size of SIZES) {
    const source = sourceOf(size);
    const [problem, reading] = await timed(() => loadProblem(source));
    const [, compiling] = await timed(() => compile(problem));
    line += [reading, compiling]
      .map((ms) => ((1000 * ms) / size).toFixed(1))
      .join(' / ')
      .padStart(14);
  }
  console.log(line);
}

console.log('\nms until refused');
for (const [name, sourceOf] of Object.entries(EXCESSIVE)) {
  const source = sourceOf();
  const [outcome, milliseconds] = await timed(() => loadProblem(source).catch((error: unknown) => error));
  if (!(outcome instanceof InputError)) throw new Error(`${name} was not refused`, { cause: outcome });
  console.log(name.padEnd(40) + milliseconds.toFixed(0).padStart(6));
}
