import { InputError } from '../../model/input-error.ts';
import { repeated, text } from '../../solver/options/kinds.ts';
import type { Given, OptionTable } from '../../solver/options/option.ts';
import { type LoadedProblem, loadProblem } from '../../solver/source.ts';

export const PROBLEM_OPTIONS = {
  minimize: { kind: text('EXPR'), help: 'the formula to minimize' },
  maximize: { kind: text('EXPR'), help: 'the formula to maximize' },
  var: { kind: repeated(text('DECL')), help: "a variable and its bounds, as in 'x in [-1, 2]'; may be repeated" },
  subjectTo: {
    kind: repeated(text('RELATION')),
    help: "a constraint or an equation, as in 'x + y <= 1'; may be repeated",
  },
} satisfies OptionTable;

/** Undefined if no part of a problem was typed. */
export async function inlineProblem(options: Given<typeof PROBLEM_OPTIONS>): Promise<LoadedProblem | undefined> {
  const { minimize, maximize, var: variables, subjectTo } = options;
  if (!isTypedInline(options)) return undefined;
  if (minimize !== undefined && maximize !== undefined) throw new InputError('give --minimize or --maximize, not both');
  if ((minimize ?? maximize ?? subjectTo) === undefined) {
    throw new InputError('there is nothing to solve; give --minimize, --maximize or --subject-to');
  }
  if (!variables) throw new InputError("there are no variables; declare each, as in --var 'x in [0, 1]'");
  return loadProblem({ format: 'inline', minimize, maximize, variables, subjectTo });
}

export function isTypedInline(options: Given<typeof PROBLEM_OPTIONS>): boolean {
  return (options.minimize ?? options.maximize ?? options.var ?? options.subjectTo) !== undefined;
}
