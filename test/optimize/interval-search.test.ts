import { describe, expect, test } from 'vitest';
import { inlineProblem } from '../../src/formats/inline.ts';
import { bytesPerBox } from '../../src/numerics/store/row-layout.ts';
import { CAMEL, CAMEL_BOX, CAMEL_MINIMIZERS, CAMEL_MINIMUM, LONG } from '../support/camel.ts';
import { expectEncloses, problemOf, runSearch, searchOf } from '../support/interval-search.ts';

const camel = problemOf(CAMEL, CAMEL_BOX);
const PLAIN = { preset: 'moore-skelboe', ...LONG, tol: 1e-2 };

describe('the result', () => {
  test('is in the sense of the problem', () => {
    const outcome = runSearch(inlineProblem({ maximize: 'x*(1 - x) + 2', variables: { x: [0, 1] } }));
    expectEncloses(outcome, 2.25, [[0.5]]);
  });

  test('takes no upper bound from outside a decimal bound', () => {
    // The double below 1/10 is in the outer box, and would give a value below the true minimum.
    expect(runSearch(problemOf('x', ['x in [0.1, 1]'])).value).toEqual([0.09999999999999999, 0.1]);
  });

  test('keeps the domain of a real power whose exponent is fixed', () => {
    const outcome = runSearch(problemOf('z^y', ['y in [-1, -1]', 'z in [-1.4, 0.125]']));
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, 8, [[-1, 0.125]]);
  });

  test('finds the only point of a domain', () => {
    const outcome = runSearch(problemOf('sqrt(x^2 - 1) + x', { x: [0, 1] }));
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, 1, [[1]]);
  });

  test('is true at every moment', () => {
    for (let boxes = 0; boxes < 60; boxes += 3)
      expectEncloses(runSearch(camel, {}, boxes), CAMEL_MINIMUM, CAMEL_MINIMIZERS);
    expect(runSearch(camel, {}, 3).status).toBe('stopped');
  });

  test('meets a relative tolerance', () => {
    const outcome = runSearch(problemOf(`1e12*(${CAMEL})`, CAMEL_BOX), { tol: 0, relTol: 1e-4, find: 'value' });
    expect(outcome.status).toBe('solved');
    expect(outcome.value?.[0]).toBeLessThan(1e12 * CAMEL_MINIMUM);
  });
});

describe('every search ends', () => {
  test.each([
    ['along a line of poles', '1/(x - y)', 1e-6, 'unbounded'],
    ['along a jump that hides its cancellation', 'floor(x + y) - floor(y + x + 0*x)', 1e-6, 'imprecise'],
    ['with a tolerance below rounding', 'exp(x) + exp(y - x) - y/3', 1e-30, 'imprecise'],
    ['on a plane of minimizers', 'abs(x + y + z)', 1e-6, 'solved'],
    ['on a solid of minimizers', 'max(x^2 + y^2 + z^2, 1)', 1e-6, 'solved'],
  ])('%s', (_, formula, tol, status) => {
    for (const find of ['all', 'value'] as const) {
      expect(runSearch(problemOf(formula, { x: [-2, 2], y: [-2, 2], z: [-2, 2] }), { tol, find }).status).toBe(status);
    }
  });
});

describe('memory', () => {
  const longestQueue = (memoryBytes: number) => {
    const search = searchOf(camel, { ...PLAIN, find: 'value', tol: 2e-3, memoryBytes });
    search.seed();
    let longest = 0;
    while (search.work(16) > 0) longest = Math.max(longest, search.length);
    return { bytes: longest * bytesPerBox(2), outcome: search.conclude() };
  };

  test('a search that would need ten times its share finishes within it', () => {
    const share = longestQueue(1e9).bytes / 10;
    const { bytes, outcome } = longestQueue(share);
    expect(bytes).toBeLessThanOrEqual(share);
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, CAMEL_MINIMUM);
  });

  test('a search whose solutions do not fit stops with a true result', () => {
    const outcome = runSearch(problemOf('abs(x - y)', { x: [0, 1], y: [0, 1] }), { memoryBytes: 20_000 });
    expect(outcome.status).toBe('stopped');
    expectEncloses(
      outcome,
      0,
      [0, 0.3, 0.77, 1].map((x) => [x, x]),
    );
  });
});

describe('its state', () => {
  test('carries over to another search, whole', () => {
    const first = searchOf(camel, PLAIN);
    first.seed();
    first.work(500);
    const second = searchOf(camel, PLAIN);
    second.absorb(first.findings());
    second.accept(first.items());
    second.work(1e6);
    const outcome = second.conclude();
    expect(outcome.status).toBe('solved');
    expectEncloses(outcome, CAMEL_MINIMUM, CAMEL_MINIMIZERS);
  });

  test('reopens under a finer tolerance', () => {
    const coarse = searchOf(camel, { preset: 'moore-skelboe', form: 'mean-value', devices: ['midpoint'], tol: 0.1 });
    coarse.seed();
    coarse.work(1e6);
    const fine = searchOf(camel, { preset: 'moore-skelboe', form: 'mean-value', devices: ['midpoint'], tol: 1e-12 });
    fine.absorb(coarse.findings());
    expect(fine.work(1e6)).toBeGreaterThan(0);
    expect(fine.conclude().status).toBe('solved');
  });
});
