// Formulas as plain trees. The product sees only their text, so its reader and simplifier are on trial too.
import { point as single } from '../../../src/interval/bounds.ts';
import type { OperatorName } from '../../../src/model/operators/operator.ts';
import { OPERATORS } from '../../../src/model/operators.ts';

/** Its operands are the two sides of the comparison, and then the two branches. */
export type Choice = 'if <' | 'if <=' | 'if =';

/** A decimal, `pi`, a variable's index, or an operator with its operands. */
export type Formula = string | number | readonly [OperatorName | Choice, ...Formula[]];

/** The operators that no formula spells. They come from derivatives, and from `if`. */
export const INTERNAL: readonly string[] = ['digamma', 'zeta', 'comparison', 'same', 'atLeast', 'offZero'];

export const isChoice = (name: string): name is Choice => name.startsWith('if ');

/** From the sign of the left side less the right. */
export function takesFirstBranch(choice: Choice, side: number): boolean {
  return side === 0 ? choice.endsWith('=') : side < 0 && choice.includes('<');
}

export const VARIABLE_NAMES = ['x', 'y', 'z', 'w', 'u', 'v'];
const INFIX: Partial<Record<OperatorName, string>> = { add: '+', sub: '-', mul: '*', div: '/', pow: '^', powInt: '^' };

export function textOf(formula: Formula): string {
  if (typeof formula === 'number') return VARIABLE_NAMES[formula];
  if (typeof formula === 'string') return formula.startsWith('-') ? `(${formula})` : formula;
  const [name, ...operands] = formula;
  const [x, y, ...branches] = operands.map(textOf);
  if (isChoice(name)) return `if(${x} ${name.slice(3)} ${y}, ${branches.join(', ')})`;
  if (name === 'neg') return `(-${x})`;
  if (name === 'sqr') return `(${x}^2)`;
  if (name === 'xlnx') return `(${x}*ln(${x}))`;
  return name in INFIX ? `(${x}${INFIX[name]}${y})` : `${name}(${[x, y].slice(0, operands.length)})`;
}

export function substituted(formula: Formula, point: readonly Formula[]): Formula {
  if (typeof formula !== 'object') return typeof formula === 'number' ? point[formula] : formula;
  const [name, ...operands] = formula;
  return [name, ...operands.map((operand) => substituted(operand, point))];
}

export function isConstant(formula: Formula): boolean {
  return typeof formula === 'object' ? formula.slice(1).every(isConstant) : typeof formula === 'string';
}

/** Every formula that comes from putting one operand in the place of its operation. */
export function* simpler(formula: Formula): Generator<Formula> {
  if (typeof formula !== 'object') return;
  const [name, ...operands] = formula;
  yield* operands;
  for (const [i, operand] of operands.entries()) {
    for (const smaller of simpler(operand)) yield [name, ...operands.with(i, smaller)];
  }
}

const ROUGH: Partial<Record<OperatorName, (x: number, y: number) => number>> = {
  neg: (x) => -x,
  add: (x, y) => x + y,
  sub: (x, y) => x - y,
  mul: (x, y) => x * y,
  div: (x, y) => x / y,
  sqr: (x) => x * x,
  powInt: Math.pow,
  ln: Math.log,
  xlnx: (x) => x * Math.log(x),
};

/** The formula in plain doubles. It only guides the choice of points, which the oracle then judges. */
export function roughly(formula: Formula): (point: readonly number[]) => number {
  if (typeof formula === 'number') return (point) => point[formula];
  if (typeof formula === 'string') {
    const value = formula === 'pi' ? Math.PI : Number(formula);
    return () => value;
  }
  const [name, ...operands] = formula;
  const [x, y = () => 0, yes, no] = operands.map(roughly);
  if (isChoice(name)) {
    return (point) => {
      const side = x(point) - y(point);
      return Number.isNaN(side) ? NaN : (takesFirstBranch(name, side) ? yes : no)(point);
    };
  }
  const byTable = (at: number): number =>
    Number.isFinite(at) ? OPERATORS[name].enclose(single(at), single(at)).hi : NaN;
  const operation = ROUGH[name] ?? Math[name as 'atan2'] ?? ((at) => (byTable(at) === -Infinity ? NaN : byTable(at)));
  return (point) => operation(x(point), y(point));
}
