import type { Bounds } from '../../interval/bounds.ts';
import type { Core } from '../../kernel/core/core.ts';
import { Kernel } from '../../kernel/kernel.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { InputError } from '../../model/input-error.ts';
import type { Constraint, Problem } from '../../model/problem.ts';
import { copyFormulas } from '../../model/traversal.ts';
import { boxIn, facesOf, StartingBox, writeSides } from '../../numerics/boxes/starting-box.ts';
import { type Pattern, patternIn } from '../../numerics/linear-algebra/pattern.ts';
import type { Ledger, Meter } from '../../search/ledger.core.ts';
import { asBox, compileJacobian, linkedPass } from '../../search/linked-pass.ts';
import type { Conditions } from './conditions.core.ts';
import { eliminateSharedTerms } from './elimination.ts';
import { independentFirst } from './square-part.ts';
import type { System } from './system.core.ts';

/** How far beyond the starting box a proof may reach, relative to the size of its bounds. */
const REACH = 1e-5;

/** Where the value of a constraint's body may lie. */
export function allowedBy({ relation }: Constraint): Bounds {
  return { lo: relation === 'zero' ? 0 : -Infinity, hi: 0 };
}

/** A system as formulas, and as the core evaluates it. */
export class Equations {
  readonly graph: Graph = new Graph();
  /** Of the square part f(x) = 0, which the operators work on. None if there are fewer equations than unknowns. */
  readonly bodies: readonly Node[];
  /** The inequalities, and the equations outside the square part. */
  readonly others: readonly Constraint[];
  readonly domain: StartingBox;
  readonly reach: readonly Bounds[];
  /** Of the square part's Jacobian. */
  readonly pattern: Pattern;
  readonly kernel: Kernel;
  readonly core: Core;
  readonly system: System;
  readonly conditions: Conditions;

  /** If `combines`, equations may be replaced by sparser combinations of them. */
  constructor(problem: Problem, combines: boolean) {
    if (problem.variables.length === 0) throw new InputError(`${problem.name} has no unknowns`);
    if (problem.constraints.length === 0) throw new InputError(`${problem.name} has no equation and no inequality`);
    const { graph } = this;
    this.domain = new StartingBox(problem.variables.map((variable) => facesOf(problem.graph, variable)));
    const { n, outer } = this.domain;
    const copiesOf = (kind: Constraint['relation']): Node[] => {
      const bodies = problem.constraints.flatMap(({ body, relation }) => (relation === kind ? [body] : []));
      return copyFormulas(problem.graph, bodies, graph);
    };
    const given = combines ? eliminateSharedTerms(graph, copiesOf('zero')) : copiesOf('zero');
    const equations = given.length > n ? independentFirst(graph, given, outer) : given;
    this.bodies = equations.length < n ? [] : equations.slice(0, n);
    this.others = [
      ...equations.slice(this.bodies.length).map((body): Constraint => ({ body, relation: 'zero' })),
      ...copiesOf('atMostZero').map((body): Constraint => ({ body, relation: 'atMostZero' })),
    ];
    this.reach = outer.map(({ lo, hi }) => ({
      lo: lo - REACH * (1 + Math.abs(lo)),
      hi: hi + REACH * (1 + Math.abs(hi)),
    }));
    const kernel = new Kernel(graph, this.reach);
    const { core } = kernel.slots.arena;
    const values = kernel.forward(this.bodies);
    const jacobian = compileJacobian(kernel, this.bodies, values);
    this.kernel = kernel;
    this.core = core;
    this.pattern = {
      n,
      rows: Int32Array.from(jacobian.entries, ({ row }) => row),
      columns: Int32Array.from(jacobian.entries, ({ column }) => column),
    };
    this.system = core.create<typeof System>(
      'System',
      this.domain.domainIn(core),
      patternIn(core, this.pattern),
      asBox(core, kernel.box),
      linkedPass(core, () => values),
      linkedPass(core, () => jacobian),
      core.create<typeof Meter>('Meter', core.create<typeof Ledger>('Ledger')),
    );
    writeSides(this.system.reach, this.reach);
    this.conditions = core.create<typeof Conditions>(
      'Conditions',
      this.system,
      linkedPass(core, () => kernel.forward(this.others.map(({ body }) => body))),
      boxIn(core, this.others.map(allowedBy)),
    );
  }

  /** Whether there are too few equations to isolate a root, so that the answer is a paving of a set. */
  get isUnderdetermined(): boolean {
    return this.bodies.length === 0;
  }

  get constraints(): Constraint[] {
    return [...this.bodies.map((body): Constraint => ({ body, relation: 'zero' })), ...this.others];
  }
}
