// Checks many random problems against the high-precision oracle: npx tsx scripts/random-formulas.ts [COUNT] [FIRST_SEED]
// Each fault is printed with its seed and the simplest problem found that still shows it.
import { setup } from '../test/support/build-checked-core.ts';
import { AWKWARD_KINDS } from '../test/support/formulas/awkward.ts';
import { CheckLog } from '../test/support/formulas/check-log.ts';

// The checks reach into the core, and only its checked build shows them all its parts.
setup();
process.env.INFIMUM_CHECKED = '1';
const { runAwkwardTrial, runTrial } = await import('../test/support/formulas/trial.ts');

const KINDS = Object.keys(AWKWARD_KINDS);
const [count = 20_000, firstSeed = 0] = process.argv.slice(2).map(Number);
const checkLog = new CheckLog();
let failures = 0;

for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const kind = KINDS[seed % KINDS.length];
  const report = runTrial(seed, checkLog) ?? runAwkwardTrial(seed, kind, checkLog);
  if (report) console.log(report);
  if (report) failures++;
  // The memory of a compiled kernel is freed only between tasks.
  if (seed % 20 === 0) await new Promise(setImmediate);
}

const { user, system } = process.cpuUsage();
console.table(Object.fromEntries(Object.entries(checkLog.counts).sort()));
console.log(`${failures} of ${count} problems failed, in ${Math.round((user + system) / 1e6)} s of processor time`);
process.exitCode = failures > 0 ? 1 : 0;
