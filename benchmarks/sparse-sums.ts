// Time against length for sums along a chain, a ring and a ladder, on one thread; or the simulated gain from ranks.
//   npx tsx benchmarks/sparse-sums.ts [--simulate] [FAMILY [VARIABLES ...]]
import { parseArgs } from 'node:util';
import { inlineProblem } from '../src/formats/inline.ts';
import { minimize } from '../src/index.ts';
import { createIntervalSearch } from '../src/optimize/interval-search.ts';

const SETTINGS = { preset: 'auto', find: 'all', tol: 1e-6, relTol: 0, seed: 1, memoryBytes: 2e9 } as const;
const MAX_SECONDS = 60;
const SIMULATED = { ranks: [1, 2, 4, 8, 16], length: 50 };

interface Family {
  readonly formula: (n: number) => string;
  readonly range: readonly [number, number];
  readonly lengths: readonly number[];
}

const alongChain = (term: string) => (n: number) =>
  `sum(i=1:${n - 1}, ${term.replaceAll('#a', 'x(i)').replaceAll('#b', 'x(i + 1)')})`;
const inFields = (n: number): string => `sum(i=1:${n}, 0.4*sin(x(i) + i^2))`;

const FAMILIES: Readonly<Record<string, Family>> = {
  'egg-holder': {
    formula: alongChain('-(#b + 47)*sin(sqrt(abs(#b + 47 + #a/2))) - #a*sin(sqrt(abs(#a - #b - 47)))'),
    range: [-512, 512],
    lengths: [10, 20, 50, 100],
  },
  rana: {
    formula: alongChain(
      '#a*cos(sqrt(abs(#b + #a + 1)))*sin(sqrt(abs(#b - #a + 1))) + (#b + 1)*sin(sqrt(abs(#b + #a + 1)))*cos(sqrt(abs(#b - #a + 1)))',
    ),
    range: [-512, 512],
    lengths: [10, 20, 50],
  },
  ring: {
    formula: (n) => `${alongChain('sin(i^2)*cos(#a - #b)')(n)} + cos(x(${n}) - x(1)) + ${inFields(n)}`,
    range: [-3, 3],
    lengths: [10, 20, 50],
  },
  ladder: {
    formula: (n) =>
      `sum(i=1:${n - 2}, sin(i^2)*cos(x(i) - x(i + 2))) + sum(i=1:${n / 2}, cos(i^2)*cos(x(2*i - 1) - x(2*i))) + ${inFields(n)}`,
    range: [-3, 3],
    lengths: [10, 20, 50],
  },
};

function run(name: string, n: number): void {
  const { formula, range } = FAMILIES[name];
  const before = process.cpuUsage();
  const seconds = (): number => {
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  };
  const problem = inlineProblem({ minimize: formula(n), variables: [`x[${n}] in [${range}]`] });
  const search = createIntervalSearch(problem, SETTINGS);
  search.seed();
  while (search.length > 0 && seconds() < MAX_SECONDS) search.work(16);
  const { status, value, solutions } = search.conclude();
  const unique = solutions.filter((solution) => solution.unique).length;
  const effort = ((search.counters.effort ?? 0) / 1e9).toFixed(2);
  console.log(
    `${name} ${n}: ${status}, ${seconds().toFixed(1)} s of processor time, effort ${effort}e9, [${value}], ${unique} of ${solutions.length} unique`,
  );
}

async function simulate(name: string, n: number): Promise<void> {
  const { formula, range } = FAMILIES[name];
  const seconds: number[] = [];
  for (const ranks of SIMULATED.ranks) {
    const { status, stats } = await minimize(
      formula(n),
      { [`x[${n}]`]: range },
      { transport: 'sim', workers: ranks - 1 },
    );
    seconds.push(stats.seconds);
    const speedUp = (seconds[0] / stats.seconds).toFixed(1);
    console.log(
      `${name} ${n} on ${ranks}: ${status}, ${stats.seconds.toFixed(2)} simulated seconds, speed-up ${speedUp}`,
    );
  }
}

const { values, positionals } = parseArgs({ options: { simulate: { type: 'boolean' } }, allowPositionals: true });
const [family, ...lengths] = positionals;
if (family && !FAMILIES[family]) console.error(`the families are ${Object.keys(FAMILIES).join(', ')}`);
else {
  for (const name of family ? [family] : Object.keys(FAMILIES)) {
    const usual = values.simulate ? [SIMULATED.length] : FAMILIES[name].lengths;
    for (const n of lengths.length > 0 ? lengths.map(Number) : usual) await (values.simulate ? simulate : run)(name, n);
  }
}
