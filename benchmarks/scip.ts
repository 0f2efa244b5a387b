// Compares SCIP's program `scip` with infimum, on .nl files.
//   npx tsx benchmarks/scip.ts SCIP [--limit SECONDS] [--slow SECONDS] [--figure FILE.svg] FOLDER...
// Build first. SCIP needs its AMPL reader, which it has by default from release 8 on.
import { compareWith } from './peers/compare.ts';
import { runOf, timed } from './peers/runs.ts';

/** What SCIP prints for a bound that it does not have. */
const SCIP_INFINITY = 1e20;

compareWith({
  name: 'SCIP',
  program: 'SCIP',
  files: /\.nl$/,
  defaultLimit: 5,
  // Its points may break each constraint by 1e-6, and so be a little better than any that is feasible.
  slack: 1e-4,
  run(scip, path, { absolute, relative }, limit) {
    const limits = [`time ${limit}`, `gap ${relative}`, `absgap ${absolute}`].map((setting) => `set limits ${setting}`);
    const args = [...limits, `read "${path}"`, 'optimize', 'quit'].flatMap((command) => ['-c', command]);
    const { seconds, output } = timed(scip, args, limit);
    const status = /^SCIP Status\s*:.*\[(.*)\]/m.exec(output)?.[1] ?? '';
    const bounds = [...output.matchAll(/^(?:Primal|Dual) Bound\s*:\s*(\S+)/gm)].map(([, bound]) => Number(bound));
    const ends = bounds.map((bound) => (Math.abs(bound) < SCIP_INFINITY ? bound : bound * Infinity));
    const value = ends.length === 2 ? [Math.min(...ends), Math.max(...ends)] : undefined;
    return runOf(['optimal solution found', 'gap limit reached', 'infeasible'].includes(status), seconds, limit, value);
  },
});
