import type { Bounds } from '../../interval/bounds.ts';
import type { Arena } from '../../kernel/arena.ts';
import { Kernel } from '../../kernel/kernel.ts';
import { gradient } from '../../model/derivatives.ts';
import type { Graph, Node } from '../../model/graph.ts';
import type { Meter } from '../../search/ledger.core.ts';
import { asBox, linkedPass } from '../../search/linked-pass.ts';
import { tabulate } from '../structure/tabulate.ts';
import { ChordArgument } from './chord-layout.ts';
import type { CompiledCurve } from './chords.core.ts';

const ARGUMENTS = [ChordArgument.lo, ChordArgument.hi, ChordArgument.touch, ChordArgument.all];

/**
 * `build` writes the function of a given argument into the graph. On a bounded domain the second derivative is
 * tabulated, since its terms cancel.
 */
export function compileCurve(
  graph: Graph,
  build: (argument: Node) => Node,
  domain: Bounds,
  arena: Arena,
  meter: Meter,
): CompiledCurve {
  const [atLo, atHi, atTouch, onAll] = ARGUMENTS.map((i) => build(graph.variable(i)));
  const derivative = (node: Node, variable: number): Node => gradient(graph, node, ARGUMENTS.length)[variable];
  const curvature = derivative(derivative(onAll, ChordArgument.all), ChordArgument.all);
  const domains = ARGUMENTS.map(() => domain);
  const curves = graph.isOperation(curvature) ? [{ node: curvature, argument: graph.variable(ChordArgument.all) }] : [];
  const tables = tabulate(new Kernel(graph, domains, { arena }).slots, curves);
  const kernel = new Kernel(graph, domains, { arena, tables });
  // In the order of `ChordResult`. The last is there only so that the pass tells whether the function is smooth.
  const results = [atLo, atHi, atTouch, derivative(atTouch, ChordArgument.touch), curvature, onAll];
  const { core } = arena;
  const pass = linkedPass(core, () => kernel.forward(results));
  return core.create<typeof CompiledCurve>('CompiledCurve', asBox(core, kernel.box), pass, domain.lo, domain.hi, meter);
}
