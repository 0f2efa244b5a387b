import { Option as LaidOutOption, Command as Layout } from 'commander';
import { describeOption, usageOf } from '../solver/options/describe.ts';
import { flagOf } from '../solver/options/option.ts';
import type { Command } from './command/command.ts';
import { COMMANDS, DEFAULT_COMMAND } from './commands.ts';

const MAX_COLUMNS = 120;
const EXIT_STATUSES =
  'Exit status: 0 solved, unproved or infeasible; 1 a fault of ours; 2 bad input; 3 any other status; 130 after Ctrl-C.';

/** `isFull` asks for every option that applies, and not only the common ones. */
export function helpOf(name: string, command: Command, isFull: boolean, columns: number = MAX_COLUMNS): string {
  const isDefault = name === DEFAULT_COMMAND;
  const helpWidth = Math.min(columns, MAX_COLUMNS);
  const layout = new Layout(`infimum ${isDefault ? `[${name}]` : name}`)
    .usage(`${command.operands} [options]`)
    .description(command.description)
    .configureHelp({ helpWidth, minWidthToWrap: 20 })
    .helpOption(false)
    .helpCommand(false);
  const applicable = command.groups
    .flatMap(({ title, options }) => Object.entries(options).map(([key, option]) => ({ title, key, option })))
    .filter(({ key }) => !command.inapplicable?.includes(key));
  const listed = applicable.filter(({ key }) => isFull || (command.common?.includes(key) ?? true));
  for (const { title, key, option } of listed) {
    const laidOut = new LaidOutOption(flagOf(key), describeOption(option)).helpGroup(isFull ? `${title}:` : 'Options:');
    laidOut.flags = usageOf(key, option);
    layout.addOption(laidOut);
  }
  if (isFull) layout.optionsGroup('Other:').option('-h, --help', 'show the common options');
  if (listed.length < applicable.length) layout.option('--help-all', `show all ${applicable.length} options`);
  if (isFull || isDefault) layout.option('-v, --version', 'show the version');

  const [usage, description, ...sections] = layout.helpInformation().trimEnd().split('\n\n');
  const examples = ['Examples:', ...command.examples.map((example) => `  infimum ${example}`)].join('\n');
  const closing = layout.createHelp().boxWrap(EXIT_STATUSES, helpWidth);
  return `${[usage, description, examples, ...(isDefault ? [commandList()] : []), ...sections, closing].join('\n\n')}\n`;
}

function commandList(): string {
  const lines = Object.entries(COMMANDS).map(([name, { summary }]) => `  ${name.padEnd(14)}${summary}`);
  return ['Commands, each with its own --help:', ...lines].join('\n');
}
