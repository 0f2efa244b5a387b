// Sets up the core's branch and prune for a system.
import type { Callback } from '../kernel/core/callback.core.ts';
import { InputError } from '../model/input-error.ts';
import type { Problem } from '../model/problem.ts';
import { DisjointSets } from '../numerics/arithmetic/disjoint-sets.ts';
import type { Box } from '../numerics/boxes/box.core.ts';
import { readSides } from '../numerics/boxes/starting-box.ts';
import { type Pattern, reverseCuthillMcKee } from '../numerics/linear-algebra/pattern.ts';
import { Inlet } from '../numerics/store/rows.ts';
import { named } from '../search/catalogue.ts';
import { discardFeed } from '../search/discards.ts';
import { once } from '../search/linked-pass.ts';
import type { Goal } from '../search/settings.ts';
import type { Paver } from './branching/paver.core.ts';
import type { Pruner } from './branching/pruner.core.ts';
import type { RootFinder } from './branching/root-finder.core.ts';
import type { SmearSplitter } from './branching/splitter.core.ts';
import { METHODS, ROOT_OPERATORS } from './methods.ts';
import type { Contractor } from './narrowing/contractor.core.ts';
import type { FarBoxes } from './narrowing/far-boxes.core.ts';
import { Limits } from './narrowing/limits.ts';
import type { Propagator } from './narrowing/propagator.core.ts';
import type { SystemRelaxation } from './narrowing/relaxation.core.ts';
import { SystemRows } from './narrowing/rows.ts';
import type { SideShaving } from './narrowing/shaving.core.ts';
import { meetsOthersExactly, pinToFaces } from './proof/exact-roots.ts';
import type { RootIsolator } from './proof/isolator.core.ts';
import type { Finisher } from './results/finisher.ts';
import { Equations } from './system/equations.ts';
import type { Resolution } from './system/resolution.core.ts';

/** One step with a dense matrix of this size takes minutes. */
const MAX_DENSE_UNKNOWNS = 2000;

export interface RootSettings extends Goal {
  /** A key of METHODS. */
  readonly operator: string;
}

export class RootSolver implements Finisher {
  readonly equations: Equations;
  readonly resolution: Resolution;
  readonly isolator: RootIsolator;
  readonly pruner: Pruner;
  readonly inlet: Inlet;
  readonly limits: () => Limits = once(() => new Limits(this.equations));
  private readonly contractor: Contractor;
  private readonly propagator: Propagator;

  constructor(problem: Problem, { operator, tol, relTol, onDiscard }: RootSettings) {
    const n = problem.variables.length;
    const { isAdaptive, operators } = named(METHODS, operator, 'operator')(n);
    const equations = new Equations(problem, isAdaptive);
    const { core, system, conditions, pattern, isUnderdetermined } = equations;
    const resolution = core.create<typeof Resolution>('Resolution', system.domain, tol, relTol);
    const order = core.callback(() => core.integers(reverseCuthillMcKee(pattern)));
    const contractor = core.create<typeof Contractor>('Contractor', system, resolution, order);
    const rows = new SystemRows(equations);
    const divide = core.callback(() => rows.agenda());
    const propagator = core.create<typeof Propagator>('Propagator', system, resolution, rows.group(), divide);
    const onBox = (holds: (box: Box) => boolean): Callback => core.callback((at) => holds(core.at<Box>('Box', at)));
    const pin = onBox((box) => pinToFaces(equations, this.isolator.region, box));
    const confirm = onBox((box) => meetsOthersExactly(equations, box));
    const isolator = core.create<typeof RootIsolator>('RootIsolator', system, conditions, contractor, pin, confirm);
    this.equations = equations;
    this.resolution = resolution;
    this.contractor = contractor;
    this.propagator = propagator;
    this.isolator = isolator;
    this.inlet = new Inlet(core, n);

    // Only propagation knows of the constraints outside the square part.
    if (isAdaptive || equations.others.length > 0) contractor.addFirstTest(propagator);
    if (isAdaptive) this.addLimits(onBox((box) => this.limits().rulesOutFar(readSides(box))));
    for (const name of isUnderdetermined ? [] : operators) this.addOperator(name, isAdaptive);
    if (isAdaptive) this.addLastTests(rows);

    const parts = core.integers(independentParts(pattern));
    const splitter = core.create<typeof SmearSplitter>('SmearSplitter', system, resolution, parts);
    this.pruner = isUnderdetermined
      ? core.create<typeof Paver>('Paver', system, resolution, contractor, conditions)
      : core.create<typeof RootFinder>('RootFinder', system, resolution, contractor, propagator, isolator, splitter);
    if (onDiscard && n === 2) this.pruner.feed = discardFeed(core, n, onDiscard);
  }

  private addLimits(rulesOut: Callback): void {
    const { core, system } = this.equations;
    const farBoxes = core.create<typeof FarBoxes>('FarBoxes', system.meter, rulesOut);
    if (farBoxes.isFar(system.domain.outer)) this.contractor.addFirstTest(farBoxes);
  }

  private addOperator(name: string, isPaced: boolean): void {
    const { core, domain } = this.equations;
    if (domain.n > MAX_DENSE_UNKNOWNS && ROOT_OPERATORS.entry(name).isDense) {
      throw new InputError(
        `a dense operator takes at most ${MAX_DENSE_UNKNOWNS} unknowns, not ${domain.n}; try lu-krawczyk`,
      );
    }
    this.contractor.addOperator(ROOT_OPERATORS.partIn(core, name), isPaced);
  }

  private addLastTests(rows: SystemRows): void {
    const { contractor, propagator, resolution } = this;
    const { core, system } = this.equations;
    const polytope = core.callback(() => rows.polytope());
    const relaxation = core.create<typeof SystemRelaxation>('SystemRelaxation', system, propagator.allRows, polytope);
    const shaving = core.create<typeof SideShaving>('SideShaving', system, resolution, propagator);
    contractor.addLastTest(relaxation);
    contractor.addLastTest(shaving);
  }
}

/** For each variable, the number of its connected part of the system. */
function independentParts({ n, rows, columns }: Pattern): number[] {
  const related = new DisjointSets(n);
  for (let k = 1; k < rows.length; k++) if (rows[k] === rows[k - 1]) related.unite(columns[k], columns[k - 1]);
  return Array.from({ length: n }, (_, i) => related.find(i));
}
