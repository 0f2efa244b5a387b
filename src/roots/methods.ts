// The methods for systems, by the name that `--operator` gives them.

import type { Pattern } from '../numerics/linear-algebra/pattern.ts';
import { gaussSeidel, krawczyk, luKrawczyk, newton, type Operator } from './operators.ts';

export interface Stage {
  readonly name: string;
  readonly create: (pattern: Pattern) => Operator;
  /** A simplified operator keeps the Jacobian of the box that it starts on, for as long as it makes progress. */
  readonly isSimplified?: boolean;
  /** How many boxes in a row it may be left out for, while it keeps failing. None, unless given. */
  readonly maxPause?: number;
}

export interface Method {
  readonly propagates: boolean;
  /** Each is tried if those before it have stalled. */
  readonly stages: readonly Stage[];
}

/** Up to here a dense step costs little more than a sparse one, and its preconditioner makes it far stronger. */
const SMALL_SYSTEM = 16;
const LARGE_SYSTEM = 1000;

function auto(n: number): Method {
  if (n <= SMALL_SYSTEM)
    return { propagates: true, stages: [{ name: 'gauss-seidel', create: gaussSeidel, maxPause: n >> 1 }] };
  const dense = n <= LARGE_SYSTEM ? [{ name: 'krawczyk', create: krawczyk, maxPause: 16 * n }] : [];
  return { propagates: true, stages: [{ name: 'newton', create: newton, maxPause: 7 }, ...dense] };
}

const alone =
  (stage: Stage): (() => Method) =>
  () => ({ propagates: false, stages: [stage] });

const STAGES: readonly Stage[] = [
  { name: 'newton', create: newton },
  { name: 'simplified-newton', create: newton, isSimplified: true },
  { name: 'krawczyk', create: krawczyk },
  { name: 'simplified-krawczyk', create: krawczyk, isSimplified: true },
  { name: 'lu-krawczyk', create: luKrawczyk },
  { name: 'simplified-lu-krawczyk', create: luKrawczyk, isSimplified: true },
  { name: 'gauss-seidel', create: gaussSeidel },
];

export const METHODS: Readonly<Record<string, (n: number) => Method>> = {
  auto,
  ...Object.fromEntries(STAGES.map((stage) => [stage.name, alone(stage)])),
};
