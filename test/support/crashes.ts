// A simulated run whose workers die at seeded times, through the same recovery as a real one.

import { seededRandom } from '../../src/numerics/random.ts';
import { SCHEME_NAMES } from '../../src/parallel/scheme-settings.ts';
import { runProblem } from '../../src/solver/api/run-problem.ts';
import type { Result } from '../../src/solver/result/result.ts';
import { MAX_RECOVERIES } from '../../src/solver/run/supervisor.ts';
import { formulaSizeOf } from '../../src/solver/run/transports.ts';
import { loadProblem } from '../../src/solver/source.ts';
import { simulator } from '../../src/transports/sim/simulator.ts';
import { type Transport, WorkerDeath } from '../../src/transports/transport.ts';

/** Its minimum is 0, at 20 points all over the box, so that hardly a box can be lost unnoticed. */
const FORMULA = '((x^2 - 1)*(x^2 - 4))^2 + (u*(u^2 - 1)*(u^2 - 4))^2'.replaceAll('u', '(y - x/8)');
const MINIMIZERS = [-2, -1, 1, 2].flatMap((x) => [-2, -1, 0, 1, 2].map((u) => [x, u + x / 8]));
const RECIPE = { form: 'mean-value', devices: ['midpoint'], tol: 1e-3, logLevel: 'silent' } as const;
/** Fixed costs, so that the crashes fall within the run whatever the defaults are. */
const COSTS = { simBoxCost: 10, simFCost: 0, simGradientCost: 0, simLatency: 5, simJitter: 4, simSlice: 30 };
const RUN_BOX_SECONDS = 0.006;

export async function crashInSimulator(seed: number) {
  const random = seededRandom(seed, 0);
  const problem = await loadProblem({ format: 'inline', minimize: FORMULA, variables: { x: [-3, 2.5], y: [-3, 2.7] } });
  const workers = 1 + Math.floor(random() * 7);
  const scheme = SCHEME_NAMES[seed % SCHEME_NAMES.length];
  const spanSeconds = RUN_BOX_SECONDS / (workers + 1);
  let attempts = 0;
  let fromSnapshots = 0;
  const transport: Transport = {
    run(launch) {
      const crashSeconds = attempts++ < MAX_RECOVERIES ? random() * spanSeconds : Infinity;
      return simulator({ ...COSTS, seed: seed + attempts }, formulaSizeOf(problem)).run({
        ...launch,
        watch(seconds) {
          if (seconds >= crashSeconds) throw new WorkerDeath(workers, 'a simulated crash');
          launch.watch(seconds);
        },
        async assemble(communicator) {
          const rank = await launch.assemble(communicator);
          if (communicator.id === 0 && rank.search.length > 1) fromSnapshots++;
          return rank;
        },
      });
    },
  };
  const checkpointEvery = spanSeconds * (0.01 + random() / 3);
  const options = { ...RECIPE, transport: 'sim', workers, scheme, seed, checkpointEvery } as const;
  const result = (await runProblem(problem, options, { transport })).result as Result;
  return { faults: [...faultsOf(result, attempts - 1)], crashes: attempts - 1, fromSnapshots };
}

function* faultsOf({ status, value, solutions, stats }: Result, crashes: number) {
  if (status !== 'solved') yield `the status is ${status}`;
  if (!value || value[0] > 0 || value[1] < 0 || value[1] - value[0] > RECIPE.tol) yield `the value is ${value}`;
  if (stats.recoveries !== crashes) yield `${stats.recoveries} recoveries from ${crashes} crashes`;
  for (const point of MINIMIZERS) {
    if (!solutions.some(({ box }) => point.every((x, i) => box[i][0] <= x && x <= box[i][1]))) yield `lost ${point}`;
  }
}
