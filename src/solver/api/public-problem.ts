/** A problem as the library shows it. The expression graph stays out of the types, so that it remains free to change. */
import { readProblem as readWholeProblem } from '../read-problem.ts';

/** What `readProblem` gives, for `solve`, `roots` and `study`. It may be solved any number of times. */
export interface Problem {
  readonly name: string;
  /** In the order of a result's `point` and boxes. */
  readonly variables: readonly { readonly name: string }[];
  /** The formulas, in a form that is the solver's own. */
  readonly graph: unknown;
}

/**
 * Reads a Minibex file, an AMPL `.nl` file, a JavaScript module, `-` for standard input, or a built-in problem.
 *
 * @example const problem = await readProblem('kow');
 */
export function readProblem(where: string | URL): Promise<Problem> {
  return readWholeProblem(where);
}
