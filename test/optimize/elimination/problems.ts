import { inlineProblem } from '../../../src/formats/inline.ts';

export const sparse = (minimize: string, variables: string, more = {}) =>
  inlineProblem({ minimize, variables: [variables], ...more });
export const all = (n: number, x: number) => Array(n).fill(x);

/** Least, at −1, where a = b = ±1. Written so that its enclosure does not show that. */
export const link = (a: string, b: string) => `${a}^4/2 + ${b}^4/2 - 2*${a}*${b} + 1 - cos(9*${a} - 9*${b})`;
export const chain = (n: number) => `sum(i=1:${n - 1}, ${link('x(i)', 'x(i + 1)')})`;
export const NAMED = { preset: 'tapamo', devices: ['elimination', 'monotonicity', 'newton'] };

export const EGG_HOLDER =
  'sum(i=1:9, -(x(i + 1) + 47)*sin(sqrt(abs(x(i + 1) + 47 + x(i)/2))) - x(i)*sin(sqrt(abs(x(i) - x(i + 1) - 47))))';
