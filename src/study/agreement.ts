import type { Agreement } from '../reports/study/record.ts';
import { plural } from '../reports/text/numbers.ts';
import type { Outcome, Range, Solution } from '../search/search.ts';

export type Answer = Pick<Outcome, 'status' | 'verified' | 'value' | 'solutions'>;

export interface Goal {
  readonly find: 'all' | 'value';
  readonly tol: number;
  readonly relTol: number;
}

/** Compares two answers to one problem. */
export function agreementOf(answer: Answer, sequential: Answer, goal: Goal): Agreement {
  const proved = answer.verified && sequential.verified;
  if (proved && (refutes(answer, sequential, goal) || refutes(sequential, answer, goal))) return 'contradicts';
  // A run that a limit stopped promises no more than to be true.
  if (answer.status === 'stopped' || sequential.status === 'stopped') return 'agrees';
  if (answer.status !== sequential.status) return 'differs';
  if (!proved) return areClose(answer.value, sequential.value, goal) ? 'agrees' : 'differs';
  return goal.find === 'value' || answer.solutions.length === sequential.solutions.length ? 'agrees' : 'differs';
}

/** Whether `other` must be wrong if `one` is right. */
function refutes(one: Answer, other: Answer, { find }: Goal): boolean {
  const meetsOther = (solution: Solution): boolean =>
    other.solutions.some(({ box }) => box.every((side, axis) => overlap(side, solution.box[axis])));
  // A system of equations: a root that one has proved lies in some box of the other.
  if (one.value === undefined) return one.solutions.some((solution) => solution.unique && !meetsOther(solution));
  if (one.value === null) return false;
  // Two finite ends include the value at a feasible point. With an infinite one there may yet be no such point.
  if (!other.value) return one.value.every(Number.isFinite);
  if (!overlap(one.value, other.value)) return true;
  // A box may hold only a near-optimal point, which the other run ruled out; but the optimizers lie in both unions.
  return find === 'all' && one.status === 'solved' && one.solutions.length > 0 && !one.solutions.some(meetsOther);
}

function areClose(a: Answer['value'], b: Answer['value'], { tol, relTol }: Goal): boolean {
  if (!a || !b) return !a && !b;
  const slack = Math.max(tol, relTol * Math.min(Math.abs(b[0]), Math.abs(b[1])) || 0);
  return overlap(a, [b[0] - slack, b[1] + slack]);
}

function overlap(a: Range, b: Range): boolean {
  return a[0] <= b[1] && b[0] <= a[1];
}

export function describeAnswer({ status, value, solutions }: Answer): string {
  return [status, value && `[${value.join(', ')}]`, plural(solutions.length, 'solution')].filter(Boolean).join(', ');
}

/**
 * What `describeAnswer` kept of an answer. Where its solutions lay is lost, so each is taken to be all of space, which
 * contradicts nothing. `like` is another answer to the same problem by the same method.
 */
export function recalledAnswer(description: string, like: Answer): Answer {
  const [, status, lo, hi, solutions] = /^(\w+)(?:, \[(\S+), (\S+)\])?, ([\d,]+) solution/.exec(description) ?? [];
  if (status === undefined) return like;
  const box = (like.solutions[0]?.box ?? []).map((): Range => [-Infinity, Infinity]);
  return {
    status: status as Answer['status'],
    verified: like.verified,
    value: lo === undefined ? like.value && null : [Number(lo), Number(hi)],
    solutions: Array(Number(solutions.replaceAll(',', ''))).fill({ box, unique: false }),
  };
}
