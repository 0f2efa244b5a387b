// Arguments for every operator: one list of awkward doubles, and random ones where the approximations do their work.
import type { OperatorName } from '../../../src/model/operators/operator.ts';
import { stepped } from '../oracle/doubles.ts';
import type { Random } from '../random.ts';

/** Where a function, a reduction or a format changes its behaviour. Each comes with both its neighbours. */
const EDGES = [
  ...[0, 2.2250738585072014e-308, 1, 2 ** 53],
  ...[Math.LN2 / 2, Math.SQRT1_2, Math.SQRT2, Math.SQRT2 - 1, Math.SQRT2 + 1, 1 / Math.E],
  ...[Math.PI / 4, Math.PI / 2, Math.PI, 1.5 * Math.PI, 2 * Math.PI],
  // The end of saturation, of the kernel's angles, and where exp and cosh overflow and exp underflows.
  ...[20, 1.6e6, 709.782712893384, 710.4758600739439, 745.1332191019411],
  // Where the methods for erf and ln Γ change, where ln Γ is least, and where a guard is switched off.
  ...[0.5, 25.5, 1.4616321449683622, 10, 2],
];

const OTHERS = [
  ...[1e-310, 1e-290, 1e-200, 1e-155, 1e-100, 1e-17, 1.5e-16, 1e-8, 0.1, 0.5, 1.5, 2, 3, 10, 667, 707, 708.5, 709],
  ...[1e9, 1e15, 1e20, 1e22, 1e150, 1e155, 1e300, Number.MAX_VALUE],
  // Very near multiples of π/2. The last is the nearest of all doubles.
  ...[45.553093477052, 321307.9594422229, 642615.9188844458, 6381956970095103 * 2 ** 797],
];

const SIZES = [...EDGES.flatMap((x) => [Math.abs(stepped(x, -1)), x, stepped(x, 1)]), ...OTHERS];

/** In increasing order, from −∞ to ∞. */
export const AWKWARD: readonly number[] = [-0, ...new Set([...SIZES, Infinity].flatMap((x) => [x, -x]))].sort(
  (a, b) => a - b,
);

export const FINITE: readonly number[] = AWKWARD.filter(Number.isFinite);

const AWKWARD_EXPONENTS: readonly number[] = [0, 1, 2, 3, 4, 5, 6, 7, 12, 101, 1024, 2 ** 21 + 1].flatMap((n) => [
  n,
  0 - n,
]);

/** For an operator whose second operand is a constant integer: ordinary values of it. */
export function secondOperands(name: OperatorName): readonly number[] | undefined {
  if (name === 'zeta') return [2, 3, 4, 9];
  return name === 'powInt' ? [-7, -2, -1, 3, 4, 8] : undefined;
}

export function awkwardSecondOperand(name: OperatorName, x: number, random: Random): number {
  if (name === 'same') return x;
  const integers = name === 'powInt' ? AWKWARD_EXPONENTS : secondOperands(name);
  return random.pick(integers ?? (random.chance(0.3) ? [0, 1, -1, x, -x] : FINITE));
}

const REACH: Partial<Record<OperatorName, number>> = {
  exp: 600,
  sinh: 600,
  cosh: 600,
  tanh: 30,
  pow: 8,
  powInt: 1e3,
  erf: 30,
  erfc: 25,
};

/** A point of the operator's domain at which nothing overflows or underflows, spread over all magnitudes. */
export function ordinaryPoint(name: OperatorName, random: Random): [number, number] {
  const reach = REACH[name] ?? 1e7;
  const size = (): number => (random.chance(0.5) ? random.between(0, 4) : reach * 2 ** -random.between(0, 50));
  const signed = (x: number): number => (random.chance(0.5) ? x : -x);
  const belowOne = (): number => (random.chance(0.5) ? 2 ** -random.between(0, 30) : 1 - 2 ** -random.between(0, 50));
  const twice = (x: number): [number, number] => [x, x];
  if (name === 'asin' || name === 'acos' || name === 'atanh') return twice(signed(belowOne()));
  if (name === 'acosh') return twice(1 + size());
  if (name === 'ln' || name === 'xlnx' || name === 'sqrt') return twice(random.chance(0.3) ? belowOne() : size());
  if (name === 'gamma') return twice(random.between(0.1, 4));
  if (name === 'lgamma' || name === 'digamma') return twice(random.chance(0.3) ? random.between(0, 30) : size());
  if (name === 'zeta') return [size(), random.pick(secondOperands(name) ?? [])];
  if (name === 'same') return twice(signed(size()));
  if (name === 'pow') return [random.between(0.1, 8), random.between(-3, 3)];
  return [signed(size()), name === 'powInt' ? random.pick(secondOperands(name) ?? []) : signed(size())];
}
