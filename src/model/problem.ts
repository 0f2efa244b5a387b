import type { Graph, Node } from './graph.ts';

/** The ends are constant nodes, because a bound such as 0.1 or π is not a double. A missing end is infinite. */
export interface Variable {
  readonly name: string;
  readonly lower?: Node;
  readonly upper?: Node;
  /** If so, its ends are integers too: see integers.ts. */
  readonly isInteger?: boolean;
}

/** `body ≤ 0` or `body = 0`. */
export interface Constraint {
  readonly body: Node;
  readonly relation: 'atMostZero' | 'zero';
}

export interface Objective {
  readonly sense: 'minimize' | 'maximize';
  readonly body: Node;
}

/** An objective that is a program: nothing is known of it but its values. NaN means undefined. */
export interface Program {
  readonly sense: 'minimize' | 'maximize';
  readonly value: (point: number[]) => number;
  readonly gradient?: (point: number[]) => ArrayLike<number>;
  /** The URL of the module that exports it. Without one, it can run only in the caller's thread. */
  readonly moduleUrl?: string;
}

/** A problem has an `objective`, or a `program`, or neither: then it is a system of equations. */
export interface Problem {
  readonly name: string;
  readonly graph: Graph;
  readonly variables: readonly Variable[];
  readonly objective?: Objective;
  readonly program?: Program;
  readonly constraints: readonly Constraint[];
  /** The bodies of the constraints that were written with < or >, and stand for their closures. */
  readonly strictBodies?: readonly Node[];
  /** A guess at the optimizer that came with the problem. */
  readonly start?: readonly number[];
}

/** Undefined for a system of equations. */
export function senseOf(problem: Problem): 'minimize' | 'maximize' | undefined {
  return (problem.objective ?? problem.program)?.sense;
}
