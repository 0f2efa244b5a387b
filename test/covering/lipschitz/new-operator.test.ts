// Adds `round` as the manual says: one row, and no word to the Lipschitz search.
import { expect, test } from 'vitest';
import { add } from '../../../src/interval/arithmetic.ts';
import { ENTIRE } from '../../../src/interval/bounds.ts';
import { HALF } from '../../../src/interval/constants.ts';
import { floor } from '../../../src/interval/piecewise.ts';
import { Cost, JUMPING, unary } from '../../../src/model/operators/rows.ts';
import { OPERATORS } from '../../../src/model/operators.ts';
import { copyFormulas } from '../../../src/model/traversal.ts';
import { observedFacts } from '../../support/conformance/facts.ts';
import * as oracle from '../../support/oracle/real.ts';

const ROUND = {
  ...JUMPING,
  monotonicity: 'increasing',
  convexity: 'none',
  period: null,
  cost: Cost.division,
  enclose: (x) => floor(add(x, HALF)),
  regularity: (x) => OPERATORS.floor.regularity(add(x, HALF), x),
  derivative: (graph) => graph.number(0),
  preimage: () => ENTIRE,
};
OPERATORS.round = unary(ROUND);
// The kernel reads the table as it loads.
const { holds, lipschitz, problemOf } = await import('../support.ts');

/** The parser has no spelling for it, so `tanh` holds its place. */
function withRound(range) {
  const problem = problemOf('x/10 - tanh(1/(1 + 1000*(x - 0.3)^2))', { x: range });
  const { graph, objective } = problem;
  const [body] = copyFormulas(graph, [objective.body], graph, (node) =>
    graph.kinds[node] === 'tanh' ? graph.apply('round', graph.left[node]) : undefined,
  );
  return { ...problem, objective: { ...objective, body } };
}

test('the search refuses a new operator where it jumps, and takes it where it does not', () => {
  expect(() => lipschitz(withRound([0, 1]))).toThrow(/round may jump near x = 0.268/);
  expect(holds(lipschitz(withRound([0.5, 1])), 0.05)).toBe(true);
});

test('a row that hid the jump would not pass', () => {
  const { facts } = observedFacts((x) => oracle.floor(oracle.add(x, oracle.fromDouble(0.5))), 1);
  expect(facts).toMatchObject({ isContinuous: false, isSmooth: false });
  expect(() => unary({ ...ROUND, regularity: undefined })).toThrow('must say where');
});
