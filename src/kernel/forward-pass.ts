import { Regularity } from '../interval/regularity.ts';
import type { Node } from '../model/graph.ts';
import { IS_CHECKED } from '../model/invariant.ts';
import { nodesUnder } from '../model/traversal.ts';
import { GIVE_UP, REPORT_OUTSIDE_DOMAIN } from './assembler.ts';
import type { ChangeTracker } from './change-tracker.ts';
import { costOf, costOfNodes } from './cost.ts';
import { SINE_AND_COSINE } from './elementary/index.ts';
import { enclosureCode } from './enclosures.ts';
import { flip, isInverted, meet } from './lanes/lanes.ts';
import { byOperation, type Operation } from './operation.ts';
import { PassWriter, type Statement } from './pass-writer.ts';
import type { RangeLookup } from './range-table.ts';
import { memoized } from './recent.ts';
import { RANGE_OFFSET, type Slots } from './slots.ts';
import { type Code, control, f64x2, type Local, v128 } from './wasm/instructions.ts';
import { INTERVAL_BYTES } from './wasm/layout.ts';

/** Compiled code that encloses some nodes on the kernel's box. */
export interface ForwardPass {
  /** Returns what is proved of the operations that this pass computes. After `nowhereDefined` the results are void. */
  readonly run: () => Regularity;
  /** The outputs' enclosures: lo, hi, lo, hi, ... */
  readonly results: Float64Array;
  /** The nodes whose slots it fills. */
  readonly nodes: ReadonlySet<Node>;
  /** Its rough running time, in units of one arithmetic operation. */
  readonly cost: number;
}

/** Stores an enclosure in a slot, cut to the slot's range. */
const fill = (slot: Local, value: Code): Code => v128.store(slot, meet(v128.load(slot, RANGE_OFFSET), value));

/** Cutting a side to the domain would make the pass's results false of the box, so the tests check that none is cut. */
const READ_SIDE: Statement = (scope, slot, side) =>
  scope.let(flip(scope, v128.load(side)), (x) => [
    IS_CHECKED ? control.if(v128.any(f64x2.gt(x, v128.load(slot, RANGE_OFFSET))), REPORT_OUTSIDE_DOMAIN) : [],
    fill(slot, x),
  ]);
const WRITE_RESULT: Statement = (scope, result, slot) => v128.store(result, flip(scope, v128.load(slot)));

const FILL_SINE_AND_COSINE: Statement = (scope, sineSlot, cosineSlot, x) => {
  const [sine, cosine] = [scope.local(), scope.local()];
  const both = scope.call(SINE_AND_COSINE, v128.load(x));
  return [both, cosine.set([]), sine.set([]), fill(sineSlot, sine), fill(cosineSlot, cosine)];
};

const operate: (operation: Operation) => Statement = byOperation(
  (operation: Operation): Statement =>
    (scope, slot, left, right) =>
      scope.let(v128.load(left), (x) =>
        scope.let(v128.load(right), (y) => fill(slot, enclosureCode(scope, x, y, operation))),
      ),
);

/** A derivative of mixed sign is not cut to its range: no code relies on more than its size, with room to spare. */
const operateUncut: (operation: Operation) => Statement = byOperation(
  (operation: Operation): Statement =>
    (scope, slot, left, right) =>
      scope.let(v128.load(left), (x) =>
        scope.let(v128.load(right), (y) => v128.store(slot, enclosureCode(scope, x, y, operation))),
      ),
);

/** If a node's two enclosures do not meet, it has no value on the box. */
const lookUpIn: (lookup: RangeLookup) => Statement = memoized(
  ({ forward }) =>
    (scope, slot, argument) =>
      scope.let(meet(v128.load(slot), scope.call(forward, v128.load(argument))), (both) => [
        control.if(isInverted(both), GIVE_UP),
        v128.store(slot, both),
      ]),
);

export function compileForward(
  slots: Slots,
  box: Float64Array,
  outputs: readonly Node[],
  after: readonly ForwardPass[],
  tracker?: ChangeTracker,
): ForwardPass {
  const { graph } = slots;
  const order = nodesUnder(graph, outputs, (node) => after.some((pass) => pass.nodes.has(node)));
  const writer = new PassWriter(slots.arena);
  const nodes = new Set<Node>();
  const at = (node: Node): number => slots.of(node).address;

  const enclose = (node: Node): void => {
    const { operation, address } = slots.of(node);
    const x = graph.left[node];
    if (graph.kinds[node] === 'variable') writer.emit(READ_SIDE, address, box.byteOffset + x * INTERVAL_BYTES);
    else if (operation?.name === 'sin' || operation?.name === 'cos') {
      // Either comes almost free with the other, and is its derivative.
      const [sine, cosine] = [graph.apply('sin', x), graph.apply('cos', x)];
      nodes.add(sine).add(cosine);
      writer.emit(FILL_SINE_AND_COSINE, at(sine), at(cosine), at(x));
    } else if (operation) {
      const isUncut =
        after.length > 0 && operation.z === 'mixed' && operation.bounded && operation.regularity === Regularity.smooth;
      writer.emit((isUncut ? operateUncut : operate)(operation), address, at(x), at(graph.right[node]));
    }
  };

  const address = tracker?.beginPass(writer) ?? 0;
  for (const { nodes: own, variables: mask } of tracker?.sectionsOf(order) ?? [{ nodes: order }]) {
    writer.setGuard(mask ? { address, mask, cost: Math.floor(costOfNodes(graph, own)) } : undefined);
    for (const node of own) {
      if (!nodes.has(node)) enclose(node);
      nodes.add(node);
      const table = slots.tables.get(node);
      if (table) writer.emit(lookUpIn(table.lookup), at(node), at(table.argument));
    }
  }
  writer.setGuard(undefined);
  tracker?.endPass(writer);
  const results = slots.arena.array(outputs.length);
  for (const [i, node] of outputs.entries())
    writer.emit(WRITE_RESULT, results.byteOffset + i * INTERVAL_BYTES, at(node));
  return { run: writer.finish(), results, nodes, cost: costOf(slots, order) };
}
