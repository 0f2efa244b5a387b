// Kills runs with SIGKILL at random moments, resumes each on another number of ranks, and compares its answer with the
// sequential one. After `npm run build`:
//     npx tsx scripts/kill-and-resume.ts [RUNS] [PROBLEM [FLAGS...]]
import { existsSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Range, Result } from '../src/index.ts';
import { seededRandom } from '../src/numerics/random.ts';
import { SCHEME_NAMES } from '../src/parallel/scheme-settings.ts';
import { runCommand, scratchFolder, startCommand } from '../test/support/command.ts';

/** Five minimizers far apart, under a published algorithm, whose number of boxes no tuning will cut. */
const DEFAULT_PROBLEM = ['siirola-5', '--preset', 'tapamo'];
const MAX_WORKERS = 2;
/** These wait for a message at every box, which takes minutes on a busy machine. Their runs are only killed. */
const SLOW_SCHEMES: readonly string[] = ['master-slave', 'central-tree', 'task-per-box'];
const QUICK_SCHEMES = SCHEME_NAMES.filter((name) => !SLOW_SCHEMES.includes(name));

const runs = Number(process.argv[2] ?? 50);
const problem = process.argv.length > 3 ? process.argv.slice(3) : DEFAULT_PROBLEM;
const random = seededRandom(1, 0);
const pick = <T>(choices: readonly T[]): T => choices[Math.floor(random() * choices.length)];
const { pathOf, remove } = scratchFolder();
const checkpoint = pathOf('run.ckpt');

function placement(workers: number, schemes: readonly string[]): string[] {
  return ['--workers', `${workers}`, '--scheme', pick(schemes), '--transport', pick(['threads', 'cluster'])];
}

async function resultOf(flags: string[]): Promise<Result> {
  const { stdout, stderr, status } = await runCommand([...flags, '--json']);
  if (status !== 0) throw new Error(`exit status ${status} from ${flags.join(' ')}\n${stderr}`);
  return JSON.parse(stdout);
}

/** Returns whether the kill came before the end. The clock starts with the first checkpoint that shows some work. */
async function killMidway(flags: string[], withinSeconds: number): Promise<boolean> {
  rmSync(checkpoint, { force: true });
  const saving = ['--checkpoint', checkpoint, '--checkpoint-every', '0.002', '--log-level', 'info'];
  const { child, seen, finished } = startCommand([...problem, ...flags, ...saving]);
  while (child.exitCode === null && !/"boxes":[1-9]/.test(seen.stderr)) await sleep(2);
  await sleep(1000 * withinSeconds * random());
  child.kill('SIGKILL');
  return (await finished).status === null;
}

const overlap = (a: Range, b: Range): boolean => a[0] <= b[1] && b[0] <= a[1];

function agree(a: Result, b: Result): boolean {
  const twins = a.solutions.map(({ box, unique }) =>
    b.solutions.filter((other) => other.unique === unique && box.every((side, i) => overlap(side, other.box[i]))),
  );
  const haveSameSolutions = a.solutions.length === b.solutions.length && twins.every(({ length }) => length === 1);
  return a.status === b.status && overlap(a.value as Range, b.value as Range) && haveSameSolutions;
}

function describe({ status, value, solutions, stats }: Result): string {
  const unique = solutions.filter((solution) => solution.unique).length;
  return `${status}, [${value}], ${solutions.length} solutions of which ${unique} unique, ${stats.boxes} boxes`;
}

const sequential = await resultOf([...problem, '--workers', '0']);
console.log(`sequential: ${describe(sequential)}`);
let right = 0;
for (let run = 1; run <= runs; run++) {
  const workers = Math.floor(random() * (MAX_WORKERS + 1));
  const before = placement(workers, SCHEME_NAMES);
  const after = placement((workers + 1 + Math.floor(random() * MAX_WORKERS)) % (MAX_WORKERS + 1), QUICK_SCHEMES);
  // A run that ended before its kill shows nothing, so it is done again.
  let withinSeconds = sequential.stats.seconds;
  while (!(await killMidway(before, withinSeconds))) withinSeconds /= 2;
  const midWrite = existsSync(`${checkpoint}.part`) ? ', in the middle of a write' : '';
  rmSync(`${checkpoint}.part`, { force: true });

  const result = await resultOf(['--resume', checkpoint, ...after]);
  const savedBoxes = result.stats.ranks.reduce((boxes, rank) => boxes - rank.boxes, result.stats.boxes);
  const isRight = agree(sequential, result);
  right += Number(isRight);
  const story = `${before.join(' ')} killed after ${savedBoxes} boxes${midWrite}; then ${after.join(' ')}`;
  console.log(`${run}: ${isRight ? 'the same' : `DIFFERENT (${describe(result)})`}: ${story}`);
}
remove();
console.log(`${right} of ${runs} resumed runs gave the sequential answer`);
process.exitCode = right === runs ? 0 : 1;
