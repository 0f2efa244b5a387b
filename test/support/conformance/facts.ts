// Finds out from the oracle what an operator's row should declare, by looking for counterexamples to each fact.
import type { Convexity, Facts, Monotonicity } from '../../../src/model/operators/operator.ts';
import { attempt, fromDouble, type Real, toDouble, withPrecision } from '../oracle/real.ts';
import { Random } from '../random.ts';

type Point = readonly [number, number];
/** NaN outside the domain. */
type Sampled = (point: Point) => number;

const SAMPLES = 120;
const SEGMENTS = 24;
const NOISE = 1e-9;
/** After this many halvings, a smooth function of modest size has all but ceased to change and to bend. */
const ZOOMS = 22;
const JUMP = 1e-2;
/** A zoom that meets larger values is on its way to a pole. */
const NEAR_POLE = 1e3;

export function observedFacts(twin: (x: Real, y: Real) => Real, arity: number, integers?: readonly number[]) {
  const random = new Random(3);
  const f: Sampled = ([x, y]) => {
    const value = withPrecision(80, () => attempt(() => twin(fromDouble(x), fromDouble(y))));
    return typeof value === 'string' ? NaN : toDouble(value);
  };
  const coordinate = () => random.between(-1, 1) * random.pick([1, 4]);
  const inDomain = (draw: () => Point): Point => {
    for (;;) {
      const point = draw();
      if (!Number.isNaN(f(point))) return point;
    }
  };
  const second = () => (integers ? random.pick(integers) : coordinate());
  const pair = (): [Point, Point] => {
    const from = inDomain(() => [coordinate(), second()]);
    return [from, inDomain(() => [coordinate(), integers ? from[1] : second()])];
  };
  const pairs = Array.from({ length: SAMPLES }, pair);
  // Random segments seldom reach the corners, so some more cross the whole square.
  const sweeps =
    arity === 1 || integers
      ? []
      : [-3.3, -0.7, 0.6, 3.1].flatMap((c): [Point, Point][] => [
          [
            [c, -4.1],
            [c, 3.9],
          ],
          [
            [-4.1, c],
            [3.9, c],
          ],
        ]);
  const breaks = [...pairs.slice(0, SEGMENTS), ...sweeps].map(([from, to]) => breakOn((t) => f(between(from, to, t))));
  const moves = [
    pairs.map(([from, to]): [Point, Point] => [from, [to[0], from[1]]]),
    pairs.map(([from]): [Point, Point] => [from, [from[0], second()]]),
  ];
  const facts: Omit<Facts, 'period' | 'cost'> = {
    isContinuous: !breaks.includes('jump'),
    isSmooth: breaks.every((found) => found === undefined),
    monotonicity: moves.slice(0, arity).map((moved, operand) => monotonicityOn(f, moved, operand)),
    convexity: convexityOn(f, pairs),
  };
  const repeatsAfter = (shift: number) =>
    pairs.every(([[x, y]]) => Math.abs(f([x + shift, y]) - f([x, y])) < NOISE * (1 + f([x, y]) ** 2));
  return { facts, repeatsAfter };
}

function between(from: Point, to: Point, t: number): Point {
  return [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
}

function monotonicityOn(f: Sampled, moves: [Point, Point][], operand: number): Monotonicity {
  const slopes = moves.map(([from, to]) => (f(to) - f(from)) * Math.sign(to[operand] - from[operand]));
  if (!slopes.some((slope) => slope < -NOISE)) return 'increasing';
  return slopes.some((slope) => slope > NOISE) ? 'none' : 'decreasing';
}

function convexityOn(f: Sampled, pairs: [Point, Point][]): Convexity {
  const sags = pairs.map(([from, to]) => (f(from) + f(to)) / 2 - f(between(from, to, 0.5)));
  const [isConvex, isConcave] = [sags.every((sag) => sag > -NOISE), sags.every((sag) => sag < NOISE)];
  if (isConvex) return isConcave ? 'linear' : 'convex';
  return isConcave ? 'concave' : 'none';
}

/** Zooms in on the half of [0, 1] that bends most. A second difference shrinks as h² if smooth, and as h at a kink. */
function breakOn(g: (t: number) => number): 'jump' | 'kink' | undefined {
  const history: number[] = [];
  for (let [from, step] = [0, 0.25]; history.length < ZOOMS; step /= 2) {
    const values = [0, 1, 2, 3, 4].map((k) => g(from + k * step));
    if (!values.every((value) => Math.abs(value) < NEAR_POLE)) return undefined;
    const bends = [0, 1, 2].map((k) => Math.abs(values[k] - 2 * values[k + 1] + values[k + 2]));
    history.unshift(Math.max(...bends));
    from += bends.indexOf(history[0]) * step;
  }
  if (history[0] > JUMP) return 'jump';
  // Ten halvings divide it by 2¹⁰ at a kink, and otherwise by 2²⁰.
  return history[0] > NOISE && history[0] > history[10] / 2 ** 14 ? 'kink' : undefined;
}
