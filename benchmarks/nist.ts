// Fits the nonlinear regression data sets of NIST's Statistical Reference Datasets, and checks their certified values.
//   npx tsx benchmarks/nist.ts FOLDER [SECONDS] [NAME...]
// FOLDER holds NIST's .dat files. Each parameter ranges from a tenth to ten times its certified value.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type FitResult, fit, type Range } from '../src/index.ts';

interface DataSet {
  readonly model: string;
  readonly columns: Record<string, string[]>;
  readonly box: Record<string, [string, string]>;
  readonly parameters: number[];
  readonly standardErrors: number[];
  readonly sumOfSquares: number;
  readonly rmse: number;
}

/** NIST certifies eleven digits. */
const CERTIFIED_ERROR = 1e-10;

function readDataSet(text: string): DataSet {
  const equation = /^ *(?:y|log\[y\]) *=[\s\S]*?(?=\+\s+e\s*$)/m.exec(text)?.[0] ?? '';
  const parameters = [...text.matchAll(/^ *(b\d+) *= *\S+ +\S+ +(\S+) +(\S+)/gm)];
  const [header, ...rows] = text
    .slice(text.lastIndexOf('Data:') + 'Data:'.length)
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const around = (value: string): [string, string] =>
    Number(value) > 0 ? [`${value}/10`, `${value}*10`] : [`${value}*10`, `${value}/10`];
  return {
    model: equation.replaceAll('[', '(').replaceAll(']', ')'),
    columns: Object.fromEntries(header.map((name, i) => [name, rows.map((row) => row[i])])),
    box: Object.fromEntries(parameters.map(([, name, value]) => [name, around(value)])),
    parameters: parameters.map((match) => Number(match[2])),
    standardErrors: parameters.map((match) => Number(match[3])),
    rmse: Number(/Residual Standard Deviation: *(\S+)/.exec(text)?.[1]),
    sumOfSquares: Number(/Residual Sum of Squares: *(\S+)/.exec(text)?.[1]),
  };
}

function agrees({ value, solutions }: FitResult, { parameters, sumOfSquares }: DataSet): boolean {
  const holds = ([lo, hi]: Range, x: number): boolean => Math.max(lo - x, x - hi) <= CERTIFIED_ERROR * Math.abs(x);
  const holdsParameters = solutions.some(({ box }) => box.every((range, i) => holds(range, parameters[i])));
  return value !== null && holds(value, sumOfSquares) && holdsParameters;
}

/** The fewest digits in which a standard error, or the RMSE, agrees with the certified one. */
function digitsOfEstimates({ standardErrors, rmse }: FitResult, set: DataSet): number {
  const certified = [...set.standardErrors, set.rmse];
  const errors = [...Object.values(standardErrors ?? {}), rmse].map((own, i) =>
    Math.abs((own ?? 0) / certified[i] - 1),
  );
  return Math.min(Math.floor(-Math.log10(Math.max(...errors))), 11);
}

const [folder, seconds = '60', ...chosen] = process.argv.slice(2);
const names = readdirSync(folder).flatMap((file) => (file.endsWith('.dat') ? [file.slice(0, -4)] : []));
console.log('data set  parameters   rows     status  certified  digits      boxes  seconds');
for (const name of chosen.length > 0 ? chosen : names) {
  const set = readDataSet(readFileSync(join(folder, `${name}.dat`), 'utf8'));
  const result = await fit(set.columns, set.model, set.box, { workers: 0, timeLimit: Number(seconds) });
  const isRight = agrees(result, set);
  if (!isRight) process.exitCode = 1;
  const { rows, status, stats } = result;
  const cells = [
    set.parameters.length,
    rows,
    status,
    isRight ? 'enclosed' : 'MISSED',
    digitsOfEstimates(result, set),
    stats.boxes,
    stats.seconds.toFixed(2),
  ];
  console.log(name.padEnd(9) + cells.map((cell, i) => String(cell).padStart([11, 7, 11, 11, 8, 11, 9][i])).join(''));
}
