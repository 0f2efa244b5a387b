// Time against length for sums along a chain, a ring and a ladder, on one thread.
//   npx tsx benchmarks/sparse-sums.ts [FAMILY [VARIABLES ...]]
import { inlineProblem } from '../src/formats/inline.ts';
import { createIntervalSearch } from '../src/optimize/interval-search.ts';

const SETTINGS = { preset: 'auto', find: 'all', tol: 1e-6, relTol: 0, seed: 1, memoryBytes: 2e9 } as const;
const MAX_SECONDS = 60;

interface Family {
  readonly formula: (n: number) => string;
  readonly range: string;
  readonly lengths: readonly number[];
}

const alongChain = (term: string) => (n: number) =>
  `sum(i=1:${n - 1}, ${term.replaceAll('#a', 'x(i)').replaceAll('#b', 'x(i + 1)')})`;
const inFields = (n: number): string => `sum(i=1:${n}, 0.4*sin(x(i) + i^2))`;

const FAMILIES: Readonly<Record<string, Family>> = {
  'egg-holder': {
    formula: alongChain('-(#b + 47)*sin(sqrt(abs(#b + 47 + #a/2))) - #a*sin(sqrt(abs(#a - #b - 47)))'),
    range: '[-512, 512]',
    lengths: [10, 20, 50, 100],
  },
  rana: {
    formula: alongChain(
      '#a*cos(sqrt(abs(#b + #a + 1)))*sin(sqrt(abs(#b - #a + 1))) + (#b + 1)*sin(sqrt(abs(#b + #a + 1)))*cos(sqrt(abs(#b - #a + 1)))',
    ),
    range: '[-512, 512]',
    lengths: [10, 20, 50],
  },
  ring: {
    formula: (n) => `${alongChain('sin(i^2)*cos(#a - #b)')(n)} + cos(x(${n}) - x(1)) + ${inFields(n)}`,
    range: '[-3, 3]',
    lengths: [10, 20, 50],
  },
  ladder: {
    formula: (n) =>
      `sum(i=1:${n - 2}, sin(i^2)*cos(x(i) - x(i + 2))) + sum(i=1:${n / 2}, cos(i^2)*cos(x(2*i - 1) - x(2*i))) + ${inFields(n)}`,
    range: '[-3, 3]',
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
  const problem = inlineProblem({ minimize: formula(n), variables: [`x[${n}] in ${range}`] });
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

const [family, ...lengths] = process.argv.slice(2);
if (family && !FAMILIES[family]) console.error(`the families are ${Object.keys(FAMILIES).join(', ')}`);
else {
  for (const name of family ? [family] : Object.keys(FAMILIES))
    for (const n of lengths.length > 0 ? lengths.map(Number) : FAMILIES[name].lengths) run(name, n);
}
