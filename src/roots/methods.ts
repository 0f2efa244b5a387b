// The methods for systems, by the name that `--operator` gives them.
import { Catalogue } from '../search/catalogue.ts';
import type { OperatorKind } from './narrowing/methods.core.ts';

export const ROOT_OPERATORS: Catalogue<OperatorKind> = new Catalogue('ROOT_OPERATORS', 'operator');

export interface Method {
  /** Whether it combines equations, and has other tests beside the operators, each run as often as it pays. */
  readonly isAdaptive: boolean;
  /** Each is tried if those before it have stalled. */
  readonly operators: readonly string[];
}

/** Up to here a dense step costs little more than a sparse one, and its preconditioner makes it far stronger. */
const SMALL_SYSTEM = 16;
const LARGE_SYSTEM = 1000;

function auto(n: number): Method {
  if (n <= SMALL_SYSTEM) return { isAdaptive: true, operators: ['gauss-seidel'] };
  return { isAdaptive: true, operators: n <= LARGE_SYSTEM ? ['newton', 'krawczyk'] : ['newton'] };
}

const alone = (name: string) => (): Method => ({ isAdaptive: false, operators: [name] });

export const METHODS: Readonly<Record<string, (n: number) => Method>> = {
  auto,
  ...Object.fromEntries(Object.keys(ROOT_OPERATORS.entries).map((name) => [name, alone(name)])),
};
