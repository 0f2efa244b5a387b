// The methods for systems, by the name that `--operator` gives them.
import { Catalogue } from '../search/catalogue.ts';
import type { OperatorKind } from './methods.core.ts';

export const ROOT_OPERATORS: Catalogue<OperatorKind> = new Catalogue('ROOT_OPERATORS', 'operator');

export interface Method {
  readonly propagates: boolean;
  /** Each is tried if those before it have stalled: on at least this share of the boxes, while it keeps failing. */
  readonly stages: readonly (readonly [operator: string, trialShare: number])[];
}

/** Up to here a dense step costs little more than a sparse one, and its preconditioner makes it far stronger. */
const SMALL_SYSTEM = 16;
const LARGE_SYSTEM = 1000;
const SPARSE_TRIAL_SHARE: number = 1 / 8;

/** A dense step costs about n sweeps of propagation. */
function auto(n: number): Method {
  if (n <= SMALL_SYSTEM) return { propagates: true, stages: [['gauss-seidel', 1 / (1 + (n >> 1))]] };
  const dense = n <= LARGE_SYSTEM ? [['krawczyk', 1 / (SMALL_SYSTEM * n)] as const] : [];
  return { propagates: true, stages: [['newton', SPARSE_TRIAL_SHARE], ...dense] };
}

const alone = (name: string) => (): Method => ({ propagates: false, stages: [[name, 1]] });

export const METHODS: Readonly<Record<string, (n: number) => Method>> = {
  auto,
  ...Object.fromEntries(Object.keys(ROOT_OPERATORS.entries).map((name) => [name, alone(name)])),
};
