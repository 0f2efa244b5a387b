// What each proof must check before it is trusted, on a case in which it would otherwise claim something false.
import { describe, expect, test } from 'vitest';
import { Graph } from '../../../src/model/graph.ts';
import { boundAlong, towardsInfinity, towardsRoundPoint } from '../../../src/optimize/asymptotics/approach.ts';
import { Expander } from '../../../src/optimize/asymptotics/expander.ts';
import { compileCurve } from '../../../src/optimize/relaxation/chord-pass.ts';
import { ceilingOf } from '../../../src/optimize/results/known-optimum.ts';
import { lowerTotal, outcomeOf, upperTotal } from '../../../src/optimize/results/outcome.ts';
import { CurveSampler } from '../../../src/optimize/structure/curve-sampler.ts';
import { findCurves } from '../../../src/optimize/structure/curves.ts';
import { decompositionOf } from '../../../src/optimize/structure/decompose.ts';
import { tabulate } from '../../../src/optimize/structure/tabulate.ts';
import { check, dotOf, drawn, exact, range } from '../../numerics/proofs/exact.ts';
import { CAMEL, CAMEL_BOX, CAMEL_MINIMUM } from '../../support/camel.ts';
import { candidateIn, drain, intervalsIn } from '../../support/core.ts';
import { expectEncloses, problemOf, runSearch } from '../../support/interval-search.ts';
import { Random } from '../../support/random.ts';
import { holds, rig, SETTINGS } from '../devices/rig.ts';

/** The double below 1/10. */
const ALMOST_A_TENTH = 0.09999999999999999;

describe('the incumbent', () => {
  function takes(formula: string, variables: string, x: number) {
    const { context, core } = rig(formula, variables);
    const sample = core.create('Sample', 1);
    sample.point[0] = x;
    return context.incumbent.consider(context.evaluator.sample(sample, false));
  }

  test.each([
    ['the starting box', 'x', 'x in [0.1, 1]'],
    ["the objective's domain", 'sqrt(x - 0.1)', 'x in [0, 1]'],
    ["a constraint's domain", 'x; sqrt(x - 0.1) <= 1', 'x in [0, 1]'],
    ['the feasible set', 'x; x >= 0.1', 'x in [0, 1]'],
  ])('takes no point from just outside %s', (_, formula, variables) => {
    expect([takes(formula, variables, ALMOST_A_TENTH), takes(formula, variables, 0.1)]).toEqual([false, true]);
  });

  test('takes no point from beyond the decimal tolerance of an equality', () => {
    expect(exact(1e-8).times(1e8).isAtMost(1)).toBe(false);
    expect([takes('-x; x = 0', 'x in [-1, 1]', 1e-8), takes('-x; x = 0', 'x in [-1, 1]', 0)]).toEqual([false, true]);
  });
});

describe('the constraints', () => {
  test('leave a box all of the decimal tolerance of an equality', () => {
    const { context, core } = rig('-x; x = 0', 'x in [-1, 1]', { eqTol: 0.3 });
    const box = intervalsIn(core, [[-1, 1]]);
    context.constraints.propagate(box, Infinity);
    expect(exact(3).over(10).isAtMost(box.hi(0)) && box.hi(0) < 0.31).toBe(true);
  });

  test('are not judged on a swept box by their values at a point since', () => {
    const { context, core } = rig('x; x >= 0', 'x in [-2, 2]');
    const box = intervalsIn(core, [[-1, 1]]);
    context.constraints.propagate(box, Infinity);
    context.constraints.encloseAt(core.doubles([0.5]));
    expect(context.constraints.areInactiveOn(box)).toBe(false);
  });

  test.each([
    ['meets its bound', 'x; x >= 0', 1e-8],
    ['is at the edge of its domain', 'x; sqrt(x) <= 5', 1e-8],
    ['leaves its band below', 'x; x - 2 = 0', 1.75],
  ])('are not inactive where one %s', (_, formula, eqTol) => {
    const { context, core } = rig(formula, 'x in [-2, 2]', { eqTol });
    const areInactive = (lo: number) => context.constraints.areInactiveOn(intervalsIn(core, [[lo, 1]]));
    expect([areInactive(0), areInactive(0.5)]).toEqual([false, true]);
  });
});

describe('the gradient holds on the whole box in focus after', () => {
  function expectWholeAfter(disturb, rounds = 1) {
    const parts = rig('x^4 + 1', 'x in [-3, 3]');
    const { context, core } = parts;
    for (const _ of range(rounds)) {
      const box = intervalsIn(core, [[-1, 2]]);
      context.focus(box);
      disturb(parts, box);
      expect(context.evaluator.gradient().hi(0)).toBeGreaterThanOrEqual(32);
    }
  }

  test('propagation', () => {
    expectWholeAfter(({ context: { evaluator } }, box) => {
      evaluator.propagateCutoff(2, box);
      expect(evaluator.gradientAtMinimizers().hi(0)).toBeLessThan(5);
    });
  });

  test('propagation through parts that the kernel may skip', () => {
    const { context, core } = rig('sum(i=1:40, exp(x*i/10)) + sum(i=1:40, exp(y*i/10))', 'x in [0, 2], y in [0, 2]');
    const box = intervalsIn(core, range(2).fill([0, 2]));
    context.focus(box);
    context.evaluator.propagateCutoff(81, box);
    expect(context.evaluator.gradientAtMinimizers().hi(0)).toBeLessThan(200);
    expect(context.evaluator.gradient().hi(0)).toBeGreaterThan(4 * Math.exp(8));
  });

  test('a sample', () => {
    expectWholeAfter(({ context, core }) => context.evaluator.sample(core.create('Sample', 1), true));
  });

  test('a look at the best point', () => {
    expectWholeAfter(({ context, core }) => {
      context.incumbent.value = 1;
      core.create('Isolation', context).isWorthPursuing(1e-3);
    });
  });

  test('a search for a start', () => {
    expectWholeAfter(({ context, core, apply }) => {
      // So many that points have a kernel of their own, and no longer tell of the change.
      const sample = core.create('Sample', 1);
      for (const _ of context.meter.effort < 1e6 ? range(5000) : []) context.evaluator.sample(sample, false);
      context.meter.effort += 1e6;
      apply('multistart', [[-1, 2]], 1.5, 0, 1);
    }, 12);
  });
});

test('a pass that gives up leaves no results of an earlier point', () => {
  // A pass gives up between its chunks, so it must be long.
  const { context, core } = rig('ln(x) + sum(i=1:300, x^2*sin(i*x)) + ln(x)^2', 'x in [-1, 1]');
  const sample = core.create('Sample', 1);
  const sampleAt = (x: number) => {
    sample.point[0] = x;
    return context.evaluator.sample(sample, true);
  };
  sampleAt(1);
  expect(sampleAt(0).gradient.hi(0)).toBe(Infinity);
  expect(sampleAt(-1).hi).toBe(Infinity);
});

describe('a relaxation', () => {
  test('fits no chord beyond the domain that its curve was compiled for', () => {
    const { search, context, core } = rig('x', 'x');
    const [graph, chord] = [new Graph(), core.call('Chord')];
    const { arena } = search.objective.kernel.slots;
    const curve = compileCurve(graph, (x) => graph.apply('exp', x), { lo: 0, hi: 1 }, arena, context.meter);
    expect(() => curve.fit(-1, 1, chord)).not.toThrow();
    expect(chord.slope).toBeNaN();
  });

  test('reads the kernel that has replaced its own', () => {
    const { search, apply } = rig('x*sin(x) + x*y', 'x in [0, 6], y in [0, 1]');
    const { task, objective } = search;
    apply('affine', [
      [1, 2],
      [0, 1],
    ]);
    objective.useTables(tabulate(objective.kernel.slots, findCurves(task.graph, task.objective)));
    expect(
      apply(
        'affine',
        [
          [4, 5],
          [0, 1],
        ],
        -4,
      ).boxes.some((box) => holds(box, [4.9, 0])),
    ).toBe(true);
  });

  test('fits no chord across a jump', () => {
    expect(rig('atan2(x, -1) - 20*x', 'x in [-1, 2]').apply('affine', [[-0.1, 0.2]]).lower).toBeLessThan(-3.14);
  });

  test('does not take the word of the simplex method that nothing is feasible', () => {
    // Only a pivot that is too small for it leads to the feasible corner.
    const { context, core } = rig('y; x + 5e-10*y >= 1.0000000004', 'x in [-1, 1], y in [-1, 1]');
    const box = intervalsIn(core, range(2).fill([-1, 1]));
    context.constraints.enclose(box);
    expect(core.call('polytopeOf', context).bound(box, Infinity)).toBeLessThanOrEqual(0.8);
  });

  test('takes no concave square for a parabola', () => {
    expect(rig('x - 3*(x - 1)^2', 'x in [-1, 2]').apply('affine', [[-1, 2]], 0).lower).toBeLessThanOrEqual(-13);
  });
});

describe('the loop', () => {
  test('asks of each box anew whether a minimizer must be stationary', () => {
    const { context, core } = rig('abs(x)', 'x in [-1, 2]');
    const holdOn = (lo: number) => {
      context.focus(intervalsIn(core, [[lo, 2]]));
      return context.conditionsHold();
    };
    expect([holdOn(1), holdOn(-1)]).toEqual([true, false]);
  });

  test('cuts no gap of an earlier box out of the next', () => {
    const { search, context, core } = rig('x^2', 'x in [-1, 2]', { split: 'gap', devices: ['midpoint'] });
    search.loop.seed();
    context.gap.note(0, -0.5, 0.5, 0.9);
    search.loop.step(false);
    expect(drain(core, search.queue, 1).some(({ box }) => holds(box, [0]))).toBe(true);
  });

  test('keeps a bound on what it drops for being within the tolerance', () => {
    const settings = { preset: 'tapamo', devices: ['midpoint'], find: 'value', tol: 0.3 } as const;
    expectEncloses(runSearch(problemOf(CAMEL, CAMEL_BOX), settings), CAMEL_MINIMUM);
  });
});

describe('the monotonicity test', () => {
  test.each([
    ['a jump', 'x - 4*floor(min(x, 2.5))'],
    ['a constraint', 'x; x >= 2'],
  ])('does not slide past %s on an unbounded box', (_, formula) => {
    expect(
      rig(formula, 'x')
        .apply('monotonicity', [[1.5, Infinity]])
        .boxes.some((box) => holds(box, [2])),
    ).toBe(true);
  });

  test('leaves both doubles beside an upper bound', () => {
    expect(rig('-x', 'x in [0, 0.1]').apply('monotonicity', [[0, 0.1]]).boxes).toEqual([[[ALMOST_A_TENTH, 0.1]]]);
  });
});

describe('no box is proved to hold one minimizer', () => {
  test.each([
    ['at a maximum', '-(x - 1)^2', [0.9, 1.1]],
    ['on a slope', 'x^2', [1, 1.1]],
    ['beside a kink', '(x - 1)^2 + abs(x - 1.02)/10', [0.6, 1]],
    ['on a lower face that the objective falls from', '(x - 0.2)^2', [ALMOST_A_TENTH, 0.3]],
    ['on an upper face that the objective falls from', '(x - 1.9)^2', [1.8, 2]],
    ['that may lie short of the true face', 'x', [ALMOST_A_TENTH, ALMOST_A_TENTH]],
  ])('%s', (_, formula, side) => {
    const { context, core } = rig(formula, 'x in [0.1, 2]');
    expect(core.create('UniquenessProof', context).isolate(candidateIn(core, [side]))).toBe(false);
  });

  test('whose stationary point may lie outside the true box', () => {
    // The lower bound is 1, and is known to about two digits.
    const { context, core } = rig('(x - 0.999)^2', 'x in [exp(30) - exp(15)^2 + 1, 3]');
    expect(core.create('UniquenessProof', context).isolate(candidateIn(core, [[1.05, 2]]))).toBe(false);
  });

  test('that may lie beyond the true face', () => {
    const { context, core } = rig('-x', 'x in [0, 0.1]');
    const isProved = (lo: number) => core.create('UniquenessProof', context).isolate(candidateIn(core, [[lo, 0.1]]));
    expect([isProved(0.1), isProved(0.05)]).toEqual([false, true]);
  });
});

describe('the result', () => {
  test('takes parts for equal only if their numbers and ranges are', () => {
    expectEncloses(runSearch(problemOf('sin(x) + sin(y)', { x: [0, 1], y: [0, 5] })), -1);
    expectEncloses(runSearch(problemOf('(x - 2)^2 + (y - 3)^2', { x: [0, 1], y: [0, 1] })), 5);
  });

  test('allows a known optimum all of its slack', () => {
    for (const knownOptimum of [1, 2, 3, 5]) {
      const ceiling = ceilingOf(problemOf('x', ['x']), { ...SETTINGS, knownOptimum });
      check(exact(knownOptimum).plus(SETTINGS.tol).isAtMost(ceiling), knownOptimum);
    }
  });

  test('is refused where the bounds of a variable may be reversed', () => {
    expect(() => runSearch(problemOf('x', ['x in [exp(2), exp(1)^2]']))).toThrow('too close');
  });

  test('rounds the sum of its parts outward', () => {
    const random = new Random(1);
    for (const _ of range(100)) {
      const counts = range(1 + random.below(2)).map(() => random.pick([1, 3]));
      const decomposition = { parts: counts.map((count) => ({ occurrences: range(count) })) };
      const bounds = counts.map(() => drawn(random));
      check(
        dotOf(bounds, counts).liesIn([lowerTotal(decomposition, bounds), upperTotal(decomposition, bounds)]),
        bounds,
      );
    }
  });

  test('is not within the tolerance by rounding alone', () => {
    const { search, context } = rig('x + 1', 'x in [-5, 5]', { find: 'value' });
    for (const value of range(8).map((k) => 1 + k / 7 + k)) {
      search.incumbent.value = value;
      check(exact(value).minus(context.stopping.threshold()).isAtMost(SETTINGS.tol), value);
    }
    search.incumbent.value = SETTINGS.tol;
    search.settled.droppedLowerBound = -1e-30;
    expect(search.allows(-1e-30, SETTINGS.tol)).toBe(false);
    const problem = problemOf('x + 1', ['x in [-5, 5]']);
    const decomposition = decompositionOf(problem, { rewrite: false, separate: false });
    expect(outcomeOf(problem, search.settings, decomposition, [search]).status).toBe('imprecise');
  });
});

test('the tables of one problem serve no other whose numbers or range differ', () => {
  for (const [factor, hi] of [
    [1, 1.5],
    [2, 1.5],
    [2, 1.9],
  ]) {
    const { search, context, core } = rig(`x*exp(${factor}*x)`, `x in [0, ${hi}]`);
    const { task, objective } = search;
    objective.useTables(tabulate(objective.kernel.slots, findCurves(task.graph, task.objective)));
    context.focus(intervalsIn(core, [[1, hi - 0.01]]));
    expect(context.evaluator.hi / (hi * Math.exp(factor * hi))).toBeCloseTo(1, 1);
  }
});

describe("a table's cell", () => {
  function cellOf(formula: string) {
    const { task, objective } = rig(formula, 'x in [-1, 1]').search;
    const sampler = new CurveSampler(task.graph, task.objective, { lo: -1, hi: 1 }, objective.kernel.slots);
    return sampler.cells({ cellWidth: 1, first: -1, cells: 2 })[1];
  }

  test('trusts no derivative across a jump', () => {
    expect(cellOf('x - floor(x + 0.5)').lo).toBeLessThanOrEqual(-0.5);
  });

  test('holds the arguments whose quotient by its width underflows', () => {
    expect(cellOf('sign(x)').lo).toBe(-1);
  });
});

describe('an asymptotic bound', () => {
  function boundNearZero(formula: string, lo: number) {
    const { graph, objective } = problemOf(formula, ['x']);
    const box = [{ lo, hi: 0.5 }];
    return boundAlong(new Expander(graph, objective.body), box, towardsRoundPoint(box, [0]), Infinity).bound;
  }

  test('expands no function across a jump', () => {
    expect(boundNearZero('floor(1 + x)', -0.5)).toBeLessThanOrEqual(0);
  });

  test('keeps what is left of an order that it rounds', () => {
    expect(boundNearZero('x^0.3/x^(19/64)', 0)).toBeLessThanOrEqual(0);
  });

  test('far out reaches back to the nearest point', () => {
    expect(
      exact(1)
        .over(3)
        .isAtMost(towardsInfinity([{ lo: 3, hi: Infinity }]).reach),
    ).toBe(true);
  });
});

test("a box outside its kernel's domain is a broken invariant", () => {
  const { context, core } = rig('sqrt(x)', 'x in [1, 2]');
  context.focus(intervalsIn(core, [[1, 2]]));
  for (const side of [
    [-4, 2],
    [1, 9],
  ] as const) {
    expect(() => context.focus(intervalsIn(core, [side]))).toThrow("a box lies within its kernel's domain");
  }
});
