// Sets up the core's branch and prune for a system.
import { InputError } from '../model/input-error.ts';
import type { Box } from '../numerics/boxes/box.core.ts';
import { reverseCuthillMcKee } from '../numerics/linear-algebra/pattern.ts';
import { Inlet } from '../numerics/store/rows.ts';
import { named } from '../search/catalogue.ts';
import { discardFeed } from '../search/discards.ts';
import type { Goal } from '../search/settings.ts';
import type { Contractor } from './contractor.core.ts';
import { pinToFaces } from './faces.ts';
import type { RootIsolator } from './isolator.core.ts';
import { METHODS, ROOT_OPERATORS } from './methods.ts';
import type { Pruner } from './pruner.core.ts';
import type { Resolution } from './resolution.core.ts';
import type { Equations } from './system.ts';

/** One step with a dense matrix of this size takes minutes. */
const MAX_DENSE_UNKNOWNS = 2000;

export interface RootSettings extends Goal {
  /** A key of METHODS. */
  readonly operator: string;
}

export class RootSolver {
  readonly resolution: Resolution;
  readonly isolator: RootIsolator;
  readonly pruner: Pruner;
  readonly inlet: Inlet;

  constructor(
    readonly equations: Equations,
    { operator, tol, relTol, onDiscard }: RootSettings,
  ) {
    const { core, system, pattern } = equations;
    const { n } = pattern;
    const { propagates, stages } = named(METHODS, operator, 'operator')(n);
    const order = core.callback(() => core.integers(reverseCuthillMcKee(pattern)));
    const pin = core.callback((box) => pinToFaces(equations, this.isolator.region, core.at<Box>('Box', box)));
    this.resolution = core.create<typeof Resolution>('Resolution', system.domain, tol, relTol);
    const contractor = core.create<typeof Contractor>('Contractor', system, this.resolution, propagates, order);
    for (const [name, trialShare] of stages) {
      if (n > MAX_DENSE_UNKNOWNS && ROOT_OPERATORS.entry(name).isDense) {
        throw new InputError(
          `a dense operator takes at most ${MAX_DENSE_UNKNOWNS} unknowns, not ${n}; try lu-krawczyk`,
        );
      }
      contractor.addOperator(ROOT_OPERATORS.partIn(core, name), trialShare);
    }
    this.isolator = core.create<typeof RootIsolator>('RootIsolator', system, contractor, pin);
    this.pruner = core.create<typeof Pruner>('Pruner', system, this.resolution, contractor, this.isolator);
    if (onDiscard && n === 2) this.pruner.feed = discardFeed(core, n, onDiscard);
    this.inlet = new Inlet(core, n);
  }
}
