/** Reads a command line against the definitions of a subcommand's options. */
import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { suggestion } from '../../formats/text/suggest.ts';
import { InputError } from '../../model/input-error.ts';
import { flagOf, type Given, type OptionTable, readOptions } from '../../solver/options/option.ts';
import type { Command } from './command.ts';

export type Request =
  'help' | 'help-all' | 'version' | { readonly operands: string[]; readonly options: Given<OptionTable> };

/** Of any other option the last use counts. Here that would solve another problem than the one typed. */
const FORMULAS: readonly string[] = ['minimize', 'maximize'];

/** `otherCommands` are the names that a first operand may have been meant as. */
export function readArguments(command: Command, args: string[], otherCommands: readonly string[] = []): Request {
  const table: OptionTable = Object.assign({}, ...command.groups.map((group) => group.options));
  const names = new Map(Object.keys(table).map((name) => [flagOf(name), name]));
  const typed = [...names].map(([flag, name]) => [
    flag.slice(2),
    { type: table[name].kind.placeholder ? 'string' : 'boolean' },
  ]);
  // The strict mode would refuse a value that begins with a minus, as in --minimize '-x^2'.
  const { tokens, positionals } = parseArgs({ args, options: Object.fromEntries(typed), strict: false, tokens: true });
  const flags = tokens.filter((token) => token.kind === 'option');
  if (flags.some(({ index }) => args[index] === '--help-all')) return 'help-all';
  if (flags.some(({ index }) => args[index] === '--help' || args[index] === '-h')) return 'help';
  if (flags.some(({ index }) => args[index] === '--version' || args[index] === '-v')) return 'version';

  const words = flags.map(({ rawName, index, value, inlineValue }): [string, string] => {
    const name = names.get(rawName);
    if (name === undefined) {
      const flag = args[index].split('=')[0];
      throw new InputError(
        `unknown option ${flag}${suggestion(flag, [...names.keys(), '--help-all']) || '; --help-all lists them'}`,
      );
    }
    const { placeholder, expected } = table[name].kind;
    if (placeholder && (value === undefined || (!inlineValue && names.has(value)))) {
      throw new InputError(`the option ${rawName} needs a value: ${expected}`);
    }
    return [name, value ?? 'true'];
  });
  const doubled = FORMULAS.find((formula) => words.filter(([name]) => name === formula).length > 1);
  if (doubled) throw new InputError(`the option ${flagOf(doubled)} is given twice, and takes one formula`);
  refuseDashlessFlag(positionals, names);
  if (positionals.length > 1) refuseStrayCommand(positionals[0], otherCommands);
  checkOperandCount(command.operands, positionals);
  return { operands: positionals, options: readOptions(table, words) };
}

/** Word processors turn two hyphens into a dash, and people leave them out. */
function refuseDashlessFlag(operands: readonly string[], flags: ReadonlyMap<string, string>): void {
  for (const word of operands) {
    const flag = `--${word.replace(/^[-−–—]+/, '').split('=')[0]}`;
    if (flags.has(flag) && !existsSync(word))
      throw new InputError(`unexpected argument '${word}'; did you mean ${flag}, with two hyphens?`);
  }
}

function refuseStrayCommand(word: string, commands: readonly string[]): void {
  if (commands.includes(word)) throw new InputError(`the command ${word} must come before the options`);
  const hint = suggestion(word, commands);
  if (hint) throw new InputError(`unknown command '${word}'${hint}`);
}

/** In the usage, `<A>` is required, `[A]` is optional, and `...` allows more. */
function checkOperandCount(usage: string, operands: readonly string[]): void {
  const slots = usage.split(' ').filter((slot) => slot !== '');
  const missing = slots.slice(operands.length).find((slot) => slot.startsWith('<'));
  if (missing) throw new InputError(`${missing.replace(/[<>]|\.\.\./g, '')} is missing; see --help`);
  if (operands.length > slots.length && !usage.includes('...')) {
    throw new InputError(`unexpected argument '${operands[slots.length]}'; a value with spaces needs quotes`);
  }
}
