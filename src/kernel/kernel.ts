import type { Bounds } from '../interval/bounds.ts';
import type { Graph, Node } from '../model/graph.ts';
import { nodesUnder } from '../model/traversal.ts';
import { Arena } from './arena.ts';
import { type BackwardPass, compileBackward } from './backward-pass.ts';
import { ChangeTracker } from './change-tracker.ts';
import { compileForward, type ForwardPass } from './forward-pass.ts';
import type { RangeTable } from './range-table.ts';
import { Slots } from './slots.ts';

export type { BackwardPass, ForwardPass };

export interface KernelOptions {
  /** Kernels may share one, which spares address space. */
  readonly arena?: Arena;
  readonly tables?: ReadonlyMap<Node, RangeTable>;
  /** The output of the first forward pass, if every later one will run after all before it. Passes may then skip work. */
  readonly chainFrom?: Node;
}

/**
 * Compiles sweeps over an expression graph to WebAssembly SIMD. All passes of a kernel read one box, and keep each
 * node's enclosure in one slot, so a later pass builds on an earlier one: the gradient on the value, for instance.
 *
 * The code is specialised to the signs and sizes that the nodes have on `domain`. Every box must lie within it.
 */
export class Kernel {
  /** What the passes read, and backward passes narrow: lo, hi, lo, hi, ... */
  readonly box: Float64Array;
  readonly slots: Slots;
  private readonly tracker: ChangeTracker | undefined;

  constructor(
    graph: Graph,
    domain: readonly Bounds[],
    { arena = new Arena(), tables = new Map(), chainFrom }: KernelOptions = {},
  ) {
    this.box = arena.array(domain.length);
    this.slots = new Slots(graph, domain, arena, tables);
    const tracker = chainFrom === undefined ? undefined : new ChangeTracker(graph, arena, this.box);
    const pays =
      chainFrom !== undefined && tracker?.sectionsOf(nodesUnder(graph, [chainFrom])).some(({ variables }) => variables);
    this.tracker = pays ? tracker : undefined;
  }

  /** A pass that encloses the outputs. The passes in `after` must have run on the same box before it does. */
  forward(outputs: readonly Node[], ...after: ForwardPass[]): ForwardPass {
    return compileForward(this.slots, this.box, outputs, after, this.tracker);
  }

  backward(outputs: readonly Node[]): BackwardPass {
    return compileBackward(this.slots, this.box, outputs, this.tracker);
  }

  load(box: Float64Array): void {
    const own = this.box;
    for (let i = 0; i < own.length; i++) own[i] = box[i];
  }

  loadPoint(point: ArrayLike<number>): void {
    const own = this.box;
    for (let i = 0; i < own.length; i++) own[i] = point[i >> 1];
  }
}
