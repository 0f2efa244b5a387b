// Lipschitz constants of a formula, proved.
//
// A formula that is continuous on the box is smooth there but for kinks, which have no volume. Away from them its
// gradient is what the rules of differentiation give. So a bound of that gradient on a box is a Lipschitz constant there.
import type { Bounds } from '../../interval/bounds.ts';
import { hiOf, loOf, setEnds } from '../../interval/packed.ts';
import { Regularity } from '../../interval/regularity.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Node } from '../../model/graph.ts';
import { InputError } from '../../model/input-error.ts';
import type { OperatorName } from '../../model/operators/operator.ts';
import { OPERATORS } from '../../model/operators.ts';
import { nodesUnder, variablesUnder } from '../../model/traversal.ts';
import { sidesOfEnds } from '../../numerics/boxes/starting-box.ts';
import type { Formula } from '../formula.ts';
import type { Region } from '../region.ts';
import type { Metric } from './metric.ts';

/** Enclosures on a large box may show a pole that is not there, so the proof splits the box, within these limits. */
const MAX_PROOF_BOXES = 20_000;
const MAX_HALVINGS = 40;
const TIGHTENING_SPLITS = 2000;

/** Returns a constant for the whole box, having proved the formula defined and continuous on it. Or else refuses it. */
export function provedConstant(formula: Formula, region: Region, metric: Metric): number {
  const { graph, body } = formula;
  const varies = (node: Node): boolean => variablesUnder(graph, [node]).some((i) => region.axes.includes(i));
  const mayJump = (node: Node): boolean => graph.operatorOf(node)?.isContinuous === false;
  const jumps = nodesUnder(graph, [body]).filter((node) => mayJump(node) && varies(node));
  const pending = [{ box: region.ends, depth: 0 }];
  let [constant, boxes] = [0, 0];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { box, depth } = next;
    const found = constantOrObstacle(formula, jumps, metric, sidesOfEnds(box));
    if (typeof found === 'number') constant = Math.max(constant, found);
    else if (depth >= MAX_HALVINGS * region.n || ++boxes > MAX_PROOF_BOXES) throw refusal(found, box, region);
    else pending.push(...halves(box, depth, region));
  }
  return constant;
}

/** The scalar arithmetic keeps exact results exact, so that (1 − x)^1.5 is defined at x = 1. */
function constantOrObstacle(formula: Formula, jumps: Node[], metric: Metric, box: Bounds[]): number | string {
  const { graph, body, slopes } = formula;
  const operands = [...jumps.map((node) => graph.left[node]), ...jumps.map((node) => graph.right[node])];
  const { values, regularity } = encloseTightly(graph, [...operands, body], box);
  const [lefts, rights] = [values, values.slice(jumps.length)];
  if (regularity < Regularity.defined) return 'the formula may be undefined';
  for (const [j, node] of jumps.entries()) {
    const name = graph.kinds[node] as OperatorName;
    if (OPERATORS[name].regularity(lefts[j], rights[j]) < Regularity.smooth) return `${name} may jump`;
  }
  const gradient = encloseTightly(graph, slopes, box);
  const constant = metric.constantOf(gradient.values.flatMap(({ lo, hi }) => [lo, hi]));
  return gradient.regularity >= Regularity.defined && constant < Infinity ? constant : 'the slope may be unbounded';
}

function refusal(obstacle: string, box: Float64Array, region: Region): InputError {
  const near = sidesOfEnds(box).map(({ lo, hi }) => (lo <= 0 && hi >= 0 ? 0 : Number(lo.toPrecision(6))));
  return new InputError(
    `no Lipschitz constant can be proved: ${obstacle} near ${region.describe(near)}; ` +
      'use the interval method, or give a constant with the option lipschitz',
  );
}

/** A constant for a part of the box, once `provedConstant` has accepted the formula. It may be infinite. */
export function constantOn(box: Float64Array, { kernel, value, gradient }: Formula, metric: Metric): number {
  kernel.load(box);
  if (value.run() < Regularity.defined || gradient.run() < Regularity.defined) return Infinity;
  return metric.constantOf(gradient.results);
}

/** Lowers a constant for the whole box, by splitting the part on which the gradient's bound is largest. */
export function tightened(constant: number, formula: Formula, region: Region, metric: Metric): number {
  const ascending = [{ box: region.ends, depth: 0, constant }];
  for (let splits = 0; splits < TIGHTENING_SPLITS && region.n > 0; splits++) {
    const [steepest] = ascending.splice(-1);
    for (const half of halves(steepest.box, steepest.depth, region)) {
      const own = Math.min(steepest.constant, constantOn(half.box, formula, metric));
      ascending.splice(ascending.findLastIndex((part) => part.constant < own) + 1, 0, { ...half, constant: own });
    }
  }
  return ascending[ascending.length - 1].constant;
}

/** The axes take turns. A side that is too short to halve stays whole: a flat box could lie within a kink. */
function halves(box: Float64Array, depth: number, { axes, n }: Region): { box: Float64Array; depth: number }[] {
  const variable = axes[depth % n];
  const [lo, hi] = [loOf(box, variable), hiOf(box, variable)];
  const middle = lo + (hi - lo) / 2;
  const withSide = (from: number, to: number): Float64Array => {
    const part = box.slice();
    setEnds(part, variable, from, to);
    return part;
  };
  const parts = middle > lo && middle < hi ? [withSide(middle, hi), withSide(lo, middle)] : [box];
  return parts.map((part) => ({ box: part, depth: depth + 1 }));
}
