// The readers hand over the very problem that was written, or refuse it.
import { expect, test } from 'vitest';
import { parseMinibex } from '../../src/formats/minibex/index.ts';
import { parseNl } from '../../src/formats/nl/index.ts';
import { nlFile } from './nl/samples.ts';

const read = (constants, range, objective = 'x') =>
  parseMinibex(`constants ${constants}; variables x in ${range}; minimize ${objective};`, 'p.mbx');
const enclosureOf = ({ graph, objective }) => graph.boundsOf(objective.body);
/** The double 0.1 lies above the decimal. */
const TENTH = { lo: 0.09999999999999999, hi: 0.1 };

test('a decimal is enclosed, not rounded', () => {
  expect(enclosureOf(read('c = 0.1', '[0, 1]', 'c'))).toEqual(TENTH);
  expect(enclosureOf(parseNl(nlFile({}, 'O0 0, n0.1, b, 3, 3'), 'p.nl'))).toEqual(TENTH);
});

test('an interval constant holds its decimal ends', () => {
  expect(enclosureOf(read('c in [0.1, 0.3]', '[0, 1]', 'c'))).toEqual({ lo: TENTH.lo, hi: 0.30000000000000004 });
});

test('two entries that share an interval need not be equal, so their product is no square', () => {
  const { graph, objective } = read('c[2] in [-1, 1]', '[0, 1]', '(c(1)*x)*(c(2)*x)');
  expect(graph.kinds[objective.body]).toBe('mul');
});

test.each([
  ['c = 1', '[0.10000000000000000001, 0.1]', 'x', 'reversed'],
  ['c in [0.1, 1]', '2*c', 'x', 'arithmetic on intervals'],
  ['c in [0.1, 1]', 'sum(i=1:2, c)', 'x', 'arithmetic on intervals'],
  ['c = 1', '[0, 1e400]', 'x', 'beyond the range of doubles'],
  ['c = sqrt(sin(pi))', '[0, 1]', 'x', 'undefined, or may be'],
  ['c = 1', '[0, 1]', 'sum(i=1:2.00000000000000000001, x)', 'whole number'],
])('with %s, x in %s and the objective %s, it is refused', (constants, range, objective, message) => {
  expect(() => read(constants, range, objective)).toThrow(message);
});

test('bounds that are reversed by less than a double are refused in an .nl file too', () => {
  expect(() => parseNl(nlFile({}, 'O0 0, v0, b, 0 0.10000000000000000001 0.1, 3'), 'p.nl')).toThrow(
    'is above its upper',
  );
});
