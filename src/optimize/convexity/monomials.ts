// Formulas as products of real powers, c·∏ uᵢ^aᵢ.
import type { Bounds } from '../../interval/bounds.ts';
import type { Node } from '../../model/graph.ts';
import type { Ranges } from '../presolve/ranges.ts';

/** Shared factors could make the list exponentially long. */
const MAX_STEPS = 1000;

/** The base is never negative where the formula is defined, and the exponent is a constant node other than 0. */
export interface Power {
  readonly base: Node;
  readonly exponent: Node;
}

export interface Monomial {
  /** Of c. */
  readonly sign: 1 | -1;
  readonly powers: readonly Power[];
}

interface Factor extends Power {
  /** Whether it stands under a real power, and so cannot be negative. Otherwise its exponent is an integer. */
  readonly isRadicand: boolean;
}

/** It equals the formula wherever that is defined in the box. Undefined if the sign of some factor is open. */
export function monomialOf(ranges: Ranges, root: Node): Monomial | undefined {
  const { graph } = ranges;
  const powers: Power[] = [];
  let sign: 1 | -1 = 1;
  for (const { base, exponent, isRadicand } of mergedFactors(ranges, root)) {
    const { lo, hi } = ranges.of(base);
    const whole = graph.doubleOf(exponent);
    if (whole === 0) continue;
    let size = base;
    if (!isRadicand && lo < 0) {
      if (whole === undefined || (hi > 0 && whole % 2 !== 0)) return undefined;
      if (whole % 2 !== 0) sign = sign === 1 ? -1 : 1;
      size = graph.apply(hi > 0 ? 'abs' : 'neg', base);
    }
    if (graph.kinds[base] !== 'constant') powers.push({ base: size, exponent });
  }
  return { sign, powers };
}

function mergedFactors(ranges: Ranges, root: Node): Factor[] {
  const { graph } = ranges;
  const merged = new Map<Node, Factor>();
  const pending: Factor[] = [{ base: root, exponent: graph.number(1), isRadicand: false }];
  for (let steps = 0, next = pending.pop(); next; steps++, next = pending.pop()) {
    const inner = steps < MAX_STEPS ? operandFactors(ranges, next) : [];
    pending.push(...inner);
    if (inner.length > 0) continue;
    const earlier = merged.get(next.base);
    const exponent = earlier ? graph.apply('add', earlier.exponent, next.exponent) : next.exponent;
    merged.set(next.base, { base: next.base, exponent, isRadicand: next.isRadicand || earlier?.isRadicand === true });
  }
  return [...merged.values()];
}

function operandFactors(ranges: Ranges, { base, exponent, isRadicand }: Factor): Factor[] {
  const { graph } = ranges;
  const [kind, x, y] = [graph.kinds[base], graph.left[base], graph.right[base]];
  const raised = (operand: Node, power: Node, isReal = isRadicand): Factor => ({
    base: operand,
    exponent: graph.apply('mul', exponent, power),
    isRadicand: isReal,
  });
  const whole = (operand: Node, power: number): Factor => raised(operand, graph.number(power));
  if (kind === 'sqrt') return [raised(x, graph.number(0.5), true)];
  if (kind === 'pow') return graph.kinds[y] === 'constant' ? [raised(x, y, true)] : [];
  let factors: Factor[] = [];
  if (kind === 'mul' || kind === 'div') factors = [whole(x, 1), whole(y, kind === 'mul' ? 1 : -1)];
  else if (kind === 'neg') factors = [whole(graph.number(-1), 1), whole(x, 1)];
  else if (kind === 'sqr') factors = [whole(x, 2)];
  else if (kind === 'powInt' && graph.doubleOf(y) !== undefined) factors = [raised(x, y)];
  // √(x·y) is √x·√y only if neither is negative.
  return isRadicand && factors.some((factor) => mayBeNegative(ranges.of(factor.base))) ? [] : factors;
}

function mayBeNegative({ lo }: Bounds): boolean {
  return lo < 0;
}
