// Random formulas and boxes. Round numbers abound, so that kinks, poles and domain edges fall on faces and on cuts.
import type { OperatorName } from '../../../src/model/operators/operator.ts';
import { OPERATORS } from '../../../src/model/operators.ts';
import type { Random } from '../random.ts';
import { type Formula, INTERNAL } from './formula.ts';

/** The ends of a variable as decimals, or as `-oo` and `oo`. */
export type Side = readonly [lower: string, upper: string];

const ALL = Object.keys(OPERATORS).filter((name) => !INTERNAL.includes(name)) as OperatorName[];
const COMMON: OperatorName[] = [
  'add',
  'add',
  'sub',
  'sub',
  'mul',
  'mul',
  'mul',
  'div',
  'sqr',
  'sin',
  'cos',
  'exp',
  'abs',
];
const CHOICE_SHARE = 0.05;
const ROUND = ['0', '1', '1', '-1', '2', '-2', '3', '0.5', '-0.5', '0.25', '1.5', '4', '0.1', '-0.3', '0.7', '10'];
const EXTREME = ['1e-9', '1e9', '1e-200', '1e200', '700', '-1e16'];
const OFFSET_SIDES: Side[] = [
  ['100', '101'],
  ['-1000.5', '-999'],
  ['9.9', '10.1'],
];
const EXPONENTS = ['-3', '-2', '-1', '0', '1', '2', '3', '3', '4', '4', '5', '6', '11'];

export const numberOf = (end: string): number => Number(end.replace('oo', 'Infinity'));

export function drawConstant(random: Random): string {
  if (random.chance(0.03)) return random.pick(EXTREME);
  return random.chance(0.75) ? random.pick(ROUND) : random.between(-5, 5).toFixed(3);
}

export function drawSide(random: Random): Side {
  if (random.chance(0.04)) {
    const fixed = random.pick(ROUND);
    return [fixed, fixed];
  }
  const [lower, upper] = [drawConstant(random), drawConstant(random)].sort((a, b) => Number(a) - Number(b));
  if (Number(lower) === Number(upper)) return drawSide(random);
  if (random.chance(0.03)) return random.pick(OFFSET_SIDES);
  return [random.chance(0.04) ? '-oo' : lower, random.chance(0.04) ? 'oo' : upper];
}

/** A formula of about that many operations. `earlier` collects its parts, some of which are used again. */
export function drawFormula(random: Random, variables: number, size: number, earlier: Formula[] = []): Formula {
  if (size <= 0) {
    if (earlier.length > 0 && random.chance(0.15)) return random.pick(earlier);
    if (random.chance(0.8)) return random.below(variables);
    return random.chance(0.1) ? 'pi' : drawConstant(random);
  }
  const part = (operations: number): Formula => drawFormula(random, variables, operations, earlier);
  const name = random.pick(random.chance(0.5) ? COMMON : ALL);
  const left = random.below(size);
  let formula: Formula;
  if (random.chance(0.1)) formula = ['mul', drawConstant(random), ['add', part(size - 2), drawConstant(random)]];
  else if (random.chance(0.05)) formula = drawPolynomial(random, random.below(variables));
  else if (random.chance(CHOICE_SHARE)) {
    const sides = [part(Math.min(random.below(3), size - 1)), random.chance(0.7) ? drawConstant(random) : part(0)];
    formula = [
      random.pick(['if <', 'if <', 'if <=', 'if <=', 'if ='] as const),
      ...sides,
      part(left),
      part(size - 1 - left),
    ];
  } else if (OPERATORS[name].arity === 1) formula = [name, part(size - 1)];
  else if (name === 'powInt') formula = [name, part(size - 1), random.pick(EXPONENTS)];
  else if (name === 'pow' && random.chance(0.5)) formula = [name, part(size - 1), drawConstant(random)];
  else formula = [name, part(left), part(size - 1 - left)];
  if (size <= 4) earlier.push(formula);
  return formula;
}

/** Written out as a sum of powers, which cancels badly far from 0 and gives ∞ − ∞ on an unbounded side. */
function drawPolynomial(random: Random, variable: number): Formula {
  let sum: Formula = ['mul', drawConstant(random), variable];
  for (let power = 2, degree = 2 + random.below(5); power <= degree; power++) {
    sum = [
      random.pick(['add', 'sub'] as const),
      ['mul', drawConstant(random), ['powInt', variable, String(power)]],
      sum,
    ];
  }
  return sum;
}

/** A finite double of an interval: often an end, or a round number. */
export function drawMember(random: Random, lo: number, hi: number): number {
  const near = Math.min(Math.max(0, lo), hi);
  const candidates = [lo, hi, Number(random.pick(ROUND)), near + random.between(-4, 4), lo / 2 + hi / 2];
  const special = random.pick(candidates);
  if (random.chance(0.6) && Number.isFinite(special) && lo <= special && special <= hi) return special;
  const reach = 10 ** random.between(0, 8);
  return random.between(Math.max(lo, near - reach), Math.min(hi, near + reach));
}
