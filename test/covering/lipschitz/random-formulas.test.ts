// Random formulas of all operators, against the high-precision oracle. LIPSCHITZ_TRIALS=5000 makes a long run of it.
import { expect, it } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { CheckLog } from '../../support/formulas/check-log.ts';
import { checkResult } from '../../support/formulas/check-result.ts';
import { drawBlueprint, inlineOf } from '../../support/formulas/problems.ts';
import { Random } from '../../support/random.ts';
import { GOAL, lipschitz } from '../support.ts';

const TRIALS = Number(process.env.LIPSCHITZ_TRIALS ?? 100);

it('either refuses a formula or is right about it', { timeout: 1200 * TRIALS }, () => {
  let solved = 0;
  for (let seed = 1; seed <= TRIALS; seed++) {
    const random = new Random(seed);
    const { pieces, build } = drawBlueprint(random, 0);
    const drawn = build(pieces);
    if (drawn.constraints.length > 0) continue;
    const settings = {
      ...GOAL,
      tol: random.pick([1e-2, 1e-6, 0]),
      relTol: random.pick([0, 0, 1e-4]),
      maxEvaluations: random.pick([20, 500, 3000]),
      constant: random.pick(['local', 'local', 'local', 'global'] as const),
      cover: random.pick(['triangulation', 'corner', 'regular'] as const),
      branch: random.pick(['longest-edge', 'all-edges'] as const),
      bound: random.pick(['vertices', 'all-vertices', 'centre'] as const),
      select: random.pick(['best-first', 'breadth-first', 'depth-first']),
    };
    const checkLog = new CheckLog();
    try {
      const outcome = lipschitz(inlineProblem(inlineOf(drawn)), settings);
      checkResult(drawn, { ...settings, preset: 'auto', eqTol: 0 }, outcome, random, checkLog);
      if (outcome.status === 'solved') solved++;
    } catch (error) {
      expect(String(error)).toMatch(/no Lipschitz constant can be proved|needs a finite range/);
    }
    expect(checkLog.faults, JSON.stringify([seed, inlineOf(drawn), settings])).toEqual([]);
  }
  expect(solved).toBeGreaterThan(TRIALS / 20);
});
