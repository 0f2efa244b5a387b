// `if(condition, then, else)`, written out in operators of two operands.
//
// The search takes a formula as undefined wherever any node under it is, and narrows every operand. So each branch is
// first made total where it is not taken: there, a guard holds the operands of its partial operators inside their domains.
import { type Bounds, ENTIRE, isEmpty } from '../interval/bounds.ts';
import { Regularity } from '../interval/regularity.ts';
import type { Graph, Node } from './graph.ts';
import { GUARD_OFF } from './operators/conditional.ts';
import type { Guard, OperatorName } from './operators/operator.ts';
import { OPERATORS } from './operators.ts';
import { nodesUnder } from './traversal.ts';

/**
 * How far inside its domain a guard holds an operand, at the most. A guard has a kink of its own at its level, and an
 * odd number keeps that off the round numbers at which minimizers tend to lie.
 */
const MAX_MARGIN = 0.1187;
/** Where a branch is not taken, a divisor is at least this, even at the switch. It is far above the kernel's η. */
const LEAST_DIVISOR = 1e-200;

export interface Condition {
  /** 1 or 0. */
  readonly holds: Node;
  /** 1 − holds. It is kept, because the kernel would round 1 − (1 − 0) to an interval around 0. */
  readonly fails: Node;
  /** Between 0 and 1, and 0 wherever the condition may switch. */
  readonly distance: Node;
}

/** Builds conditions and conditionals. `spend` is told how many nodes each guarded formula has. */
export class Conditionals {
  constructor(
    protected readonly graph: Graph,
    private readonly spend: (nodes: number) => void = () => undefined,
  ) {}

  less(x: Node, y: Node): Condition {
    const { graph } = this;
    const distance = graph.apply('sqr', graph.apply('tanh', graph.apply('sub', x, y)));
    return this.condition(graph.apply('comparison', x, y), distance);
  }

  atMost(x: Node, y: Node): Condition {
    return this.not(this.less(y, x));
  }

  equal(x: Node, y: Node): Condition {
    const { graph } = this;
    const [below, above] = [this.less(x, y), this.less(y, x)];
    return this.condition(
      graph.apply('comparison', graph.apply('add', below.holds, above.holds), graph.number(0.5)),
      below.distance,
    );
  }

  not({ holds, fails, distance }: Condition): Condition {
    return { holds: fails, fails: holds, distance };
  }

  /** The second need be defined only where the first holds. */
  and(first: Condition, second: Condition): Condition {
    const { graph } = this;
    const known = this.truthOf(first);
    if (known !== undefined) return known ? second : first;
    const [holds, distance] = this.guarded(first, [second.holds, second.distance]);
    const both = graph.apply('comparison', graph.number(1.5), graph.apply('add', first.holds, holds));
    return this.condition(both, graph.apply('mul', first.distance, distance));
  }

  or(first: Condition, second: Condition): Condition {
    return this.not(this.and(this.not(first), this.not(second)));
  }

  /** Undefined unless the condition is constant, and proved true or false. */
  truthOf({ holds }: Condition): boolean | undefined {
    const value = this.graph.doubleOf(holds);
    return value === undefined ? undefined : value === 1;
  }

  choose(condition: Condition, then: Node, otherwise: Node): Node {
    const { graph } = this;
    const known = this.truthOf(condition);
    if (known !== undefined) return known ? then : otherwise;
    const [[yes], [no]] = [this.guarded(condition, [then]), this.guarded(this.not(condition), [otherwise])];
    const ifHolds = (node: Node): Node => graph.apply('mul', condition.holds, node);
    const ifFails = (node: Node): Node => graph.apply('mul', condition.fails, node);
    // Away from the switch this is as tight as the branch. On a box that holds the switch, it reaches down to 0.
    const sum = graph.apply('add', ifHolds(yes), ifFails(no));
    // There each of these shrinks to the hull of the two branches, provided that the one it starts from is bounded.
    const step = graph.apply('sub', yes, no);
    const [fromNo, fromYes] = [graph.apply('add', no, ifHolds(step)), graph.apply('sub', yes, ifFails(step))];
    return graph.apply('same', graph.apply('same', sum, fromNo), fromYes);
  }

  private condition(holds: Node, distance: Node): Condition {
    return { holds, fails: this.graph.apply('sub', this.graph.number(1), holds), distance };
  }

  /** Formulas that equal the given ones where the condition holds, and are defined wherever it fails. */
  private guarded(condition: Condition, roots: readonly Node[]): Node[] {
    const { graph } = this;
    const guard = this.guardOf(condition);
    const copies = new Map<Node, Node>();
    const ranges = new Map<Node, Bounds>();
    const copyOf = (node: Node): Node => copies.get(node) ?? node;
    const rangeOf = (node: Node): Bounds => ranges.get(node) ?? graph.boundsOf(node) ?? ENTIRE;
    const order = nodesUnder(graph, roots).filter((node) => graph.isOperation(node));
    // What the condition needs is defined on both sides of it.
    const shared = new Set(nodesUnder(graph, [condition.holds]));
    this.spend(order.length + shared.size);
    for (const node of order) {
      const [name, left, right] = [graph.kinds[node] as OperatorName, graph.left[node], graph.right[node]];
      const [operator, x, y] = [OPERATORS[name], copyOf(left), copyOf(right)];
      if (shared.has(node) || operator.regularity(rangeOf(left), rangeOf(right)) >= Regularity.defined) {
        if (x !== left || y !== right) copies.set(node, graph.reapply(name, x, y));
        const range = operator.enclose(rangeOf(left), rangeOf(right));
        if (!isEmpty(range)) ranges.set(node, range);
      } else if (operator.guarded) copies.set(node, operator.guarded(graph, guard, x, y));
      else throw new Error(`the row of ${name} does not say how to keep it defined`);
    }
    return roots.map(copyOf);
  }

  /** The margin vanishes at the switch, so that a box around the switch sees only values that the branch comes near. */
  private guardOf({ holds, fails, distance }: Condition): Guard {
    const { graph } = this;
    const off = GUARD_OFF - 1;
    // The level, or `off` where the branch is taken. On a box with the switch, its enclosure must end at the level.
    const levelAbove = (least: number): Node => {
      const level = graph.apply('add', graph.number(least), graph.apply('mul', graph.number(MAX_MARGIN), distance));
      if (least > 0)
        return graph.apply('add', graph.apply('mul', fails, level), graph.apply('mul', holds, graph.number(off)));
      return graph.apply(
        'add',
        graph.apply('mul', fails, graph.apply('sub', level, graph.number(off))),
        graph.number(off),
      );
    };
    return {
      atLeast: (x, least) => graph.apply('atLeast', x, levelAbove(least)),
      positive: (x) => graph.apply('atLeast', x, levelAbove(LEAST_DIVISOR)),
      nonzero: (x) => graph.apply('offZero', x, levelAbove(LEAST_DIVISOR)),
    };
  }
}
