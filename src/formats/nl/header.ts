import { grouped, MAX_STEPS, MAX_VARIABLES } from '../common/limits.ts';
import { fieldsOf, type Lines } from './lines.ts';

export interface Header {
  readonly variables: number;
  readonly constraints: number;
  readonly objectives: number;
  /** The lines that all `J` and `G` segments hold together. */
  readonly linearTerms: number;
}

/** Reads the ten lines of the header, and refuses the kinds of problem that they announce and we cannot solve. */
export function readHeader(lines: Lines): Header {
  const counts = (needed: number): number[] => {
    const fields = fieldsOf(lines.next());
    const present = fields.filter((field, i) => i < needed || /^\d+$/.test(field)).length;
    return Array.from({ length: Math.max(needed, present) }, (_, i) => lines.natural(fields[i]));
  };
  const refuse = (found: readonly number[], what: string): void => {
    if (found.some((count) => count > 0)) throw lines.error(`${what} are not supported`);
  };

  const first = lines.next();
  if (/^b\d/.test(first))
    throw lines.error('the binary .nl format is not supported; write the text format (in AMPL: write gstub;)');
  if (!/^g\d*(\s|$)/.test(first)) throw lines.error("not an .nl file: its first line must start with 'g'");

  const [variables, constraints, objectives, , , logical = 0] = counts(3);
  refuse([logical], 'logical constraints');
  if (variables === 0) throw lines.error('the problem has no variables');
  if (variables > MAX_VARIABLES) throw lines.error(`a problem may have at most ${grouped(MAX_VARIABLES)} variables`);
  if (constraints + objectives > MAX_STEPS / 4)
    throw lines.error(`a problem may have at most ${grouped(MAX_STEPS / 4)} constraints`);
  refuse(counts(2).slice(2, 4), 'complementarity constraints');
  counts(2);
  counts(2);
  refuse(counts(2).slice(1, 2), 'imported functions');
  refuse(counts(2), 'integer and binary variables');
  const [inJacobian, inGradients] = counts(2);
  counts(2);
  counts(1);
  return { variables, constraints, objectives, linearTerms: inJacobian + inGradients };
}
