// The conformance suite at length, with counts and excess widths: npx tsx scripts/conformance.ts [CASES]
// CASES is the number of awkward and of ordinary arguments for each operator and evaluator.
import { isEmpty } from '../src/interval/bounds.ts';
import type { OperatorName } from '../src/model/operators/operator.ts';
import { OPERATORS } from '../src/model/operators.ts';
import { awkwardFaults, ordinaryFaults } from '../test/support/conformance/against-oracle.ts';
import {
  type Evaluator,
  KERNEL,
  SCALAR,
  SIGNED_KERNEL,
  SPECIALISED_KERNEL,
} from '../test/support/conformance/evaluator.ts';
import { ERRATA, hasItf1788, readItf1788 } from '../test/support/conformance/itf1788.ts';
import { judge, type Vector } from '../test/support/conformance/vectors.ts';
import { excessUlps } from '../test/support/oracle/doubles.ts';

const EVALUATORS: Evaluator[] = [SCALAR, KERNEL, SIGNED_KERNEL, SPECIALISED_KERNEL];
/** The kernel rounds outward by at least η = 1e-290, so a smaller end has no meaningful distance in ulps. */
const NEGLIGIBLE = 1e-280;
const cases = Number(process.argv[2] ?? 5000);
const faults: string[] = [];

/** How many results are the tightest, how many are that near to it, and how many are wider still. */
function tally(evaluator: Evaluator, vectors: Vector[]): Record<string, number> {
  const row = { vectors: vectors.length, wrong: 0, tightest: 0, '≤ 4 ulps': 0, '≤ 32': 0, '≤ 4096': 0, wider: 0 };
  const flushed = (x: number): number => (Math.abs(x) < NEGLIGIBLE ? 0 : x);
  for (const vector of vectors) {
    const { bounds, fault } = judge(evaluator, vector);
    const [ours, best] = [bounds, vector.expected].map(({ lo, hi }) => ({ lo: flushed(lo), hi: flushed(hi) }));
    const ulps = isEmpty(best) && !isEmpty(ours) ? Infinity : excessUlps(ours, best);
    if (fault) faults.push(`${evaluator.name}: ${fault}`);
    if (fault) row.wrong++;
    else if (bounds.lo === vector.expected.lo && bounds.hi === vector.expected.hi) row.tightest++;
    else row[ulps <= 4 ? '≤ 4 ulps' : ulps <= 32 ? '≤ 32' : ulps <= 4096 ? '≤ 4096' : 'wider']++;
  }
  return row;
}

if (hasItf1788) {
  const { vectors, withEmptyArgument } = readItf1788();
  console.log(
    `ITF1788: ${withEmptyArgument} vectors with an empty argument left out, ${Object.keys(ERRATA).length} corrected`,
  );
  for (const direction of ['forward', 'reverse']) {
    const own = vectors.filter(({ reverse }) => (reverse ? 'reverse' : 'forward') === direction);
    console.log(direction);
    console.table(Object.fromEntries(EVALUATORS.map((evaluator) => [evaluator.name, tally(evaluator, own)])));
  }
} else {
  console.log('The vectors of ITF1788 are absent: set ITF1788 to their folder.');
}

const worst: Record<string, Record<string, number>> = {};
for (const name of Object.keys(OPERATORS) as OperatorName[]) {
  worst[name] = {};
  for (const evaluator of EVALUATORS) {
    const count = evaluator.isSlow ? Math.ceil(cases / 50) : cases;
    const ordinary = ordinaryFaults(evaluator, name, count);
    worst[name][evaluator.name] = ordinary.worstUlps;
    for (const fault of ordinary.faults.concat(awkwardFaults(evaluator, name, count))) {
      faults.push(`${evaluator.name}: ${fault}`);
    }
  }
}
console.log(`The greatest excess over the tightest enclosure at ${cases} random points, in ulps`);
console.table(worst);
console.log([...faults.slice(0, 40), `${faults.length} faults`].join('\n'));
process.exitCode = faults.length > 0 ? 1 : 0;
