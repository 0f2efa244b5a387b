// The tables by themselves. With the cut-off at the value of a good point, any careless rule loses that point.
import { describe, expect, test } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { buildElimination } from '../../../src/optimize/elimination/build.ts';
import { planElimination } from '../../../src/optimize/elimination/plan.ts';
import { decompositionOf } from '../../../src/optimize/structure/decompose.ts';
import { holds, intervalsIn, intervalsOf } from '../../support/core.ts';
import { runSearch } from '../../support/interval-search.ts';
import { Random } from '../../support/random.ts';
import { rig } from '../devices/rig.ts';

const EVENTS = ['none', 'point', 'round', 'empty', 'full'];
const ROUNDS = 7;
const BOWL = 'sum(i=1:3, (x(i) - 2*x(i + 1) + i/3)^2) + x(1)^2';

function tablesOf(formula: string, variables: string) {
  const { search, context, core } = rig(formula, variables);
  const { arena } = search.objective.kernel.slots;
  const elimination = buildElimination({ task: search.task, context, arena, curves: new Map(), memoryBytes: 1e8 });
  /** The bound and the hull after each round, until nothing is left. */
  function* rounds(sides, cutoff: number, count = ROUNDS, testsSlopes = false) {
    const box = intervalsIn(core, sides);
    search.incumbent.value = cutoff;
    elimination.start(box);
    if (!testsSlopes) elimination.nextMonotonicityRound = count + 2;
    for (let event = ''; elimination.rounds <= count && event !== 'empty'; ) {
      event = EVENTS[elimination.step()];
      if (event === 'round') elimination.writeHull(box);
      if (event === 'round' || event === 'empty') yield { event, lower: elimination.lower, hull: intervalsOf(box) };
    }
  }
  return { search, rounds };
}

describe('a point at the cut-off is kept', () => {
  test.each([
    ['on smooth slopes', `${BOWL} + sum(i=1:3, 3*sin(2*x(i) + x(i + 1)))`],
    ['on a ring', `${BOWL} + cos(3*x(4) - x(5)) + x(5)*x(1) + x(5)^4`, 'x[5] in [-2, 2]'],
    ['on faces', 'sum(i=1:3, x(i)*x(i + 1)/9 - i*x(i)) + x(4)', 'x[4] in [0.1, 0.7]'],
    ['at kinks', `${BOWL} + sum(i=1:3, 3*sqrt(abs(x(i) - x(i + 1))))`],
    ['at jumps', `${BOWL} + sum(i=1:3, floor(7*x(i) - 5*x(i + 1))/3)`],
    ['beside undefined regions', `${BOWL} + sum(i=1:3, 2*sqrt(x(i) - x(i + 1) - 0.5))`],
    ['beside enclosures without a lower end', `${BOWL} + sin(x(2) - x(3))/(x(2) - x(3)) + sqrt(x(3) - x(4) - 1)`],
    ['on an active inequality', `${BOWL}; x(2)^2 + x(3)^2 >= 2; x(3) - x(4) >= 0.5`],
    ['on an active inequality that winds', `${BOWL}; sin(25*x(2)) + cos(20*x(3)) + x(2) <= -2.5`],
    ['beside an inactive inequality', `${BOWL} + 3*sin(2*x(2) + x(3)); x(2) + x(3) <= 0.2; x(2) - x(3)^3 <= 9`],
    ['on an inequality that jumps', `${BOWL}; floor(9*x(2)) + x(2) + x(3) <= -5`],
    ['on unbounded sides', BOWL, 'x[4]'],
  ])('%s', (_, formula, variables = 'x[4] in [-2, 2]') => {
    const [minimize, ...subjectTo] = formula.split(';');
    const { point } = runSearch(inlineProblem({ minimize, subjectTo, variables: [variables] }), {}, 400);
    const { search, rounds } = tablesOf(formula, variables);
    const value = search.proveValueAt(point).hi;
    const random = new Random(1);
    for (const reach of [Infinity, 1, 1, 0.1, 0.1, 1e-3, 1e-9]) {
      const sides = search.task.domain.outer.map(({ lo, hi }, i) => [
        Math.max(lo, point[i] - reach * random.between(0.001, 1)),
        Math.min(hi, point[i] + reach * random.between(0.001, 1)),
      ]);
      for (const { event, lower, hull } of rounds(sides, value, 5)) {
        expect(event).toBe('round');
        expect(lower).toBeLessThanOrEqual(value);
        expect(holds(hull, point), `${hull} holds ${point}`).toBe(true);
      }
    }
  });
});

describe('the monotonicity test', () => {
  /** Least where all variables are 0.5, and its terms have slopes there that cancel only in the sum. */
  const TILTED = 'sum(i=1:3, (x(i) - x(i + 1))^2 + sin(x(i) - x(i + 1))/9) + x(4)/9 - x(1)/9 + (x(1) - 0.5)^2';
  const roundsOn = (formula, variables, sides, count) => {
    const { search, rounds } = tablesOf(formula, variables);
    return [...rounds(sides ?? search.task.domain.outer.map(({ lo, hi }) => [lo, hi]), 1e3, count, true)];
  };

  test('closes in on a minimizer, though the cut-off rules out nothing', () => {
    const { hull } = roundsOn('sum(i=1:3, x(i)*x(i + 1)) + sum(i=1:4, 3*x(i)^2)', 'x[4] in [-2, 2.5]', undefined, 9).at(
      -1,
    );
    expect(Math.max(...hull.flat().map(Math.abs))).toBeLessThan(0.1);
  });

  test.each([
    ['where slopes cancel', TILTED, 'x[4] in [0, 0.9]'],
    ['on a lower face', `${TILTED} + sum(i=1:4, x(i))`, 'x[4] in [0.5, 2]'],
    ['on an upper face', `${TILTED} - sum(i=1:4, x(i))`, 'x[4] in [-1, 0.5]'],
    ['at a jump', `${TILTED} - x(2) + 9*ceil(x(2) - 0.5)`, 'x[4] in [0, 0.9]'],
    ['on a constraint', `${TILTED} + x(2) + x(3); x(2) + x(3) >= 1`, 'x[4] in [0, 0.9]'],
    ['at an integer', `${TILTED.replaceAll('0.5', '1.3')} + 5*(x(3) - 1.3)^2; integer(x)`, 'x[4] in [-3, 4]', 1],
  ])('keeps a minimizer %s', (_, formula, variables, x = 0.5) => {
    const near = Array(4).fill(x === 1 ? [-2, 3] : [x - 0.013, x + 0.017]);
    const sides = tablesOf(formula, variables).search.task.domain.outer.map(({ lo, hi }, i) => [
      Math.max(lo, near[i][0]),
      Math.min(hi, near[i][1]),
    ]);
    for (const { event, hull } of roundsOn(formula, variables, sides, 5)) {
      expect(event).toBe('round');
      expect(holds(hull, Array(4).fill(x)), `${hull}`).toBe(true);
    }
  });

  test('spares unbounded cells, on which the sum may fall for ever', () => {
    const formula = 'sum(i=1:3, (x(i) - x(i + 1))^2) + atan(x(5)) + x(4)^2';
    const last = roundsOn(formula, 'x[5]', [...Array(4).fill([-1, 1]), [-Infinity, -1]], 3).at(-1);
    expect([last.event, last.hull[4][0]]).toEqual(['round', -Infinity]);
  });
});

test.each([
  ['without constraints', `${BOWL} + sum(i=1:4, sin(x(i)))`],
  ['on an active constraint', `${BOWL}; x(2) + x(3) >= 2`],
])('the gap falls with the square of the cells’ width, %s', (_, formula) => {
  const [minimize, ...subjectTo] = formula.split(';');
  const { value } = runSearch(inlineProblem({ minimize, subjectTo, variables: ['x[4] in [-2, 2]'] }));
  const sides = Array(4).fill([-2, 2]);
  const gaps = [...tablesOf(formula, 'x[4] in [-2, 2]').rounds(sides, value[1], 14)].map(
    ({ lower }) => value[1] - lower,
  );
  // In eight rounds a bound of the first order would gain a factor of 256.
  expect(gaps[13]).toBeLessThan(gaps[5] / 5000);
});

test('tuples without a feasible point go, though no point is known', () => {
  const { rounds } = tablesOf(`${BOWL}; x(1) >= x(2) + 1.5; x(2) >= x(3) + 1.5; x(3) >= x(4) + 1.5`, 'x[4] in [-2, 2]');
  expect([...rounds(Array(4).fill([-2, 2]), Infinity)].at(-1).event).toBe('empty');
});

test.each([
  ['a chain', 'sum(i=1:11, sin(x(i)*x(i + 1)))', 1],
  ['a star', 'sum(i=2:12, sin(x(1)*x(i)))', 1],
  ['a ring', 'sum(i=1:11, sin(x(i)*x(i + 1))) + sin(x(12)*x(1))', 2],
  ['a lattice of 3 by 4', 'sum(i=1:9, x(i)*x(i + 3)) + sum(i=1:4, x(3*i - 2)*x(3*i - 1) + x(3*i - 1)*x(3*i))', 3],
  ['a clique', 'sum(i=1:11, sum(j=i + 1:12, sin(x(i)*x(j))))', undefined],
  ['a term in all variables', 'sum(i=1:11, sin(x(i)*x(i + 1))) + sin(sum(i=1:12, x(i)))', undefined],
])('the width of %s', (_, minimize, width) => {
  const problem = inlineProblem({ minimize, variables: ['x[12] in [-2, 2]'] });
  const plan = planElimination(decompositionOf(problem, { rewrite: false, separate: false }).parts[0].task);
  expect(plan && Math.max(...plan.steps.map(({ separator }) => separator.length))).toBe(width);
});
