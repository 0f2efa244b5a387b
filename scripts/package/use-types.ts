// Only compiled, against the installed package's declarations and without Node's.
import {
  byName,
  expr,
  fit,
  maximize,
  minimize,
  OptionError,
  type Range,
  readProblem,
  resume,
  roots,
  solve,
  sum,
} from 'infimum';

const result = await minimize(
  sum([1, 2].map((t) => expr`(x - ${t}*y)^2`)),
  { x: [0, 1], y: ['-pi', 2] },
  { tol: 1e-9 },
);
export const names: ('x' | 'y')[] = result.variables;
export const value: Range | null = result.value;

await maximize('x', { x: [0, 1] }, { start: { x: 0.5 }, scheme: 'ring', signal: AbortSignal.timeout(9) });
await minimize(([x]) => x * x, { x: [0, 1] }, { onProgress: ({ boxes }) => boxes.toFixed() });
await minimize('x(1)*x(2)', { 'x[2]': [0, 1] }, { start: { 'x(1)': 0, 'x(2)': 1 }, subjectTo: ['x(1) <= x(2)'] });
await solve(await readProblem('kow'), { workers: 3 }).catch((error) => error instanceof OptionError && error.option);
export const resumed: Range | null | undefined = (await resume('run.ckpt')).value;

const box = { x: [-1, 2], y: ['-pi', 2] };
const found = await minimize('x*y', box);
export const least: number | undefined = found.status === 'solved' ? found.value[0] : undefined;
const { status, value: range } = await solve(await readProblem('kow'));
export const lower: number | undefined = status === 'solved' ? range[0] : undefined;
export const x: number | undefined = byName(found).point?.x;
export const side: Range = byName(await roots('x = y', box)).solutions[0].box.y;

interface Reading {
  readonly t: number;
  readonly y: number;
  readonly takenBy: { readonly name: string };
}
interface Readings {
  readonly t: Float64Array;
  readonly y: number[];
}
declare const rows: Reading[];
declare const columns: Readings;
export const byRows = await fit(rows, 'y = x*t', { x: box.x });
export const squares: Range | undefined = byRows.status === 'solved' ? byRows.value : undefined;
await fit(columns, 'y = x*t', { x: box.x });

// @ts-expect-error: z is not a variable
byName(found).point?.z;
// @ts-expect-error: only a solved result is sure to have a value
found.status === 'infeasible' && found.value[0];
// @ts-expect-error: a number is no table
await fit(3, 'y = x*t', box);
// @ts-expect-error: z is not a variable
await minimize('x', { x: [0, 1] }, { start: { z: 0 } });
// @ts-expect-error: there is no such scheme
await minimize('x', { x: [0, 1] }, { scheme: 'rng' });
// @ts-expect-error: there is no such option
await minimize('x', { x: [0, 1] }, { tolerance: 1 });
// @ts-expect-error: a tolerance is a number
await minimize('x', { x: [0, 1] }, { tol: '1' });
// @ts-expect-error: a problem's formulas are not public
(await readProblem('kow')).objective;
// @ts-expect-error: a system has no value
(await roots('x = 0', { x: [0, 1] })).value;
