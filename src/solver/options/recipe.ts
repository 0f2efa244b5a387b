import { MAX_POSTPONEMENT } from '../../optimize/context/memo.ts';
import { PRESETS } from '../../optimize/context/presets.ts';
import { DEVICES, FORMS, RETEST_RULES, SELECTIONS, SPLIT_RULES } from '../../optimize/loop/parts.ts';
import { integer, keyOf, listOf, oneOf, real } from './kinds.ts';
import type { OptionTable } from './option.ts';

const otherwise = "the preset's";

/** The parts of the interval search. */
export const RECIPE_OPTIONS = {
  preset: { kind: keyOf(PRESETS), default: 'auto', help: 'our own choice of parts, or a published algorithm' },
  select: { kind: keyOf(SELECTIONS.entries), otherwise, help: 'which box is next' },
  split: { kind: keyOf(SPLIT_RULES.entries), otherwise, help: 'the direction in which a box is split' },
  sections: { kind: oneOf([2, 4, 8], 'N'), otherwise, help: 'the parts into which a box is split' },
  form: { kind: keyOf(FORMS.entries), otherwise, help: 'the inclusion form that bounds the objective' },
  devices: {
    kind: listOf(keyOf(DEVICES.entries)),
    otherwise,
    help: 'the tests that discard or narrow a box, in order',
  },
  retest: {
    kind: keyOf(RETEST_RULES),
    otherwise,
    help: 'which sides the tests must reduce for a box to be tested again, not split',
  },
  postpone: {
    kind: integer('T', { min: 0, max: MAX_POSTPONEMENT }),
    otherwise,
    help: 'the generations for which tests that need the Hessian are skipped, once they have left a box unchanged',
  },
  presolve: {
    kind: oneOf(['full', 'basic'], 'LEVEL'),
    default: 'full',
    help: 'whether the default preset may restate logarithms, poles and periodic variables',
  },
  knownOptimum: { kind: real('F'), help: 'the optimal value, on which the result then rests' },
} satisfies OptionTable;
