/** The subcommand `problems`. */
import { builtInProblems, SUITE, suiteProblems } from '../../solver/package-files.ts';
import { builtInProblem } from '../../solver/read-problem.ts';
import { type Command, EXIT } from '../command/command.ts';
import { formatColumns } from '../output/columns.ts';
import { toJson } from '../output/json.ts';
import { OUTPUT_OPTIONS } from '../output/output-options.ts';
import { print } from '../output/print.ts';

const OPTIONS = { json: { ...OUTPUT_OPTIONS.json, help: 'print the list as JSON' } };

interface ListedProblem {
  readonly name: string;
  readonly variables: number;
  /** The comment that the file opens with. */
  readonly title: string;
}

export const problemsCommand: Command<typeof OPTIONS> = {
  operands: '[NAME]',
  description:
    'Lists the built-in problems, or prints one in Minibex, as a start for a problem of your own. ' +
    `The name ${SUITE} lists those that 'infimum study ${SUITE}' solves.`,
  groups: [{ title: 'Output', options: OPTIONS }],
  examples: ['problems', `problems ${SUITE}`, 'problems kow > mine.mbx'],
  async run([name], { json }) {
    if (name === undefined || name === SUITE) {
      const problems = await entries(name === SUITE ? suiteProblems() : builtInProblems());
      print(json ? `${toJson({ problems })}\n` : table(problems));
    } else {
      print(await textOf(name));
    }
    return EXIT.done;
  },
};

async function textOf(name: string): Promise<string> {
  const { source } = await builtInProblem(name);
  return source.format === 'minibex' ? source.text : '';
}

function entries(files: ReadonlyMap<string, string>): Promise<ListedProblem[]> {
  const names = [...files.keys()].sort(new Intl.Collator('en', { numeric: true }).compare);
  return Promise.all(
    names.map(async (name) => ({
      name,
      variables: (await builtInProblem(name)).variables.length,
      title: /^\/\/\s*(.*)/.exec(await textOf(name))?.[1] ?? '',
    })),
  );
}

function table(problems: readonly ListedProblem[]): string {
  const rows = problems.map(({ name, variables, title }) => [name, String(variables), title]);
  return formatColumns([['name', 'variables', ''], ...rows], [1]);
}
