// Only compiled. It compiles against the types of release 6c709c2, and must against every later one: only add to it.
import * as infimum from 'infimum';
import { type Box, type FitData, type FitResult, fit, minimize, type Range, type Result, solve } from 'infimum';

const problem = await infimum.readProblem('kow');
const box: Box<'x' | 'y'> = { x: [0, 1], y: ['-pi', 2] };
export const bounds: readonly [infimum.Bound, infimum.Bound] = box.x;

// Results are interfaces, which a program extends, builds and changes.
interface Labelled extends Result {
  readonly label: string;
}
interface Graded extends FitResult<'a'> {
  readonly grade: number;
}
export const labelled: Labelled = { ...(await solve(problem)), label: 'kow' };
export const grade = (fitted: FitResult<'a'>): Graded => ({ ...fitted, grade: 1 });
export const restate = (result: Result, status: infimum.Status): Result => ({ ...result, status, value: null });
export const statuses: Record<Result['status'], number> = {
  solved: 0,
  stopped: 1,
  imprecise: 2,
  unbounded: 3,
  unproved: 4,
  infeasible: 5,
};

// A variable takes its type from a call, and is then given the result of the program's own function.
const again = (): Promise<Result> => solve(problem, { tol: 1e-9 });
export let latest = await solve(problem);
latest = await again();
latest = labelled as Result;
export const all = [await minimize<'x' | 'y'>('x + y', box)];
all.push(JSON.parse('') as Result<'x' | 'y'>);
export const standIn: typeof solve = again;
export let fitted = await fit<'a'>('line.csv', 'y = a*t', { a: [0, 9] });
fitted = JSON.parse('') as FitResult<'a'>;

export async function least<Name extends string>(within: Box<Name>): Promise<Range | null> {
  const { status, value } = await minimize('1', within);
  return status === 'solved' && value !== null ? value : null;
}
export const fitAny = (data: FitData): Promise<FitResult> => fit(data, 'y = a*t', { a: [0, 9] } as const);
export const resumed: infimum.RootsResult & Partial<Result> = await infimum.resume('run.ckpt');
export const point: number[] | null = latest.point;
export const sides: Range[] = (await infimum.roots('x = y', box)).solutions[0].box;

// @ts-expect-error: a side has two bounds
await minimize('x', { x: [0] });
// @ts-expect-error: and no more
await minimize('x', { x: [0, 1, 2] });
// @ts-expect-error: there may be no value
(await solve(problem)).value[0];
