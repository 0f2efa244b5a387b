// scripts/random-formulas.ts runs many more, and scripts/mutations.ts shows that this test can fail.
import { describe, expect, test } from 'vitest';
import { inlineProblem } from '../src/formats/inline.ts';
import { Regularity } from '../src/interval/regularity.ts';
import { Arena } from '../src/kernel/arena.ts';
import { encloseTightly } from '../src/model/enclose.ts';
import { nodesUnder } from '../src/model/traversal.ts';
import { checkEnclosures, type Subject } from './support/formulas/check-enclosures.ts';
import { CheckLog } from './support/formulas/check-log.ts';
import { drawFormula } from './support/formulas/draw.ts';
import { type Formula, textOf } from './support/formulas/formula.ts';
import { runTrial } from './support/formulas/trial.ts';
import { jetAt } from './support/formulas/truth.ts';
import { attempt, fromDouble } from './support/oracle/real.ts';
import { Random } from './support/random.ts';

const PROBLEMS = 70;
const KINDS = [
  ...['domain', 'value', 'gradient', 'Hessian', 'propagation of the value', 'propagation of the gradient'],
  ...[
    'lower bound',
    'upper bound',
    'known minimum',
    'minimizer',
    'affine form',
    'affine bound',
    'limit',
    'status solved',
  ],
];

describe('random problems', () => {
  const checkLog = new CheckLog();

  test.each([...Array(PROBLEMS).keys()])('the one of seed %d agrees with the high-precision oracle', (seed) => {
    const report = runTrial(seed, checkLog);
    if (report) expect.fail(report);
  });

  // An oracle that declined to answer would pass too.
  test('together they made checks of every kind', () => {
    for (const kind of KINDS) expect(checkLog.counts[kind], kind).toBeGreaterThan(PROBLEMS / 5);
  });

  test('some were cut by the envelopes, which so short a search would not build by itself', () => {
    expect(checkLog.counts['cut by envelopes']).toBeGreaterThan(1);
  });
});

test('a formula so long that the kernel runs it as a loop over a list is enclosed too', () => {
  const random = new Random(4);
  const variables = ['x in [0.25, 0.75]', 'y in [1.25, 1.5]'];
  const domain = [
    { lo: 0.25, hi: 0.75 },
    { lo: 1.25, hi: 1.5 },
  ];
  const read = (formula: Formula) => {
    const { graph, objective } = inlineProblem({ minimize: textOf(formula), variables });
    return { formula, graph, root: objective.body, domain };
  };
  const isTame = ({ formula, graph, root }: Subject): boolean => {
    const { values, regularity } = encloseTightly(graph, [root], domain);
    const isSmall = regularity === Regularity.smooth && Math.max(-values[0].lo, values[0].hi) < 100;
    // One term on which the oracle declines to answer would silence it on the whole sum.
    const isDecided = (point: number[]) => typeof attempt(() => jetAt(formula, point.map(fromDouble))) !== 'string';
    return isSmall && isDecided([0.3, 1.3]);
  };
  const sumOf = (depth: number): Formula => {
    if (depth > 0) return ['add', sumOf(depth - 1), sumOf(depth - 1)];
    const term = drawFormula(random, 2, 8);
    return isTame(read(term)) ? term : sumOf(0);
  };
  const subject = read(sumOf(9));
  expect(nodesUnder(subject.graph, [subject.root]).length).toBeGreaterThan(3000);
  const checkLog = new CheckLog();
  checkEnclosures(subject, new Arena(), random, checkLog);
  expect(checkLog.faults).toEqual([]);
  expect(Object.keys(checkLog.counts)).toEqual(expect.arrayContaining(['Hessian', 'propagation of the gradient']));
});
