import { PRESETS } from '../optimize/context/presets.ts';
import { SOLVE_OPTIONS } from '../solver/options/all.ts';
import { FILE, integer, type Kind, keyOf, listOf, oneOf, SWITCH, text } from '../solver/options/kinds.ts';
import { CHECKPOINT_OPTIONS } from '../solver/options/limits.ts';
import { checkOptions, type Given, OptionError, type OptionTable } from '../solver/options/option.ts';
import { SCHEME_OPTIONS } from '../solver/options/scheme.ts';

function someOf<Value>(kind: Kind<Value>): Kind<readonly Value[]> {
  const list = listOf(kind);
  return { ...list, accepts: (values): values is Value[] => list.accepts(values) && values.length > 0 };
}

/** `all` may stand alone, or among other names. */
function someOrAll<Name extends string>(kind: Kind<Name>): Kind<readonly (Name | 'all')[] | 'all'> {
  const list = someOf({ ...kind, accepts: (value): value is Name | 'all' => value === 'all' || kind.accepts(value) });
  return {
    ...list,
    placeholder: `${list.placeholder}|all`,
    expected: `all, or ${list.expected}`,
    fromText: (words) => list.fromText(words),
    accepts: (value): value is Name[] | 'all' => value === 'all' || list.accepts(value),
  };
}

/** What a study takes beside the options of a solve. */
export const SWEEP_OPTIONS = {
  ranks: {
    kind: someOf(integer('N', { min: 1 })),
    otherwise: 'powers of two, up to the ranks that a solve would use',
    help: 'the rank counts, the root included',
  },
  schemes: {
    kind: someOrAll(SCHEME_OPTIONS.scheme.kind),
    otherwise: 'that of a solve',
    help: 'the schemes to compare; a variant such as distributed:mix-boxes=0 is one of its own',
  },
  presets: { kind: someOrAll(keyOf(PRESETS)), otherwise: 'that of a solve', help: 'the presets to compare' },
  repeat: { kind: integer('N', { min: 1 }), default: 3, help: 'how often to run each, with the next seed each time' },
  work: { kind: oneOf(['boxes', 'evaluations'], 'UNIT'), default: 'boxes', help: 'how pseudo-efficiency counts work' },
  versus: { kind: text('NAME'), otherwise: 'the first', help: 'the scheme or preset that time ratios refer to' },
  out: {
    kind: { ...FILE, placeholder: 'DIR' },
    help: 'write the JSON, the CSV, the figures and the page into this folder',
  },
  continue: { kind: SWITCH, help: 'make only the runs that the study in that folder lacks' },
  noTitles: { kind: SWITCH, help: 'leave the titles out of the SVG files, for a paper' },
  report: { kind: FILE, help: 'write the page here' },
} satisfies OptionTable;

export const STUDY_OPTIONS: typeof SOLVE_OPTIONS & typeof SWEEP_OPTIONS = { ...SOLVE_OPTIONS, ...SWEEP_OPTIONS };

export type GivenStudyOptions = Given<typeof STUDY_OPTIONS>;

/** Each of these names a file that holds one run. */
export const ONE_RUN_OPTIONS: readonly string[] = [...Object.keys(CHECKPOINT_OPTIONS), 'trace'];

const PLURALS = { workers: 'ranks', scheme: 'schemes', preset: 'presets' } as const;

export function checkStudyOptions(given: object): GivenStudyOptions {
  const options = checkOptions(STUDY_OPTIONS, given);
  for (const name of ONE_RUN_OPTIONS) {
    if (name in options) throw new OptionError(name, 'is for a single solve, and a study makes many');
  }
  for (const [one, many] of Object.entries(PLURALS)) {
    if (one in options && many in options) throw new OptionError(one, `cannot be combined with ${many}`);
  }
  if (options.continue && options.out === undefined)
    throw new OptionError('continue', 'needs --out, the folder of the study');
  return options;
}

/** The names that an option lists, or stands for, each once. */
export function namesOf(given: readonly string[] | 'all', all: readonly string[]): string[] {
  return [...new Set([given].flat().flatMap((name) => (name === 'all' ? all : name)))];
}
