import { type Condition, Conditionals } from '../../model/conditional.ts';
import type { Node } from '../../model/graph.ts';
import type { Application, ConditionRelation, Expression } from './syntax.ts';
import { mismatch } from './values/algebra.ts';
import type { Context } from './values/context.ts';
import { asMatrix, entryAt, sameShape, type Value } from './values/values.ts';

const CONDITIONAL_USAGE = 'write if(a < b, then, else)';

/** `if(a < b, then, else)`. If the condition is constant, the other branch is not evaluated: its indices may be out of range. */
export function evaluateConditional(context: Context, call: Application, evaluate: (part: Expression) => Value): Value {
  const { items, at } = call;
  const [test, ...branches] = items.filter((item) => item.kind !== 'slice');
  if (items.length !== 3 || branches.length !== 2) {
    context.decimalCommaAt = call.decimalCommaAt;
    throw context.shapeError(at, `'if' takes 3 arguments, not ${items.length}; ${CONDITIONAL_USAGE}`);
  }
  if (test.kind !== 'condition') throw context.error(test.at, `expected a comparison; ${CONDITIONAL_USAGE}`);
  const logic = new Conditionals(context.graph, (nodes) => context.spend(nodes, at));
  const sides = test.sides.map((side) => context.node(evaluate(side), side.at));
  const condition = test.relations
    .map((relation, i) => compare(logic, sides[i], relation, sides[i + 1]))
    .reduce((first, second) => logic.and(first, second));
  const known = logic.truthOf(condition);
  if (known !== undefined) return evaluate(branches[known ? 0 : 1]);

  const [then, otherwise] = branches.map(evaluate);
  const [first, second] = [asMatrix(then), asMatrix(otherwise)];
  if (!sameShape(first, second)) throw mismatch(context, 'choose between', first, second, at);
  return context.tabulate(first, at, (row, column) => {
    const [yes, no] = [first, second].map((matrix) => context.node(entryAt(matrix, row, column), at));
    return context.derived(logic.choose(condition, yes, no), [...sides, yes, no]);
  });
}

function compare(logic: Conditionals, left: Node, relation: ConditionRelation, right: Node): Condition {
  if (relation === '=') return logic.equal(left, right);
  const [lower, upper] = relation.startsWith('<') ? [left, right] : [right, left];
  return relation.endsWith('=') ? logic.atMost(lower, upper) : logic.less(lower, upper);
}
