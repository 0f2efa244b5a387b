// The shape of a curve in the core, from its operator's row.
import { type Bounds, ENTIRE } from '../../interval/bounds.ts';
import type { Arena } from '../../kernel/arena.ts';
import { Kernel } from '../../kernel/kernel.ts';
import { gradient } from '../../model/derivatives.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { OPERATORS } from '../../model/operators.ts';
import type { Meter } from '../../search/ledger.core.ts';
import { asBox, linkedPass, once } from '../../search/linked-pass.ts';
import type { AbsShape, CompiledShape, Shape, SquareShape } from '../envelopes/shapes.core.ts';
import { Bend } from '../envelopes/sides.ts';
import type { Curve } from './sums.ts';

type Bends = Pick<Shape, 'bend' | 'bendBelowZero' | 'bendAboveZero'>;

export function compileShape(curve: Curve, graph: Graph, arena: Arena, meter: Meter): Shape {
  const { core } = arena;
  const { name } = curve;
  if (name === 'sqr') return core.create<typeof SquareShape>('SquareShape');
  if (name === 'abs') return core.create<typeof AbsShape>('AbsShape');
  const own = new Graph();
  const constants = [curve.first, curve.second];
  const [x, y] = constants.map((node) => (node === undefined ? own.variable(0) : own.adopt(graph, node)));
  const value = own.reapply(name, x, y);
  const slope = once(() => gradient(own, value, 1)[0]);
  const kernel = new Kernel(own, [ENTIRE], { arena });
  const values = once(() => kernel.forward([value]));
  const slopes = once(() => kernel.forward([slope()], values()));
  const shape = core.create<typeof CompiledShape>(
    'CompiledShape',
    asBox(core, kernel.box),
    linkedPass(core, values),
    linkedPass(core, slopes),
    linkedPass(core, () => kernel.forward(gradient(own, slope(), 1), values(), slopes())),
    meter,
  );
  const [first, second] = constants.map((node: Node | undefined) =>
    node === undefined ? undefined : graph.boundsOf(node),
  );
  const domain = OPERATORS[name].invert(first ? 1 : 0, first ?? ENTIRE, second ?? ENTIRE, ENTIRE);
  return Object.assign(shape, { least: domain.lo, greatest: domain.hi }, bendsOf(curve, first, second));
}

function bendsOf({ name }: Curve, base?: Bounds, exponent?: Bounds): Bends {
  if (name === 'pow' && base && base.lo > 0) return everywhere(Bend.convex);
  if (exponent && (name === 'pow' || (name === 'powInt' && exponent.lo === exponent.hi))) {
    const { lo, hi } = exponent;
    const bend = lo >= 1 || hi <= 0 ? Bend.convex : lo >= 0 && hi <= 1 ? Bend.concave : Bend.unknown;
    const isEven = lo % 2 === 0;
    if (name === 'pow' || (isEven && lo > 0)) return everywhere(bend);
    return { bend: Bend.unknown, bendBelowZero: isEven ? Bend.convex : Bend.concave, bendAboveZero: bend };
  }
  const { convexity } = OPERATORS[name];
  return everywhere(convexity === 'convex' ? Bend.convex : convexity === 'concave' ? Bend.concave : Bend.unknown);
}

function everywhere(bend: Bend): Bends {
  return { bend, bendBelowZero: bend, bendAboveZero: bend };
}
