// One random problem from a seed: its enclosures are checked, then it is solved by a random recipe and the result checked.
import { inlineProblem } from '../../../src/formats/inline.ts';
import { Arena } from '../../../src/kernel/arena.ts';
import { facesOf, StartingBox } from '../../../src/numerics/boxes/starting-box.ts';
import { Random } from '../random.ts';
import { drawAwkward } from './awkward.ts';
import { checkEnclosures } from './check-enclosures.ts';
import { checkLimits } from './check-limits.ts';
import { CheckLog } from './check-log.ts';
import { checkPresolve } from './check-presolve.ts';
import { checkResult, checkRoots } from './check-result.ts';
import { type Formula, simpler } from './formula.ts';
import { drawBlueprint, inlineOf, type RandomProblem } from './problems.ts';
import { drawRun, solve } from './runs.ts';

/** Reserving a memory is slow, so the enclosure checks of many trials share one. */
const ARENA_BYTES = 1 << 24;

let arena = new Arena();

/** Adds the trial's checks to the checkLog. Returns a report on the simplest failing problem found, if the trial fails. */
export function runTrial(seed: number, checkLog: CheckLog): string | undefined {
  const { pieces, build } = drawBlueprint(new Random(seed));
  const faultsBefore = checkLog.faults.length;
  checkLimits(new Random(seed), checkLog);
  if (checkLog.faults.length > faultsBefore) return `seed ${seed}, limit: ${checkLog.faults[faultsBefore].detail}`;
  examine(build(pieces), seed, checkLog);
  let fault = checkLog.faults.at(faultsBefore);
  if (!fault) return undefined;

  const { kind } = fault;
  const stillFails = (candidate: readonly Formula[]): boolean => {
    const found = examine(build(candidate), seed, new CheckLog()).faults.find((other) => other.kind === kind);
    fault = found ?? fault;
    return found !== undefined;
  };
  const shrunk = (formulas: readonly Formula[]): readonly Formula[] => {
    const smaller = formulas
      .flatMap((formula, i) => [...simpler(formula)].map((other) => formulas.with(i, other)))
      .find(stillFails);
    return smaller ? shrunk(smaller) : formulas;
  };
  const simplest = build(shrunk(pieces));
  return `seed ${seed}, ${kind}: ${fault.detail}\n  ${JSON.stringify(inlineOf(simplest))}\n  ${JSON.stringify(drawRun(seed, simplest))}`;
}

/** The same for a problem of one of the kinds that the presolve restates. */
export function runAwkwardTrial(seed: number, kind: string, checkLog: CheckLog): string | undefined {
  const random = new Random(seed);
  const drawn = drawAwkward(random, kind);
  const faultsBefore = checkLog.faults.length;
  checkPresolve(drawn, random, checkLog);
  const run = drawRun(seed, drawn);
  const settings = { ...run.settings, preset: 'auto', devices: undefined };
  const outcome = solve(inlineProblem(inlineOf(drawn)), { ...run, settings, lipschitz: undefined }, checkLog);
  checkResult(drawn, settings, outcome, random, checkLog);
  const fault = checkLog.faults.at(faultsBefore);
  return fault && `seed ${seed} of ${kind}, ${fault.kind}: ${fault.detail}\n  ${JSON.stringify(inlineOf(drawn))}`;
}

function examine(drawn: RandomProblem, seed: number, checkLog: CheckLog): CheckLog {
  const random = new Random(~seed);
  try {
    const problem = inlineProblem(inlineOf(drawn));
    const { graph, variables, objective } = problem;
    const run = drawRun(seed, drawn);
    if (objective) {
      const formula: Formula = drawn.isMirrored ? ['neg', drawn.objective] : drawn.objective;
      const domain = new StartingBox(variables.map((variable) => facesOf(graph, variable))).outer;
      if (arena.doubles.byteLength > ARENA_BYTES) arena = new Arena();
      checkEnclosures({ formula, graph, root: objective.body, domain }, arena, random, checkLog);
      checkResult(drawn, run.settings, solve(problem, run, checkLog), random, checkLog);
    } else {
      checkRoots(drawn, solve(problem, run, checkLog), checkLog);
    }
  } catch (error) {
    // Every problem is well formed, so a refusal is a fault too.
    checkLog.check('crash', false, () => (error instanceof Error ? String(error.stack) : String(error)));
  }
  return checkLog;
}
