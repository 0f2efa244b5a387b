import type { Node } from '../../model/graph.ts';
import type { Constraint } from '../../model/problem.ts';
import { between } from '../common/between.ts';
import type { Comparison, Relation } from './syntax.ts';
import { mismatch } from './values/algebra.ts';
import type { Context } from './values/context.ts';
import { asRange } from './values/ranges.ts';
import { asMatrix, isInfinite, isMatrix, isRange, type Scalar, sameShape, type Value } from './values/values.ts';

/** The constraints that a comparison of two values stands for, entry by entry. A number meets every entry. */
export function constraintsOf(context: Context, { relation, at }: Comparison, left: Value, right: Value): Constraint[] {
  const [a, b] = [asMatrix(left), asMatrix(right)];
  // `(x - 0,5) <= 0` must not pass for two constraints.
  const spreads = isMatrix(left) !== isMatrix(right) && context.decimalCommaAt === undefined;
  if (!spreads && !sameShape(a, b)) throw mismatch(context, 'compare', a, b, at);
  const count = Math.max(a.entries.length, b.entries.length);
  context.spend(count, at);
  const constraints: Constraint[] = [];
  for (let i = 0; i < count; i++)
    constraints.push(...compare(context, a.entries[i] ?? a.entries[0], relation, b.entries[i] ?? b.entries[0], at));
  return constraints;
}

function compare(context: Context, left: Scalar, relation: Relation, right: Scalar, at: number): Constraint[] {
  if (relation === '>=') return compare(context, right, '<=', left, at);
  const difference = (x: Scalar, y: Scalar): Node => context.apply('sub', context.node(x, at), context.node(y, at));
  if (relation === '<=') {
    const isVoid = (isInfinite(left) && left.negative) || (isInfinite(right) && !right.negative);
    return isVoid ? [] : [{ body: difference(left, right), relation: 'atMostZero' }];
  }
  if (relation === '=' && isRange(left) && !isRange(right)) return compare(context, right, 'in', left, at);
  if (relation === '=' && !isRange(right)) return [{ body: difference(left, right), relation: 'zero' }];
  // As in IBEX, to equal an interval is to lie in it.
  const { lower, upper } = asRange(context, right, at);
  return between(context.graph, lower, context.node(left, at), upper);
}
