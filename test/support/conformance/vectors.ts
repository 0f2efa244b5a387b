// A test vector, how it is judged, and the project's own: the places where interval libraries are known to go wrong.
import { type Bounds, EMPTY, isEmpty } from '../../../src/interval/bounds.ts';
import { Regularity } from '../../../src/interval/regularity.ts';
import type { OperatorName } from '../../../src/model/operators/operator.ts';
import type { Evaluator } from './evaluator.ts';

export interface Vector {
  readonly text: string;
  readonly name: OperatorName;
  readonly x: Bounds;
  readonly y: Bounds;
  /** Present if the vector narrows an operand, given the result z. */
  readonly reverse?: { readonly operand: 0 | 1; readonly z: Bounds };
  /** The tightest result. */
  readonly expected: Bounds;
  /** The most that may be claimed of a forward operation. */
  readonly atMost: Regularity;
}

export const show = (x: Bounds): string => (isEmpty(x) ? '[empty]' : `[${x.lo}, ${x.hi}]`);

export function holds(outer: Bounds, inner: Bounds): boolean {
  const isInterval = outer.lo <= outer.hi && outer.lo < Infinity && outer.hi > -Infinity;
  if (!isInterval) return isEmpty(outer) && isEmpty(inner);
  return isEmpty(inner) || (outer.lo <= inner.lo && inner.hi <= outer.hi);
}

export function judge(evaluator: Evaluator, vector: Vector): { bounds: Bounds; fault?: string } {
  const { name, x, y, reverse, expected } = vector;
  const { bounds, regularity } = reverse
    ? { bounds: evaluator.invert(name, reverse.operand, x, y, reverse.z), regularity: Regularity.nowhereDefined }
    : evaluator.enclose(name, x, y);
  if (!holds(bounds, expected)) return { bounds, fault: `${vector.text} gave ${show(bounds)}` };
  if (regularity > vector.atMost) return { bounds, fault: `${vector.text} claimed the regularity ${regularity}` };
  return { bounds };
}

type Ends = readonly [number, number];
const { unknown, defined, smooth } = Regularity;
const NONE: Ends = [EMPTY.lo, EMPTY.hi];
const ALL: Ends = [-Infinity, Infinity];
const MAX = Number.MAX_VALUE;
/** The least double above π. */
const PI_UP = Math.PI + 2 * Number.EPSILON;

// biome-ignore format: a table
const FORWARD: [OperatorName, Ends[], Ends, Regularity][] = [
  ['mul', [[0, 0], ALL], [0, 0], smooth],
  ['mul', [[0, 1], [1, Infinity]], [0, Infinity], smooth],
  ['add', [[MAX, MAX], [MAX, MAX]], [MAX, Infinity], smooth],
  ['sub', [[1, Infinity], [1, Infinity]], ALL, smooth],
  ['div', [[1, 2], [0, 4]], [0.25, Infinity], unknown],
  ['div', [[1, 2], [-4, -0]], [-Infinity, -0.25], unknown],
  ['div', [[0, 0], [-1, 1]], [0, 0], unknown],
  ['div', [[1, 2], [0, 0]], NONE, unknown],
  ['sqrt', [[0, 4]], [0, 2], defined],
  ['sqrt', [[-1, 0]], [0, 0], unknown],
  ['powInt', [[-2, 3], [0, 0]], [1, 1], smooth],
  ['powInt', [[-2, 4], [-2, -2]], [1 / 16, Infinity], unknown],
  ['powInt', [[-1e-200, -1e-200], [-3, -3]], [-Infinity, -MAX], smooth],
  ['powInt', [[-1, -1], [2 ** 60, 2 ** 60]], [1, 1], smooth],
  ['pow', [[0, 4], [0.5, 1]], [0, 4], defined],
  ['pow', [[0, 1], [0, 1]], [0, 1], unknown],
  ['pow', [[-2, -1], [2, 2]], NONE, unknown],
  ['exp', [[-MAX, -1e300]], [0, Number.MIN_VALUE], smooth],
  ['exp', [[1e300, MAX]], [MAX, Infinity], smooth],
  ['ln', [[0, 1]], [-Infinity, 0], unknown],
  ['xlnx', [[0, 1]], [-0.36787944117144233, 0], unknown],
  ['sin', [[1.5, 4.8]], [-1, 1], smooth],
  ['sin', [[0, 2]], [0, 1], smooth],
  ['cos', [[-Math.PI, -1e-300]], [-1, 1], smooth],
  ['cos', [[1e22, 1e22 + 2 ** 21]], [-1, 1], smooth],
  ['tan', [[Math.PI / 2, PI_UP / 2]], ALL, unknown],
  ['tan', [[-1, 2 * Math.PI - 1]], ALL, unknown],
  ['asin', [[-1, 0]], [-PI_UP / 2, 0], defined],
  ['acos', [[-1, 2]], [0, PI_UP], unknown],
  ['atan', [ALL], [-PI_UP / 2, PI_UP / 2], smooth],
  ['atan2', [[-1, 0], [-2, -1]], [-PI_UP, PI_UP], defined],
  ['atan2', [[0, 0], [-2, -1]], [Math.PI, PI_UP], defined],
  ['atan2', [[0, 1], [0, 1]], [0, PI_UP / 2], unknown],
  ['sinh', [[-MAX, -1e300]], [-Infinity, -MAX], smooth],
  ['cosh', [[-1e300, 1]], [1, Infinity], smooth],
  ['tanh', [[1e300, Infinity]], [1 - Number.EPSILON / 2, 1], smooth],
  ['acosh', [[1, 1]], [0, 0], defined],
  ['atanh', [[0, 1]], [0, Infinity], unknown],
  ['abs', [[0, 1]], [0, 1], defined],
  ['sign', [[-0, 1]], [0, 1], defined],
  ['floor', [[1, 1.5]], [1, 1], defined],
  ['ceil', [[0.5, 1]], [1, 1], defined],
  ['min', [[0, 1], [1, 2]], [0, 1], defined],
  ['max', [[0, 1], [1, 2]], [1, 2], defined],
  ['gamma', [[0, 2]], [0.8856031944108886, Infinity], unknown],
  ['lgamma', [[-1, 0]], NONE, unknown],
  ['erfc', [[0, Infinity]], [0, 1], smooth],
  ['comparison', [[0, 1], [1, 2]], [0, 1], defined],
  ['comparison', [[1, 2], [0, 1]], [0, 0], defined],
  ['atLeast', [[0, 1], [1, 2]], [1, 2], defined],
  ['atLeast', [[-5, -4], [-2, -1]], [-5, -1], defined],
  ['offZero', [[-1, 0], [1, 2]], [-1, 2], defined],
];

const bounds = ([lo, hi]: Ends): Bounds => ({ lo, hi });

export const OWN_VECTORS: Vector[] = FORWARD.map(([name, args, expected, atMost]) => {
  const [x, y = x] = args.map(bounds);
  return { text: `${name} ${args.map(bounds).map(show)}`, name, x, y, expected: bounds(expected), atMost };
});
