// Compares IBEX's `ibexopt` with infimum, on Minibex files.
//   npx tsx benchmarks/ibex.ts IBEXOPT [--limit SECONDS] [--slow SECONDS] [--figure FILE.svg] FOLDER...
// Build first. IBEX should have its default libraries, Gaol and SoPlex.
import { compareWith } from './peers/compare.ts';
import { runOf, timed } from './peers/runs.ts';

compareWith({
  name: 'IBEX',
  program: 'IBEXOPT',
  files: /\.(mbx|bch)$/,
  defaultLimit: 10,
  // It prints twelve digits.
  slack: 1e-9,
  run(ibexopt, path, { absolute, relative }, limit) {
    const args = [path, '-r', relative, '-a', absolute, '-t', String(limit), '-o', 'result.cov'];
    const { seconds, output } = timed(ibexopt, args, limit);
    const ends = /f\* in\s*\[([^,]+),([^\]]+)\]/.exec(output)?.slice(1);
    const value = ends?.map((end) => Number(end.replace('inf', 'Infinity')));
    return runOf(/optimization successful|infeasible problem/.test(output), seconds, limit, value);
  },
});
