// Writes box-constrained problems on which the search was not tuned, as Minibex files for ibex.ts:
//   npx tsx benchmarks/untuned.ts FOLDER [VARIABLES]
// They are the scalable functions of SciPy's go_benchmark_functions, in the forms and on the boxes that it uses. Left
// out are those that are random, piecewise or discontinuous, and the families that our other sets hold.
// Whoever tunes on these must find others.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

type Family = readonly [lower: number | string, upper: number | string, objective: string];
/** From a variable and its place, counted from 1. */
type Term = (x: string, i: number) => string;

const [folder, variables = '6'] = process.argv.slice(2);
const n = Number(variables);
const names = Array.from({ length: n }, (_, k) => `x${k + 1}`);

const joined = (operator: string, terms: readonly string[]): string => `((${terms.join(`) ${operator} (`)}))`;
const each = (term: Term): string[] => names.map((x, k) => term(x, k + 1));
const sum = (term: Term): string => joined('+', each(term));
const product = (term: Term): string => joined('*', each(term));
const chain = (term: (x: string, next: string) => string): string =>
  joined(
    '+',
    names.slice(1).map((next, k) => term(names[k], next)),
  );
/** The variable at a place, round a ring. */
const at = (i: number): string => names[(i - 1 + n) % n];

const squares = sum((x) => `${x}^2`);
const sizes = sum((x) => `abs(${x})`);
const offCentre = sum((x) => `(${x} - 5)^2`);
const weighted = sum((x, i) => `${i}*${x}/2`);
const factorial = names.reduce((value, _, k) => value * (k + 1), 1);
const mishra = (base: string): string => `(1 + ${n} - ${base})^(${n} - ${base})`;
const pinter: Term = (x, i) =>
  `${i}*${x}^2 + 20*${i}*sin(${at(i - 1)}*sin(${x}) + sin(${at(i + 1)}))^2 + ` +
  `${i}*ln(1 + ${i}*(${at(i - 1)}^2 - 2*${x} + 3*${at(i + 1)} - cos(${x}) + 1)^2)/ln(10)`;
const weierstrass = (x: string): string =>
  joined(
    '+',
    Array.from({ length: 21 }, (_, k) => `(cos(2*pi*3^${k}*(${x} + 0.5)) + 1)/2^${k}`),
  );
const whitley = (valley: string): string => `(${valley})^2/4000 - cos(${valley}) + 1`;

const FAMILIES: Readonly<Record<string, Family>> = {
  alpine01: [-10, 10, sum((x) => `abs(${x}*sin(${x}) + 0.1*${x})`)],
  alpine02: [0, 10, product((x) => `sqrt(${x})*sin(${x})`)],
  amgm: [0, 10, `(${sum((x) => x)}/${n} - ${product((x) => x)}^(1/${n}))^2`],
  brown: [-1, 4, chain((x, y) => `(${x}^2)^(${y}^2 + 1) + (${y}^2)^(${x}^2 + 1)`)],
  cigar: [-100, 100, sum((x, i) => `${i === 1 ? 1 : 1e6}*${x}^2`)],
  'corrugated-spring': [0, 10, `0.1*${offCentre} - cos(5*sqrt(${offCentre}))`],
  'cosine-mixture': [-1, 1, `${squares} - 0.1*${sum((x) => `cos(5*pi*${x})`)}`],
  csendes: [-1, 1, sum((x) => `${x}^6*(2 + sin(1/${x}))`)],
  deb01: [-1, 1, `-${sum((x) => `sin(5*pi*${x})^6`)}/${n}`],
  deb03: [0, 1, `-${sum((x) => `sin(5*pi*(${x}^0.75 - 0.05))^6`)}/${n}`],
  exponential: [-1, 1, `-exp(-0.5*${squares})`],
  mishra01: [0, '1.000000001', mishra(chain((x) => x))],
  mishra02: [0, '1.000000001', mishra(chain((x, y) => `(${x} + ${y})/2`))],
  mishra07: [-10, 10, `(${product((x) => x)} - ${factorial})^2`],
  mishra11: [-10, 10, `(${sizes}/${n} - ${product((x) => `abs(${x})`)}/${n})^2`],
  perm01: [-n, n + 1, sum((_, k) => `${sum((x, j) => `(${j}^${k} + 0.5)*((${x}/${j})^${k} - 1)`)}^2`)],
  perm02: [-n, n + 1, sum((_, k) => `${sum((x, j) => `${j + 10}*(${x}^${k} - 1/${j}^${k})`)}^2`)],
  pinter: [-10, 10, sum(pinter)],
  qing: [-500, 500, sum((x, i) => `(${x}^2 - ${i})^2`)],
  quintic: [-10, 10, sum((x) => `abs(${x}^5 - 3*${x}^4 + 4*${x}^3 + 2*${x}^2 - 10*${x} - 4)`)],
  salomon: [-100, 100, `1 - cos(2*pi*sqrt(${squares})) + 0.1*sqrt(${squares})`],
  sargan: [-100, 100, sum((x) => `${n}*(${x}^2 + 0.4*${chain((y, z) => `${y}*${z}`)})`)],
  schwefel01: [-100, 100, `${squares}^sqrt(pi)`],
  schwefel04: [0, 10, sum((x) => `(${x} - 1)^2 + (x1 - ${x}^2)^2`)],
  schwefel20: [-100, 100, sizes],
  schwefel21: [-100, 100, `max(${each((x) => `abs(${x})`)})`],
  schwefel22: [-100, 100, `${sizes} + ${product((x) => `abs(${x})`)}`],
  sodp: [-1, 1, sum((x, i) => `abs(${x})^${i + 1}`)],
  'stretched-v': [-10, 10, chain((x, y) => `(${x}^2 + ${y}^2)^0.25*sin(50*(${x}^2 + ${y}^2)^0.1 + 1)^2`)],
  trid: [-20, 20, `${sum((x) => `(${x} - 1)^2`)} - ${chain((x, y) => `${x}*${y}`)}`],
  trigonometric01: [0, 'pi', sum((_, i) => `(${n} - ${sum((x) => `cos(${x}) + ${i}*(1 - cos(${x}) - sin(${x}))`)})^2`)],
  trigonometric02: [
    -500,
    500,
    `1 + ${sum((x) => `8*sin(7*(${x} - 0.9)^2)^2 + 6*sin(14*(${x} - 0.9)^2)^2 + (${x} - 0.9)^2`)}`,
  ],
  vincent: [0.25, 10, `-${sum((x) => `sin(10*ln(${x}))`)}`],
  wavy: ['-pi', 'pi', `1 - ${sum((x) => `cos(10*${x})*exp(-(${x}^2)/2)`)}/${n}`],
  weierstrass: [-0.5, 0.5, sum(weierstrass)],
  whitley: [-10.24, 10.24, sum((x) => sum((y) => whitley(`100*(${x}^2 - ${y}) + (1 - ${y})^2`)))],
  'xin-she-yang02': ['-2*pi', '2*pi', `${sizes}*exp(-${sum((x) => `sin(${x}^2)`)})`],
  'xin-she-yang03': [
    -20,
    20,
    `exp(-${sum((x) => `(${x}/15)^10`)}) - 2*exp(-${squares})*${product((x) => `cos(${x})^2`)}`,
  ],
  'xin-she-yang04': [
    -10,
    10,
    `(${sum((x) => `sin(${x})^2`)} - exp(-${squares}))*exp(-${sum((x) => `sin(sqrt(abs(${x})))^2`)})`,
  ],
  zacharov: [-5, 10, `${squares} + ${weighted}^2 + ${weighted}^4`],
};

if (folder === undefined) throw new Error('usage: untuned.ts FOLDER [VARIABLES]');
mkdirSync(folder, { recursive: true });
for (const [name, [lower, upper, objective]] of Object.entries(FAMILIES)) {
  const sides = each((x) => `  ${x} in [${lower}, ${upper}];\n`).join('');
  writeFileSync(join(folder, `${name}.mbx`), `Variables\n${sides}Minimize\n  ${objective};\n`);
}
