// A bound by asymptotic expansion lies below the formula, however near to the singular point or far out it is sampled.
import { inlineProblem } from '../../../src/formats/inline.ts';
import type { Bounds } from '../../../src/interval/bounds.ts';
import { boundAlong, towardsInfinity, towardsRoundPoint } from '../../../src/optimize/asymptotics/approach.ts';
import { Expander } from '../../../src/optimize/asymptotics/expander.ts';
import { show } from '../conformance/vectors.ts';
import { attempt, fromDouble, liesOutside, toDouble, withPrecision } from '../oracle/real.ts';
import type { Random } from '../random.ts';
import type { CheckLog } from './check-log.ts';
import { drawFormula } from './draw.ts';
import { type Formula, substituted, textOf, VARIABLE_NAMES } from './formula.ts';
import { valueAt } from './truth.ts';

const POINTS = 4;
/** Enough for the third term of a series at 10⁻³⁰ from its centre. */
const BITS = 400;

export function checkLimits(random: Random, checkLog: CheckLog): void {
  const anchors = Array.from({ length: random.pick([1, 1, 2]) }, () => random.pick([0, 0, 0, 1, -2]));
  const isFar = random.chance(0.4);
  const formula = drawIndeterminate(random, anchors, isFar);
  const box = anchors.map((anchor, i) => (isFar ? drawFarSide(random, i) : drawNearSide(random, anchor)));
  const approach = isFar ? towardsInfinity(box) : towardsRoundPoint(box, random.chance(0.7) ? [...box.keys()] : [0]);
  const variables = VARIABLE_NAMES.slice(0, box.length);
  const { graph, objective } = inlineProblem({ minimize: textOf(formula), variables });
  if (!approach || !objective) throw new Error('every box drawn here can be approached');
  const { bound } = boundAlong(new Expander(graph, objective.body), box, approach, random.pick([0, Infinity]));

  for (let i = 0; i < POINTS && bound !== -Infinity; i++) {
    const scale = 10 ** random.pick([0, 0, random.between(0, 3), random.between(0, 30)]);
    const point = box.map(({ lo, hi }, k) => {
      const offset = random.pick([1, -1, random.between(-1, 1)]) * (isFar ? 4 * scale : (hi - lo) / scale);
      return Math.min(Math.max(anchors[k] + offset, lo), hi);
    });
    // The approach leaves out the singular point itself.
    if (!isFar && approach.variables.every((k, place) => point[k] === approach.anchors[place])) continue;
    const value = withPrecision(BITS, () => attempt(() => valueAt(formula, point.map(fromDouble))));
    if (typeof value === 'string') continue;
    const place = (): string => `${textOf(formula)} on ${box.map(show).join(' × ')}, at (${point})`;
    const holds = !liesOutside(value, { lo: bound, hi: Infinity });
    checkLog.check('limit', holds, () => `the bound ${bound} is above ${toDouble(value)}: ${place()}`);
  }
}

/** Often of the form 0/0, 0·∞ or ∞ − ∞. */
function drawIndeterminate(random: Random, anchors: number[], isFar: boolean): Formula {
  const part = (): Formula => {
    const formula = drawFormula(random, anchors.length, random.below(4));
    return isFar || random.chance(0.5) ? formula : ['sub', formula, substituted(formula, anchors.map(String))];
  };
  const whole: Formula = [random.pick(['div', 'div', 'mul', 'add', 'sub', 'pow'] as const), part(), part()];
  return random.chance(0.5) ? ['neg', whole] : whole;
}

function drawNearSide(random: Random, anchor: number): Bounds {
  const reach = random.pick([0.9, 0.25, 1e-3, 1e-8]);
  const [below, above] = random.pick([
    [0, 1],
    [1, 0],
    [1, 1],
    [0.3, 1],
  ]);
  return { lo: anchor - below * reach, hi: anchor + above * reach };
}

/** The first side is away from 0, and the others may be anything. */
function drawFarSide(random: Random, index: number): Bounds {
  const start = random.pick(index === 0 ? [1, 1.5, 16, 1000] : [-Infinity, -3, 0, 2]);
  const end = random.chance(0.7) ? Infinity : Math.max(start, 0) + random.pick([1, 1e6]);
  return random.chance(0.5) ? { lo: start, hi: end } : { lo: -end, hi: -start };
}
