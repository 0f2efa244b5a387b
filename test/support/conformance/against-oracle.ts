// Checks of one operator against the oracle, forward and in reverse.
import { type Bounds, contains, hull, isEmpty, point } from '../../../src/interval/bounds.ts';
import { Regularity } from '../../../src/interval/regularity.ts';
import type { OperatorName } from '../../../src/model/operators/operator.ts';
import { OPERATORS } from '../../../src/model/operators.ts';
import { excessUlps, stepped, type TrueValue, trueValue } from '../oracle/doubles.ts';
import { FUNCTIONS } from '../oracle/functions.ts';
import { attempt, compare, fromDouble } from '../oracle/real.ts';
import { Random } from '../random.ts';
import { AWKWARD, awkwardSecondOperand, FINITE, ordinaryPoint, secondOperands } from './arguments.ts';
import type { Evaluator } from './evaluator.ts';
import { holds, show } from './vectors.ts';

const truths = new Map<string, TrueValue>();

function truthAt(name: OperatorName, x: number, y: number): TrueValue {
  const key = `${name} ${x} ${y}`;
  const truth = truths.get(key) ?? trueValue(name, x, y);
  if (truths.size < 100_000) truths.set(key, truth);
  return truth;
}

/** Everything that must hold of a box, given the truth at one of its points. */
function* faultsAt(evaluator: Evaluator, name: OperatorName, box: Bounds[], at: number[], also: Bounds | undefined) {
  const [x, y = x] = box;
  const value = truthAt(name, at[0], at[1] ?? at[0]);
  const { bounds, regularity } = evaluator.enclose(name, x, y);
  const place = (): string => `${name} ${box.map(show)} at ${at}`;
  if (regularity > OPERATORS[name].regularity(x, y) && regularity > Regularity.unknown) {
    yield `${place()}: claims more than the table, ${regularity}`;
  }
  if (value === 'undefined' && regularity >= Regularity.defined)
    yield `${place()}: undefined, but claims ${regularity}`;
  if (typeof value === 'string') return;
  if (regularity === Regularity.nowhereDefined) yield `${place()}: defined, but claims to be nowhere`;
  if (!holds(bounds, value)) yield `${place()}: ${show(bounds)} misses ${show(value)}`;
  const holder = value.isNear ? { lo: stepped(value.lo, -1), hi: stepped(value.hi, 1) } : value;
  const z = also ? hull(holder, also) : holder;
  for (const operand of OPERATORS[name].arity === 1 || secondOperands(name) ? ([0] as const) : ([0, 1] as const)) {
    const narrowed = evaluator.invert(name, operand, x, y, z);
    if (!contains(narrowed, at[operand]))
      yield `${place()}: z = ${show(z)} narrows operand ${operand} to ${show(narrowed)}`;
  }
}

/** An interval around x whose ends are awkward too: x itself, its neighbours in the list, or any. */
function awkwardAround(x: number, random: Random): Bounds {
  const index = AWKWARD.indexOf(x);
  const reach = (room: number): number =>
    random.pick([0, random.below(Math.min(room, 6) + 1), random.below(room + 1), room]);
  return { lo: AWKWARD[index - reach(index)], hi: AWKWARD[index + reach(AWKWARD.length - 1 - index)] };
}

/** Goes through the awkward arguments again and again, each time in other boxes. */
export function awkwardFaults(evaluator: Evaluator, name: OperatorName, cases: number): string[] {
  const random = new Random(1);
  const faults: string[] = [];
  for (let i = 0; i < cases; i++) {
    const x = cases < FINITE.length ? random.pick(FINITE) : FINITE[i % FINITE.length];
    const y = awkwardSecondOperand(name, x, random);
    const at = OPERATORS[name].arity === 1 ? [x] : [x, y];
    const box = at.map((t, k) =>
      i < FINITE.length || (k === 1 && secondOperands(name)) ? point(t) : awkwardAround(t, random),
    );
    const also = random.chance(0.3) ? awkwardAround(random.pick(FINITE), random) : undefined;
    faults.push(...faultsAt(evaluator, name, box, at, also));
  }
  return faults;
}

/** Random points and boxes around them. The excess is that of the points' enclosures over the tightest ones. */
export function ordinaryFaults(evaluator: Evaluator, name: OperatorName, cases: number) {
  const random = new Random(2);
  const faults: string[] = [];
  let worstUlps = 0;
  for (let i = 0; i < cases; i++) {
    const at = ordinaryPoint(name, random).slice(0, OPERATORS[name].arity);
    const [x, y = x] = at;
    const value = truthAt(name, x, y);
    const { bounds } = evaluator.enclose(name, point(x), point(y));
    if (typeof value === 'string' || !holds(bounds, value)) faults.push(`${name} at ${at}: ${show(bounds)}`);
    // Near its zero, the error of digamma is small only beside 1.
    else if (name === 'digamma' && Math.abs(value.lo) < 1)
      worstUlps = Math.max(worstUlps, (bounds.hi - bounds.lo) / 2 / Number.EPSILON);
    // The kernel pads an exact zero with a tiny η, which is very many ulps.
    else if (value.lo !== 0) worstUlps = Math.max(worstUlps, excessUlps(bounds, value));
    const reach = (): number => random.pick([0, 1e-9, 1, 7]) * random.fraction();
    const box = at.map((t, k) => (k === 1 && secondOperands(name) ? point(t) : { lo: t - reach(), hi: t + reach() }));
    faults.push(...faultsAt(evaluator, name, box, at, undefined));
  }
  return { faults, worstUlps };
}

/** For an operator that is monotone around 0.75. A result that is exactly a double has an argument that is none. */
export function inexactArgumentFaults(evaluator: Evaluator, name: OperatorName, cases: number): string[] {
  const random = new Random(3);
  const faults: string[] = [];
  for (let i = 0; i < cases; i++) {
    // Beside a larger term, the argument of a sum would be a double after all.
    const other = OPERATORS[name].convexity === 'linear' ? random.between(0.01, 0.1) : random.between(1, 3);
    const y = random.pick(secondOperands(name) ?? [other]);
    const value = truthAt(name, random.between(0.7, 0.8), y);
    if (typeof value === 'string') throw new Error(`the oracle finds ${name} ${value}`);
    const z = stepped(value.lo, random.below(9));
    const narrowed = evaluator.invert(name, 0, { lo: 0.5, hi: 0.9 }, point(y), point(z));
    const sideAt = (x: number) => attempt(() => compare(FUNCTIONS[name](fromDouble(x), fromDouble(y)), z));
    if (isEmpty(narrowed) || Number(sideAt(narrowed.lo)) * Number(sideAt(narrowed.hi)) > 0)
      faults.push(`${name} with ${y}: z = ${z} narrows to ${show(narrowed)}`);
  }
  return faults;
}
