import { type Kind, oneOf, real, repeated, SWITCH, text } from './kinds.ts';
import type { OptionTable } from './option.ts';

const FORMULAS = repeated(text('EXPR'));

/** In the library, a list of one may be given as its entry. */
const WEIGHTS: Kind<string | readonly string[]> = {
  ...FORMULAS,
  expected: 'a formula, or a list of one for each equation',
  fromText: (word, earlier) => (earlier === undefined ? word : [earlier, word].flat()),
  accepts: (value): value is string | string[] => FORMULAS.accepts([value].flat()),
};

const SHEET: Kind<string | number> = {
  ...text('NAME'),
  expected: "a sheet's name or number",
  accepts: (value): value is string | number => text('').accepts(value) || Number.isSafeInteger(value),
};

const LEVEL: Kind<number> = {
  ...real('LEVEL'),
  expected: 'a number between 0 and 1, such as 0.95',
  accepts: (value): value is number => typeof value === 'number' && value > 0 && value < 1,
};

export const LOSS_OPTIONS = {
  weight: {
    kind: WEIGHTS,
    otherwise: '1',
    help: "the factor of each row's squared residual: a column, or a formula such as 1/sigma^2; once, or once for each equation",
  },
  loss: {
    kind: oneOf(['squares', 'absolute', 'huber']),
    otherwise: 'squares',
    help: 'what is summed over the weighted residuals',
  },
  lossScale: {
    kind: real('D', { above: 0 }),
    otherwise: '1',
    help: "the weighted residual beyond which Huber's loss grows only linearly",
  },
  subjectTo: {
    kind: repeated(text('RELATION')),
    help: "a constraint on the parameters, as in 'a + b <= 1'; may be repeated",
  },
  confidence: { kind: LEVEL, help: 'also enclose the profile confidence interval of each parameter, at this level' },
} satisfies OptionTable;

export const DATA_OPTIONS = {
  sheet: {
    kind: SHEET,
    otherwise: "the first with the model's columns",
    help: 'the sheet of a workbook, by name or number',
  },
  decimal: {
    kind: oneOf(['point', 'comma'], 'MARK'),
    otherwise: 'as the numbers in the file show',
    help: 'the decimal mark of the data',
  },
  skipMissing: { kind: SWITCH, help: 'leave out the rows in which a cell that the model uses is empty, NaN or NA' },
} satisfies OptionTable;

export const FIT_OPTIONS = { ...LOSS_OPTIONS, ...DATA_OPTIONS } satisfies OptionTable;
