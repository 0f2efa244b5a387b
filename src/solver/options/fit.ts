import { oneOf, text } from './kinds.ts';
import type { OptionTable } from './option.ts';

export const FIT_OPTIONS = {
  weight: {
    kind: text('EXPR'),
    otherwise: '1',
    help: "the factor of each row's squared residual: a column, or a formula such as 1/sigma^2",
  },
  decimal: {
    kind: oneOf(['point', 'comma'], 'MARK'),
    otherwise: 'as the numbers in the file show',
    help: 'the decimal mark of the data',
  },
} satisfies OptionTable;
