import type { Integrality } from '../../model/integers.ts';
import { grouped, MAX_STEPS, MAX_VARIABLES } from '../common/limits.ts';
import { fieldsOf, type Lines } from './lines.ts';

export interface Header {
  readonly variables: number;
  readonly constraints: number;
  readonly objectives: number;
  /** The lines that all `J` and `G` segments hold together. */
  readonly linearTerms: number;
  readonly integers: ReadonlyMap<number, Integrality>;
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
  if (!/^g\d*(\s|$)/.test(first)) throw lines.error("not an .nl file: its first line must start with 'g' or 'b'");

  const [variables, constraints, objectives, , , logical = 0] = counts(3);
  refuse([logical], 'logical constraints');
  if (variables === 0) throw lines.error('the problem has no variables');
  if (variables > MAX_VARIABLES) throw lines.error(`a problem may have at most ${grouped(MAX_VARIABLES)} variables`);
  if (constraints + objectives > MAX_STEPS / 4)
    throw lines.error(`a problem may have at most ${grouped(MAX_STEPS / 4)} constraints`);
  refuse(counts(2).slice(2, 4), 'complementarity constraints');
  counts(2);
  const nonlinear = counts(2);
  refuse(counts(2).slice(1, 2), 'imported functions');
  const integers = placesOfIntegers(lines, variables, nonlinear, counts(2));
  const [inJacobian, inGradients] = counts(2);
  counts(2);
  counts(1);
  return { variables, constraints, objectives, linearTerms: inJacobian + inGradients, integers };
}

/**
 * Variables come in groups: nonlinear in both constraints and objectives, in constraints only, in objectives only, and
 * linear. Each group ends with its integer ones, and the last has its binary ones before those.
 */
function placesOfIntegers(
  lines: Lines,
  variables: number,
  [inConstraints, inObjectives, inBoth = 0]: readonly number[],
  [binary, linear, ...nonlinear]: readonly number[],
): Map<number, Integrality> {
  const ends = [inBoth, inConstraints, Math.max(inConstraints, inObjectives), variables - linear, variables];
  const places = new Map<number, Integrality>();
  for (const [group, count = 0] of [nonlinear[0], nonlinear[1], nonlinear[2], binary, linear].entries()) {
    const first = ends[group] - count;
    if (count > 0 && (first < Math.max(0, ...ends.slice(0, group)) || ends[group] > variables))
      throw lines.error('the counts of integer variables do not fit those of the variables');
    for (let i = first; i < ends[group]; i++) places.set(i, group === 3 ? 'binary' : 'integer');
  }
  return places;
}
