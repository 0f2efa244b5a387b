import type { Inlet } from '../../numerics/store/rows.ts';
import type { Pruner } from '../branching/pruner.core.ts';
import type { Limits } from '../narrowing/limits.ts';
import type { RootIsolator } from '../proof/isolator.core.ts';
import type { Equations } from '../system/equations.ts';
import type { Resolution } from '../system/resolution.core.ts';

/** The parts of a search that work on its settled boxes when it has ended. */
export interface Finisher {
  readonly equations: Equations;
  readonly resolution: Resolution;
  readonly isolator: RootIsolator;
  readonly pruner: Pruner;
  readonly inlet: Inlet;
  /** Built when first asked for. */
  readonly limits: () => Limits;
}
