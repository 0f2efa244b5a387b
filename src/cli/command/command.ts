import type { Given, OptionGroup, OptionTable } from '../../solver/options/option.ts';

/** A subcommand, as data. Its module is loaded only when it is asked for. */
export interface Command<Table extends OptionTable = OptionTable> {
  /** As in the usage line: `[PROBLEM]`, `<DATA>`, `[PROBLEM...]`. */
  readonly operands: string;
  readonly description: string;
  /** The options of `Table`, in the sections of the help. */
  readonly groups: readonly OptionGroup[];
  /** The options that `--help` lists, which leaves the others to `--help-all`. Without this it lists all. */
  readonly common?: readonly string[];
  /** The options that no help lists: they are read only to say why they do not apply. */
  readonly inapplicable?: readonly string[];
  /** Each without the leading `infimum`. */
  readonly examples: readonly string[];
  /** The options are checked, but defaults are not filled in. Ctrl-C, SIGTERM and their like abort `signal`. */
  run(operands: string[], options: Given<Table>, signal: AbortSignal): Promise<ExitStatus>;
}

export const EXIT = { done: 0, ourFault: 1, badInput: 2, unfinished: 3, interrupted: 130 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];
