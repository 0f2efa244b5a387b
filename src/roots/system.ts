import type { Core } from '../kernel/core/core.ts';
import { type BackwardPass, Kernel } from '../kernel/kernel.ts';
import { Graph, type Node } from '../model/graph.ts';
import { InputError } from '../model/input-error.ts';
import type { Problem } from '../model/problem.ts';
import { copyFormulas } from '../model/traversal.ts';
import { facesOf, StartingBox, writeSides } from '../numerics/boxes/starting-box.ts';
import { type Pattern, patternIn } from '../numerics/linear-algebra/pattern.ts';
import type { Ledger, Meter } from '../search/ledger.core.ts';
import { asBox, compileJacobian, linkedPass } from '../search/linked-pass.ts';
import type { System } from './system.core.ts';

/** How far beyond the starting box a proof may reach, relative to the size of its bounds. */
const REACH = 1e-5;

/** A square system f(x) = 0 as formulas, and as the core evaluates it. */
export class Equations {
  readonly graph: Graph = new Graph();
  readonly bodies: readonly Node[];
  readonly domain: StartingBox;
  /** Of the Jacobian. */
  readonly pattern: Pattern;
  readonly core: Core;
  readonly system: System;

  constructor(problem: Problem) {
    requireSquare(problem);
    const bodies = copyFormulas(
      problem.graph,
      problem.constraints.map(({ body }) => body),
      this.graph,
    );
    const domain = new StartingBox(problem.variables.map((variable) => facesOf(problem.graph, variable)));
    const reach = domain.outer.map(({ lo, hi }) => ({
      lo: lo - REACH * (1 + Math.abs(lo)),
      hi: hi + REACH * (1 + Math.abs(hi)),
    }));
    const kernel = new Kernel(this.graph, reach);
    const { core } = kernel.slots.arena;
    const values = kernel.forward(bodies);
    const jacobian = compileJacobian(kernel, bodies, values);
    const compileInverse = (): BackwardPass => {
      const inverse = kernel.backward(bodies);
      inverse.targets.fill(0);
      return inverse;
    };
    this.bodies = bodies;
    this.domain = domain;
    this.core = core;
    this.pattern = {
      n: domain.n,
      rows: Int32Array.from(jacobian.entries, ({ row }) => row),
      columns: Int32Array.from(jacobian.entries, ({ column }) => column),
    };
    this.system = core.create<typeof System>(
      'System',
      domain.domainIn(core),
      patternIn(core, this.pattern),
      asBox(core, kernel.box),
      linkedPass(core, () => values),
      linkedPass(core, () => jacobian),
      linkedPass(core, compileInverse),
      core.create<typeof Meter>('Meter', core.create<typeof Ledger>('Ledger')),
    );
    writeSides(this.system.reach, reach);
  }
}

function requireSquare({ name, variables, constraints }: Problem): void {
  const inequality = constraints.findIndex(({ relation }) => relation !== 'zero');
  if (inequality >= 0) {
    throw new InputError(`${name}: constraint ${inequality + 1} is an inequality, and roots takes only equations`);
  }
  if (constraints.length === variables.length && variables.length > 0) return;
  const count = (items: readonly unknown[], noun: string): string =>
    `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;
  throw new InputError(
    `${name} has ${count(constraints, 'equation')} in ${count(variables, 'unknown')}; roots needs as many of each`,
  );
}
