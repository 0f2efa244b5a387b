// A system's constraints as propagation and the linear relaxation take them.
import { ENTIRE } from '../../interval/bounds.ts';
import type { BackwardPass } from '../../kernel/kernel.ts';
import type { Constraint } from '../../model/problem.ts';
import { nodesUnder, variablesUnder } from '../../model/traversal.ts';
import { boxIn } from '../../numerics/boxes/starting-box.ts';
import type { Polytope } from '../../optimize/constraints/polytope.core.ts';
import { relaxRows } from '../../optimize/relaxation/relax.ts';
import { conditionPolynomials } from '../../optimize/structure/polynomials.ts';
import { linkedPass } from '../../search/linked-pass.ts';
import { allowedBy, type Equations } from '../system/equations.ts';
import { completeSquares } from '../system/squares.ts';
import type { Agenda, RowGroup } from './propagator.core.ts';

/** A smaller group would cost more to call than to sweep, and more groups would take too long to compile. */
const LEAST_GROUP_NODES = 24;
const MAX_GROUPS = 128;
/** Groups pay if a variable occurs in no more than this share of them, on average. */
const MAX_GROUP_SHARE = 0.4;

export class SystemRows {
  /** Spelt to enclose well on a wide box. The operators keep the user's spelling, which may round better at a root. */
  private readonly rows: readonly Constraint[];

  constructor(private readonly equations: Equations) {
    const { graph, constraints, domain } = equations;
    const given = constraints.map(({ body }) => body);
    const bodies = conditionPolynomials(graph, completeSquares(graph, given, domain.outer), domain.outer);
    this.rows = constraints.map(({ relation }, k) => ({ relation, body: bodies[k] }));
  }

  group(rows: readonly Constraint[] = this.rows): RowGroup {
    const { core, kernel, graph } = this.equations;
    const bodies = rows.map(({ body }) => body);
    const compileBackward = (): BackwardPass => {
      const pass = kernel.backward(bodies);
      pass.targets.set(rows.map(allowedBy).flatMap(({ lo, hi }) => [lo, hi]));
      return pass;
    };
    return core.create<typeof RowGroup>(
      'RowGroup',
      linkedPass(core, () => kernel.forward(bodies)),
      linkedPass(core, compileBackward),
      core.integers(variablesUnder(graph, bodies)),
    );
  }

  /** Of groups of neighbouring rows. Null if most variables would be in many of them. */
  agenda(): Agenda | null {
    const { core, graph, domain } = this.equations;
    const sizes = this.rows.map(({ body }) => nodesUnder(graph, [body]).length);
    const wanted = Math.max(LEAST_GROUP_NODES, sizes.reduce((sum, size) => sum + size) / MAX_GROUPS);
    const parts: Constraint[][] = [];
    let filled = Infinity;
    for (const [k, row] of this.rows.entries()) {
      if (filled >= wanted) [filled, parts[parts.length]] = [0, []];
      parts[parts.length - 1].push(row);
      filled += sizes[k];
    }
    const groups = parts.map((rows) => this.group(rows));
    const uses = groups.reduce((sum, { variables }) => sum + variables.length, 0);
    if (uses > MAX_GROUP_SHARE * groups.length * domain.n) return null;
    const agenda = core.create<typeof Agenda>('Agenda', domain.n);
    for (const group of groups) agenda.addGroup(group);
    return agenda;
  }

  /** Its objective is the constant 0. Null if it would be too large. */
  polytope(): Polytope | null {
    const { core, kernel, graph, domain, system } = this.equations;
    const bodies = [graph.number(0), ...this.rows.map(({ body }) => body)];
    const forms = relaxRows(kernel.slots, bodies, domain.n, system.meter);
    return forms && core.create<typeof Polytope>('Polytope', forms, boxIn(core, [ENTIRE, ...this.rows.map(allowedBy)]));
  }
}
