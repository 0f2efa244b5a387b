// Our figures beside the claims of the papers that the presets and the operators come from:
//   npx tsx benchmarks/papers.ts [newton-1d] [known] [counter] [schwefel] [lu]
// Each time is the least of up to 25 interleaved runs, on one thread, without reading the problem.
import { readFileSync } from 'node:fs';
import { inlineProblem } from '../src/formats/inline.ts';
import { parseMinibex } from '../src/formats/minibex/index.ts';
import type { Problem } from '../src/model/problem.ts';
import { PRESETS } from '../src/optimize/context/presets.ts';
import type { IntervalSettings } from '../src/optimize/context/settings.ts';
import { createIntervalSearch } from '../src/optimize/interval-search.ts';
import { createRootSearch } from '../src/roots/root-search.ts';
import type { Counters, Search } from '../src/search/search.ts';

const GOAL = { find: 'all', tol: 1e-6, relTol: 0, eqTol: 0, seed: 1, memoryBytes: 2 ** 30 } as const;
const MAX_REPEATS = 25;
const SECONDS_PER_ROW = 3;

/** Those of Tapamo Kahou's Tables 2.3 and 2.4 that are built in under the same name, with his savings in percent. */
const NEWTON_CLAIMS: Record<string, [unknown: number, known: number]> = {
  r4: [13, 21],
  gp: [22, 8],
  shcb: [9, 10],
  js: [21, 0],
  hm3: [26, 57],
  l3: [35, 38],
  kow: [1, 0],
  wk: [30, 41],
};
const COUNTER_PROBLEMS: string[] =
  's5 s7 s10 shcb br ro l8 l9 h3 g5 r4 l12 l18 g7 g10 gp h6 s2-14 geo1 geo2 geo3 js s2-7 l3 r8 hm3 hm4'.split(' ');
const SCHWEFEL_SIZES: number[] = [3, 6, 9, 12, 15];
/** Krawczyk's time over the modified Krawczyk's, from Ibraev's Tables 3.1 and 3.2. */
const LU_CLAIMS: Record<string, number> = {
  'bvp1d-150': 158.95 / 7.03,
  'bvp1d-150-empty': 30.92 / 1.45,
  'bvp2d-400': 1728.75 / 52.42,
  'bvp2d-400-empty': 1138.76 / 40.5,
};

/** Its `boxes` are those that were tested, however many of them one step of the search has made. */
interface Run extends Counters {
  readonly seconds: number;
}

type Recipe = Partial<IntervalSettings> & { preset: string };

const read = (folder: string, name: string): Problem =>
  parseMinibex(readFileSync(new URL(`${folder}/${name}.mbx`, import.meta.url), 'utf8'), name);

/** No value of wk is as large as the usual tolerance. */
const goalFor = ({ name }: Problem): Omit<IntervalSettings, 'preset'> =>
  name === 'wk' ? { ...GOAL, tol: 1e-20 } : GOAL;

function run(search: Search): Run {
  const start = performance.now();
  search.seed();
  while (search.length > 0) search.work(1024);
  const seconds = (performance.now() - start) / 1000;
  const counters = structuredClone(search.counters);
  const { status } = search.conclude();
  if (status !== 'solved') throw new Error(`a run ended as ${status}`);
  return { ...counters, boxes: counters.devices['cut-off']?.calls ?? counters.boxes, seconds };
}

function race(contenders: readonly (() => Search)[]): Run[] {
  const best: Run[] = [];
  for (let repeat = 0, spent = 0; repeat < MAX_REPEATS && spent < SECONDS_PER_ROW; repeat++) {
    for (const [k, create] of contenders.entries()) {
      const latest = run(create());
      spent += latest.seconds;
      if (repeat === 0 || latest.seconds < best[k].seconds) best[k] = latest;
    }
  }
  return best;
}

const compare = (problem: Problem, ...recipes: Recipe[]): Run[] =>
  race(recipes.map((recipe) => () => createIntervalSearch(problem, { ...goalFor(problem), ...recipe })));

const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);
const percent = (share: number): string => `${Math.round(100 * share)}%`;
const ms = ({ seconds }: Run): string => (1000 * seconds).toFixed(seconds < 0.1 ? 1 : 0);

function heading(title: string, ...columns: string[]): void {
  console.log(`\n${title}\n`);
  row(...columns);
  row(...columns.map(() => '---'));
}

const MEASURES: Record<string, (run: Run) => number> = {
  'Boxes saved': ({ boxes }) => boxes,
  Hessians: ({ hessian }) => hessian,
  'All passes': ({ f, gradient, hessian }) => f + gradient + hessian,
  Time: ({ seconds }) => seconds,
};

/** What the second recipe saves. The papers average the percentages, and so does this. */
function savings(title: string, claims: Record<string, string>, recipesFor: (problem: Problem) => Recipe[]): void {
  heading(title, 'Problem', 'Boxes without it', 'ms', ...Object.keys(MEASURES), 'Time, claimed');
  const names = Object.keys(claims);
  const means = Object.keys(MEASURES).map(() => 0);
  for (const name of names) {
    const problem = read('problems', name);
    const [plain, helped] = compare(problem, ...recipesFor(problem));
    const saved = Object.values(MEASURES).map((measure) => 1 - measure(helped) / measure(plain));
    for (const [k, share] of saved.entries()) means[k] += share / names.length;
    row(name, plain.boxes, ms(plain), ...saved.map(percent), claims[name]);
  }
  row('mean', '', '', ...means.map(percent), '');
}

function minimumOf(problem: Problem): number {
  const search = createIntervalSearch(problem, { ...goalFor(problem), preset: 'auto' });
  run(search);
  return search.incumbent[0];
}

function oneDimensionalNewton(isKnown: boolean): void {
  const devices = PRESETS.tapamo.devices.filter((name) => name !== 'newton-1d');
  const title = `The one-dimensional Newton test, minimum ${isKnown ? 'known: 39%' : 'unknown: 26%'} claimed on average`;
  const claims = Object.entries(NEWTON_CLAIMS).map(([name, claim]) => [name, `${claim[Number(isKnown)]}%`]);
  savings(title, Object.fromEntries(claims), (problem) => {
    const recipe = { preset: 'tapamo', knownOptimum: isKnown ? minimumOf(problem) : undefined };
    return [{ ...recipe, devices }, recipe];
  });
}

function counter(): void {
  const claims = Object.fromEntries(COUNTER_PROBLEMS.map((name) => [name, '']));
  savings("Ibraev's counter, t = 1: 5% claimed on average", claims, () => [
    { preset: 'ibraev', postpone: 0 },
    { preset: 'ibraev' },
  ]);
}

function schwefel(): void {
  const title = "MS and MSCP on Schwefel's function: a factor of 2,000 claimed at n = 15";
  heading(title, 'n', 'MS boxes', 'MSCP boxes', 'MS ms', 'MSCP ms', 'Factor in boxes', 'in time');
  for (const n of SCHWEFEL_SIZES) {
    const minimize = `sum(i=1:${n}, -x(i)*sin(sqrt(x(i))))`;
    const problem = inlineProblem({ minimize, variables: [`x[${n}] in [1, 500]`] });
    const [plain, helped] = compare(problem, { preset: 'moore-skelboe' }, { preset: 'mscp' });
    const factors = [plain.boxes / helped.boxes, plain.seconds / helped.seconds].map((factor) => factor.toFixed(1));
    row(n, plain.boxes, helped.boxes, ms(plain), ms(helped), ...factors);
  }
}

function lu(): void {
  const operators = [
    'krawczyk',
    'lu-krawczyk',
    'simplified-krawczyk',
    'simplified-lu-krawczyk',
    'newton',
    'simplified-newton',
  ];
  heading('The operators for systems, in ms (steps)', 'System', ...operators, 'Gain by LU', 'Claimed');
  for (const [name, claim] of Object.entries(LU_CLAIMS)) {
    const problem = read('systems', name);
    const runs = race(operators.map((operator) => () => createRootSearch(problem, { ...GOAL, operator })));
    const cells = runs.map((one, k) => `${ms(one)} (${one.devices[operators[k]].calls})`);
    row(name, ...cells, (runs[0].seconds / runs[1].seconds).toFixed(0), claim.toFixed(0));
  }
}

const SECTIONS: Record<string, () => void> = {
  'newton-1d': () => oneDimensionalNewton(false),
  known: () => oneDimensionalNewton(true),
  counter,
  schwefel,
  lu,
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS)) {
  if (!Object.hasOwn(SECTIONS, name)) throw new Error(`choose from ${Object.keys(SECTIONS).join(', ')}`);
  SECTIONS[name]();
}
