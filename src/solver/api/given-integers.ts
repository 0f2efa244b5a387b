import { type IntegerNames, withNamedIntegers } from '../../formats/common/integer-names.ts';
import { InputError } from '../../model/input-error.ts';
import { loadProblem } from '../source.ts';
import type { SourcedProblem } from '../sourced-problem.ts';

/** Applies the options `integer` and `binary`. They become a part of the problem's source, for workers and checkpoints. */
export async function withGivenIntegers(
  problem: SourcedProblem | undefined,
  { integer = [], binary = [] }: IntegerNames,
): Promise<SourcedProblem | undefined> {
  if (!problem?.graph || integer.length + binary.length === 0) return problem;
  const { source } = problem;
  if (source?.format === 'fit') throw new InputError('a fit cannot take integer variables');
  if (!source) return withNamedIntegers(problem, { integer, binary });
  const names = { integer: [...(source.integer ?? []), ...integer], binary: [...(source.binary ?? []), ...binary] };
  return loadProblem({ ...source, ...names });
}
