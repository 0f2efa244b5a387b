// The elementary functions that have routines of their own. The others fall back on the scalar table.
import { AT_LEAST_ONE, NON_NEGATIVE, WITHIN_ONE } from '../../interval/constants.ts';
import type { OperatorName } from '../../model/operators/operator.ts';
import type { Routine } from '../lanes/routine.ts';
import { onClosedDomain, onOpenDomain } from './domains.ts';
import { ERF, ERFC } from './error-function.ts';
import { EXP } from './exponential.ts';
import { DIGAMMA, GAMMA, LGAMMA } from './gamma.ts';
import { ASINH, COSH, encloseAcosh, encloseAtanh, SINH, TANH } from './hyperbolic.ts';
import { ATAN, ATAN2, encloseAcos, encloseAsin } from './inverse-trigonometric.ts';
import { encloseLn, encloseXlnx } from './logarithm.ts';
import { POW } from './power.ts';
import { TAN } from './trigonometric.ts';

export { encloseZeta } from './gamma.ts';
export { ELEMENTARY_INVERSES } from './inverses.ts';
export { integerRootRoutine } from './power.ts';
export { SINE_AND_COSINE } from './trigonometric.ts';

/** Routines of (x) or (x, y) that enclose an operator, and demote the pass's regularity to what holds of it. */
export const ELEMENTARY_ENCLOSURES: Partial<Record<OperatorName, Routine>> = {
  exp: EXP,
  ln: onOpenDomain(NON_NEGATIVE, encloseLn),
  xlnx: onOpenDomain(NON_NEGATIVE, encloseXlnx),
  pow: POW,
  tan: TAN,
  asin: onClosedDomain(WITHIN_ONE, encloseAsin),
  acos: onClosedDomain(WITHIN_ONE, encloseAcos),
  atan: ATAN,
  atan2: ATAN2,
  sinh: SINH,
  cosh: COSH,
  tanh: TANH,
  asinh: ASINH,
  acosh: onClosedDomain(AT_LEAST_ONE, encloseAcosh),
  atanh: onOpenDomain(WITHIN_ONE, encloseAtanh),
  erf: ERF,
  erfc: ERFC,
  gamma: GAMMA,
  lgamma: LGAMMA,
  digamma: DIGAMMA,
};
