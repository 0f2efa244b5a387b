import { ARITHMETIC } from './operators/arithmetic.ts';
import { CONDITIONAL } from './operators/conditional.ts';
import { EXPONENTIAL } from './operators/exponential.ts';
import type { Operator, OperatorName } from './operators/operator.ts';
import { PIECEWISE } from './operators/piecewise.ts';
import { POWERS } from './operators/powers.ts';
import { SPECIAL } from './operators/special.ts';
import { TRIGONOMETRIC } from './operators/trigonometric.ts';

/** The one table of operators: enclosure, domain, derivative and inverse. Each family's rows have a file. */
export const OPERATORS: Record<OperatorName, Operator> = {
  ...ARITHMETIC,
  ...POWERS,
  ...EXPONENTIAL,
  ...TRIGONOMETRIC,
  ...SPECIAL,
  ...PIECEWISE,
  ...CONDITIONAL,
};
