/** Whether the problem at hand is the one that a checkpoint's boxes belong to. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { Problem } from '../../model/problem.ts';
import { loadProblem, type ProblemSource } from '../source.ts';
import { boxOf } from '../sourced-problem.ts';

/** Comments, layout and the file's name do not matter. Both are read afresh, since a search adds to a graph. */
export async function areSameFormulas(first: ProblemSource, second: ProblemSource): Promise<boolean> {
  // A long fit is never written out as one formula.
  const aside = { name: undefined, confidence: undefined };
  if (first.format === 'fit' && isDeepStrictEqual(plain({ ...first, ...aside }), plain({ ...second, ...aside })))
    return true;
  const substance = ({ graph, variables, objective, constraints }: Problem): unknown => ({
    graph,
    variables,
    // A fit adds its sum to the graph only when it is asked for.
    objective: objective && { sense: objective.sense, body: objective.body },
    constraints,
  });
  return isDeepStrictEqual(substance(await loadProblem(first)), substance(await loadProblem(second)));
}

/** Without the fields that are undefined, which a stored source may or may not have kept. */
function plain(source: object): object {
  return Object.fromEntries(Object.entries(source).filter(([, value]) => value !== undefined));
}

/**
 * A checkpoint cannot hold a program, so it holds a digest of its text and its box. What a module imports, or a
 * function captures, is beyond our sight. Undefined for a formula.
 */
export function fingerprintOf(problem: Problem): string | undefined {
  const { program, variables } = problem;
  if (!program) return undefined;
  return createHash('sha256')
    .update(program.moduleUrl === undefined ? String(program.value) : readFileSync(new URL(program.moduleUrl)))
    .update(`${program.sense} ${variables.map(({ name }) => name)} ${boxOf(problem)}`)
    .digest('hex');
}
