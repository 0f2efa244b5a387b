import type { Node } from '../../../model/graph.ts';
import { exceeds } from '../../common/decimals.ts';
import type { Context } from './context.ts';
import { isInfinite, isRange, type Range, type Scalar, type Value } from './values.ts';

/** `[from, to]`. An end that is itself a range lends its outer end. */
export function rangeBetween(context: Context, from: Value, to: Value, at: number): Range {
  const lower = endOf(context, from, 'lower', at);
  const upper = endOf(context, to, 'upper', at);
  if (lower !== undefined && upper !== undefined && exceeds(context.graph, lower, upper))
    throw context.error(at, 'the bounds are reversed: the lower one comes first');
  return { kind: 'range', lower, upper };
}

/** What follows `in`: a range, or a single number. */
export function asRange(context: Context, value: Scalar, at: number): Range {
  if (isRange(value)) return value;
  // Its enclosure is rounded outward, so the true ends are lost.
  if (typeof value === 'number' && context.isUncertain(value))
    throw context.error(at, 'arithmetic on intervals is not supported in bounds; write [lower, upper]');
  return rangeBetween(context, value, value, at);
}

function endOf(context: Context, value: Value, side: 'lower' | 'upper', at: number): Node | undefined {
  if (isRange(value)) return value[side];
  if (isInfinite(value)) {
    if (value.negative === (side === 'lower')) return undefined;
    throw context.error(at, `the ${side} bound cannot be ${value.negative ? '-oo' : '+oo'}`);
  }
  const node = context.node(value, at);
  const { lo, hi } = context.enclosure(node, at);
  if (!Number.isFinite(lo) || !Number.isFinite(hi))
    throw context.error(at, `the ${side} bound is beyond the range of doubles; write oo for no bound`);
  return node;
}
