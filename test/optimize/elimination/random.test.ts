// Random sparse sums of random formulas, against the oracle and against the plain search. Every third is solved on
// several ranks.
import { expect, test } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { Dice } from '../../../src/transports/sim/hostile/machine.ts';
import { CheckLog } from '../../support/formulas/check-log.ts';
import { checkResult } from '../../support/formulas/check-result.ts';
import { drawFormula, drawMember, drawSide, numberOf } from '../../support/formulas/draw.ts';
import { type Formula, roughly, substituted } from '../../support/formulas/formula.ts';
import { inlineOf, type RandomProblem } from '../../support/formulas/problems.ts';
import { valueAt } from '../../support/formulas/truth.ts';
import { searchOf } from '../../support/interval-search.ts';
import { attempt, fromDecimal } from '../../support/oracle/real.ts';
import { Random } from '../../support/random.ts';
import { runHostile } from './hostile.ts';

/** More with INFIMUM_SPARSE_TRIALS, and others with INFIMUM_SPARSE_SEED. */
const FIRST_SEED = Number(process.env.INFIMUM_SPARSE_SEED ?? 1);
const TRIALS = Number(process.env.INFIMUM_SPARSE_TRIALS ?? 20);

const GRAPHS = [
  '01 12 23',
  '01 12 23 34 45',
  '01 02 03 04',
  '01 12 23 34 40',
  '01 23 45 02 24 13 35',
  '012 123 234',
  '01 12 23 34 41 50 51 52 53 54',
].map((graph) => graph.split(' ').map((scope) => [...scope].map(Number)));

/** Half of them are sums of terms that vanish at one point and are nowhere negative. */
function drawSparse(random: Random): RandomProblem {
  const scopes = random.pick(GRAPHS);
  const sides = Array.from({ length: Math.max(...scopes.flat()) + 1 }, () =>
    random.chance(0.7) ? random.pick([['-2', '2'] as const, ['0.1', '3'] as const]) : drawSide(random),
  );
  const point = sides.map(([lower, upper]) => {
    const [lo, hi] = [numberOf(lower), numberOf(upper)];
    for (;;) {
      const rounded = Number(drawMember(random, lo, hi).toPrecision(4));
      if (lo <= rounded && rounded <= hi) return String(rounded);
    }
  });
  const draw = (scope: number[]): Formula => {
    const own = substituted(drawFormula(random, scope.length, 1 + random.below(4)), scope);
    const product = scope.reduce<Formula>((all, i) => ['mul', all, i], random.pick(['1', '0.3', '2']));
    const formula: Formula = ['add', own, random.chance(0.5) ? ['sin', product] : product];
    const isDefined =
      Math.abs(roughly(formula)(point.map(Number))) < 1e9 &&
      typeof attempt(() => valueAt(formula, point.map(fromDecimal))) !== 'string';
    return isDefined ? formula : random.chance(0.1) ? ['sub', scope[0], scope[1]] : draw(scope);
  };
  const offPoint = (formula: Formula): Formula => ['sub', formula, substituted(formula, point)];
  const isPlanted = random.chance(0.5);
  const terms = scopes
    .map(draw)
    .map((term): Formula => (isPlanted ? [random.pick(['sqr', 'abs'] as const), offPoint(term)] : term));
  const bowls = sides.map((_, i): Formula => ['sqr', offPoint(i)]).filter(() => random.chance(0.8));
  const constraints = Array.from({ length: random.pick([0, 0, 1, 2]) }, () => ({
    body: offPoint(draw(random.pick(scopes))),
    relation: random.pick(['<=', '<=', '='] as const),
  }));
  const objective = [...terms, ...bowls].reduce((a, b) => ['add', a, b]);
  return {
    sides,
    objective,
    constraints,
    isMirrored: random.chance(0.2),
    isSystem: false,
    minimizers: isPlanted ? [point] : [],
  };
}

function solve(drawn: RandomProblem, settings, maxEffort: number) {
  const search = searchOf(inlineProblem(inlineOf(drawn)), settings);
  search.seed();
  while (search.length > 0 && (search.counters.effort ?? 0) < maxEffort) search.work(4);
  return { ...search.conclude(), devices: search.counters.devices };
}

function solveOnRanks(drawn: RandomProblem, settings, maxEffort: number) {
  const problem = inlineProblem(inlineOf(drawn));
  const { outcome, counters } = runHostile(() => searchOf(problem, settings), new Dice(settings.seed, 0), maxEffort);
  return { ...outcome, devices: counters.devices };
}

test('elimination agrees with the oracle and with the plain search', { timeout: 3000 * TRIALS }, () => {
  const log = new CheckLog();
  let [helped, solved] = [0, 0];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + TRIALS; seed++) {
    const random = new Random(seed);
    const drawn = drawSparse(random);
    const settings = {
      preset: 'tapamo',
      devices: ['elimination'],
      find: random.pick(['all', 'value'] as const),
      tol: random.pick([1e-3, 1e-6]),
      relTol: 0,
      seed,
      memoryBytes: random.pick([2e5, 1e8, 1e8]),
    };
    const outcome = (seed % 3 === 0 ? solveOnRanks : solve)(drawn, settings, random.pick([1e6, 2e7, 2e7]));
    checkResult(drawn, settings, outcome, random, log);
    const story = `seed ${seed}: ${JSON.stringify(inlineOf(drawn))}`;
    expect(log.faults, story).toEqual([]);
    const plain = solve(drawn, { find: 'value', devices: ['affine', 'monotonicity', 'multistart'] }, 2e6);
    if (plain.value && outcome.value && ![plain, outcome].some(({ equalities }) => equalities === 'relaxed')) {
      expect(outcome.value[0], story).toBeLessThanOrEqual(plain.value[1]);
      expect(plain.value[0], story).toBeLessThanOrEqual(outcome.value[1]);
    }
    if (outcome.devices.elimination.narrowed + outcome.devices.elimination.discarded > 0) helped++;
    if (outcome.status === 'solved') solved++;
  }
  expect(helped).toBeGreaterThan(TRIALS / 2);
  expect(solved).toBeGreaterThan(TRIALS / 4);
});
