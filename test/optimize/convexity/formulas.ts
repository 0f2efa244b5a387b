// Random formulas in x, y and z, of the kinds that the rules of convexity know, and of kinds that just miss them.
import type { Random } from '../../support/random.ts';

const RANGES = ['[-2, 2]', '[0, 2]', '[0.25, 3]', '[0.5, 1]', '[1, 4]', '[-3, -0.5]', '[-0.25, 2]'];
const NUMBERS = ['0.3', '0.5', '1', '2', '3', '(-0.5)', '(-1)', '(-2)'];
const EXPONENTS = ['0.3', '0.5', '0.7', '1.5', '2', '3', '4', '(-0.5)', '(-1)', '(-2)'];
const FUNCTIONS = ['exp', 'ln', 'sqrt', 'abs', 'cosh', 'sin', 'atan', 'tanh', 'floor', 'lgamma', 'acosh', '-'];

export const drawRanges = (random: Random) => [0, 1, 2].map(() => random.pick(RANGES));

export function drawFormula(random: Random, depth: number): string {
  const [variable, number, exponent] = [['x', 'y', 'z'], NUMBERS, EXPONENTS].map((list) => () => random.pick(list));
  const affine = () =>
    random.pick([variable(), variable(), `(${number()}*${variable()} + ${number()})`, `(x + ${number()}*y)`]);
  if (depth === 0) return affine();
  const inner = () => `(${drawFormula(random, Math.floor(depth * random.fraction() ** 2))})`;
  return random.pick([
    () => `${random.pick(FUNCTIONS)}(${inner()})`,
    () => `${number()}*${inner()} + ${inner()}`,
    () => `${inner()}${random.pick(['*', '/'])}${inner()}`,
    () => `${inner()}^${exponent()}`,
    () => `${random.pick(['0.5', '2'])}^${inner()}`,
    () => `${random.pick(['min', 'max'])}(${inner()}, ${inner()})`,
    () => `${number()}*${inner()}^${exponent()}*${inner()}^${exponent()}`,
    () => `(${inner()}*${inner()})^${exponent()}`,
    () => `(${inner()}^2 + ${number()}*${inner()}^${random.pick(['2', '4'])} + ${number()})^${exponent()}`,
    () => `ln(exp(${inner()}) + ${number()}*exp(${inner()}) + ${number()})`,
    () => `ln(${inner()}/${inner()})`,
    () => `${affine()}^2 + ${number()}*${affine()}*${affine()} + ${number()}*${affine()}^2`,
    () => `z*${random.pick(FUNCTIONS).replace('-', 'ln')}(${random.pick([`${inner()}/z`, `z/${inner()}`])})`,
  ])();
}
