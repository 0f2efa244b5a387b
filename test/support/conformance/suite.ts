import { describe, expect, test } from 'vitest';
import { isEmpty, point } from '../../../src/interval/bounds.ts';
import type { OperatorName } from '../../../src/model/operators/operator.ts';
import { OPERATORS } from '../../../src/model/operators.ts';
import { trueValue } from '../oracle/doubles.ts';
import { awkwardFaults, inexactArgumentFaults, ordinaryFaults } from './against-oracle.ts';
import type { Evaluator } from './evaluator.ts';
import { hasItf1788, readItf1788 } from './itf1788.ts';
import { judge, OWN_VECTORS, type Vector } from './vectors.ts';

const NAMES = Object.keys(OPERATORS) as OperatorName[];
const MAX_EXCESS_ULPS = 100;
/** Operators that are one-to-one near 0.75, so that their value there tells the argument. */
const INVERTIBLE = NAMES.filter(
  (name) => OPERATORS[name].isContinuous && !['xlnx', 'acosh', 'max', 'same'].includes(name),
);

/** The tests that every way of computing the operators must pass. */
export function conformanceSuite(evaluator: Evaluator): void {
  const share = evaluator.isSlow ? 37 : 1;
  const faultsOf = (vectors: Vector[]) => vectors.flatMap((vector) => judge(evaluator, vector).fault ?? []);

  describe(`conformance of the ${evaluator.name}`, () => {
    test('our own vectors', () => {
      expect(faultsOf(OWN_VECTORS)).toEqual([]);
    });

    test('the IEEE 1788 vectors of ITF1788', ({ skip }) => {
      skip(!hasItf1788, 'the vectors are absent: set ITF1788 to their folder');
      const { vectors } = readItf1788();
      expect(vectors.length).toBeGreaterThan(4000);
      expect(faultsOf(vectors.filter((_, i) => i % share === 0))).toEqual([]);
    });

    test.each(NAMES)('%s at awkward arguments', (name) => {
      expect(awkwardFaults(evaluator, name, evaluator.isSlow ? 6 : 600).slice(0, 5)).toEqual([]);
    });

    test.each(NAMES)('%s is right and tight at ordinary arguments', (name) => {
      const { faults, worstUlps } = ordinaryFaults(evaluator, name, evaluator.isSlow ? 2 : 200);
      expect(faults.slice(0, 5)).toEqual([]);
      expect(worstUlps).toBeLessThanOrEqual(MAX_EXCESS_ULPS);
    });

    test.each(INVERTIBLE)('%s in reverse keeps an argument that is no double', (name) => {
      expect(inexactArgumentFaults(evaluator, name, evaluator.isSlow ? 1 : 30).slice(0, 5)).toEqual([]);
    });

    test.each(INVERTIBLE)('%s in reverse finds its argument again', (name) => {
      const z = trueValue(name, 0.75, 3);
      if (typeof z === 'string') throw new Error(`the oracle's verdict is "${z}"`);
      const narrowed = evaluator.invert(name, 0, { lo: 0.1, hi: 0.9 }, point(3), z);
      expect(isEmpty(narrowed)).toBe(false);
      expect(narrowed.hi - narrowed.lo).toBeLessThan(1e-13);
    });
  });
}
