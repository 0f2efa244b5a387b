import type { FitSource } from '../fit/model/data.ts';
import { type IntegerNames, withNamedIntegers } from '../formats/common/integer-names.ts';
import { type InlineProblem, inlineProblem } from '../formats/inline.ts';
import { parseMinibex } from '../formats/minibex/index.ts';
import { moduleProblem } from '../formats/program.ts';
import { InputError } from '../model/input-error.ts';
import type { Problem } from '../model/problem.ts';

/**
 * A problem as plain data. It travels to workers and is stored in checkpoints, so a field keeps its meaning for ever.
 * `name` is what messages call the source.
 */
export type ProblemSource = IntegerNames & TextSource;

type TextSource =
  | { readonly format: 'minibex'; readonly name: string; readonly text: string }
  | NlSource
  | FitSource
  | { readonly format: 'module'; readonly name: string; readonly url: string }
  | ({ readonly format: 'inline' } & InlineProblem);

export interface NlSource {
  readonly format: 'nl';
  readonly name: string;
  readonly text: string;
  /** A file without an objective then asks for any feasible point, rather than for every root. */
  readonly seeksPoint?: boolean;
  /** The text of the .col file, which names the variables. */
  readonly columns?: string;
}

export type LoadedProblem = Problem & { readonly source: ProblemSource };

/** The same source always gives the same graph, node for node. */
export async function loadProblem(source: ProblemSource): Promise<LoadedProblem> {
  return { ...withNamedIntegers(await build(source), source), source };
}

async function build(source: ProblemSource): Promise<Problem> {
  switch (source.format) {
    case 'minibex':
      return parseMinibex(source.text, source.name);
    case 'inline':
      return inlineProblem(source);
    case 'nl': {
      const problem = (await import('../formats/nl/index.ts')).parseNl(source.text, source.name, source.columns);
      if (problem.objective || !source.seeksPoint) return problem;
      return { ...problem, objective: { sense: 'minimize', body: problem.graph.number(0) } };
    }
    case 'fit':
      return (await import('../fit/problem.ts')).fitProblem(source);
    case 'module':
      return moduleProblem(source.url, source.name);
    default:
      throw new InputError(`unknown problem format '${(source as { format: unknown }).format}'`);
  }
}
