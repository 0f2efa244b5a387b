// Ruling out a box by the expansions that `solve` has: towards infinity, or towards a point where a formula is undefined.
import { type Bounds, isEmpty } from '../../interval/bounds.ts';
import { ZERO } from '../../interval/constants.ts';
import { Regularity } from '../../interval/regularity.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Node } from '../../model/graph.ts';
import { copyFormulas, nodesUnder, variablesUnder } from '../../model/traversal.ts';
import { type Approach, boundAlong, towardsInfinity, towardsRoundPoint } from '../../optimize/asymptotics/approach.ts';
import { Expander } from '../../optimize/asymptotics/expander.ts';
import type { Meter } from '../../search/ledger.core.ts';
import type { Equations } from '../system/equations.ts';

/** Of one node in the arithmetic of expansions, in units of one interval operation. */
const NODE_EFFORT = 300;
/** Directions are split in all but one of the variables that approach together. */
const MAX_JOINT_VARIABLES = 6;
/** Singular points are looked at when the search has ended, for about half a second at most. */
const SINGULAR_EFFORT = 3e8;

export class Limits {
  /** A solution makes none of these positive: each constraint's body, and an equation's negative too. */
  private readonly violations: { readonly body: Node; readonly variables: readonly number[] }[];
  private readonly expanders: Map<Node, Expander> = new Map();
  private readonly meter: Meter;
  private singularUntil: number | undefined;

  constructor(private readonly equations: Equations) {
    const { graph, constraints } = equations;
    this.meter = equations.system.meter;
    this.violations = constraints.flatMap(({ body, relation }) => {
      const variables = variablesUnder(graph, [body]);
      return (relation === 'zero' ? [body, graph.apply('neg', body)] : [body]).map((body) => ({ body, variables }));
    });
  }

  rulesOutFar(box: readonly Bounds[]): boolean {
    return this.violations.some(({ body, variables }) => {
      // An approach holds the sides that it does not move, so it may be chosen from a part of the box.
      const parts = variables.length > 1 ? [variables, ...variables.map((i) => [i])] : [variables];
      return parts.slice(0, 1 + MAX_JOINT_VARIABLES).some((part) => {
        const approach = towardsInfinity(box.map((side, i) => (part.includes(i) ? side : ZERO)));
        return this.isPositive(body, box, approach);
      });
    });
  }

  /** For a small box in which a constraint may be undefined, as at 0/0 or at a pole. */
  rulesOutSingular(box: readonly Bounds[]): boolean {
    const { graph } = this.equations;
    this.singularUntil ??= this.meter.effort + SINGULAR_EFFORT;
    return this.violations.some(({ body, variables }) => {
      if (this.meter.effort > (this.singularUntil as number)) return false;
      if (this.enclose(body, box).regularity >= Regularity.defined) return false;
      const parts = [...variables.slice(0, MAX_JOINT_VARIABLES).map((i) => [i]), variables];
      if (parts.some((part) => this.isPositive(body, box, towardsRoundPoint(box, part)))) return true;
      // A pole at 0.3 lies at no double. But the divisor x − 0.3, as a further variable, has it at 0.
      return this.vanishingUnder(body, box).some(({ node, range }) => {
        const [replaced] = copyFormulas(graph, [body], graph, (inner) =>
          inner === node ? graph.variable(box.length) : undefined,
        );
        const extended = [...box, range];
        return this.isPositive(replaced, extended, towardsRoundPoint(extended, [box.length]));
      });
    });
  }

  /** Whether a constraint's enclosure is unbounded on a bounded box. */
  mayHavePole(box: readonly Bounds[]): boolean {
    const isBounded = ({ lo, hi }: Bounds): boolean => hi - lo < Infinity;
    const isPole = ({ body }: { body: Node }): boolean => {
      const { values, regularity } = this.enclose(body, box);
      return regularity === Regularity.unknown && !isBounded(values[0]);
    };
    return box.every(isBounded) && this.violations.some(isPole);
  }

  /** The first few operations of a formula whose range holds 0. */
  private vanishingUnder(body: Node, box: readonly Bounds[]): { node: Node; range: Bounds }[] {
    const { graph } = this.equations;
    const operations = nodesUnder(graph, [body]).filter((node) => graph.isOperation(node));
    const { values } = encloseTightly(graph, operations, box);
    return operations
      .map((node, k) => ({ node, range: values[k] }))
      .filter(({ range }) => !isEmpty(range) && range.lo <= 0 && range.hi >= 0)
      .slice(0, MAX_JOINT_VARIABLES);
  }

  private enclose(body: Node, box: readonly Bounds[]): ReturnType<typeof encloseTightly> {
    this.meter.charge(NODE_EFFORT * this.expanderOf(body).order.length);
    return encloseTightly(this.equations.graph, [body], box);
  }

  private isPositive(body: Node, box: readonly Bounds[], approach: Approach | undefined): boolean {
    const { meter } = this;
    meter.charge(NODE_EFFORT + box.length);
    if (!approach || approach.variables.length > MAX_JOINT_VARIABLES) return false;
    const expander = this.expanderOf(body);
    const { bound, evaluations } = boundAlong(expander, box, approach, 0);
    meter.charge(NODE_EFFORT * evaluations * expander.order.length);
    return bound > 0;
  }

  private expanderOf(body: Node): Expander {
    if (!this.expanders.has(body)) this.expanders.set(body, new Expander(this.equations.graph, body));
    return this.expanders.get(body) as Expander;
  }
}
