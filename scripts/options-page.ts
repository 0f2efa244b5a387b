// Writes the tables of docs/reference/options.md from the options' definitions: npx tsx scripts/options-page.ts
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { solveCommand } from '../src/cli/solve/command.ts';
import { defaultOf, usageOf } from '../src/solver/options/describe.ts';
import type { Option } from '../src/solver/options/option.ts';

export const PAGE = new URL('../docs/reference/options.md', import.meta.url);
const MARK = '<!-- The rest of this page is written by `npx tsx scripts/options-page.ts`. -->';

/** The page as it should be. What stands above the mark is kept. */
export function optionsPage(): string {
  const [opening] = readFileSync(PAGE, 'utf8').split(MARK);
  const sections = solveCommand.groups.map(({ title, options }) =>
    [`### ${title}`, '', '| Option | Meaning | Default |', '|---|---|---|', ...Object.entries(options).map(rowOf)].join(
      '\n',
    ),
  );
  return `${[opening + MARK, ...sections].join('\n\n')}\n`;
}

function rowOf([name, option]: [string, Option]): string {
  const names = option.kind.names?.map((choice) => `\`${choice}\``).join(', ');
  const text = defaultOf(option);
  const fallback = text === option.otherwise ? text : `\`${text}\``;
  const cells = [`\`${usageOf(name, option)}\``, option.help + (names ? `: ${names}` : ''), fallback ?? ''];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, optionsPage());
