// The backward sweep of constraint propagation, known as HC4 (Kjøller et al. 2005, section 2.2).

import { Regularity } from '../interval/regularity.ts';
import type { Node } from '../model/graph.ts';
import { Cost } from '../model/operators/rows.ts';
import { OPERATORS } from '../model/operators.ts';
import { nodesUnder } from '../model/traversal.ts';
import { GIVE_UP, spare } from './assembler.ts';
import type { ChangeTracker } from './change-tracker.ts';
import { costOf } from './cost.ts';
import { inverseCode, isWorthSkipping } from './inverses.ts';
import { flip, isInverted, meet } from './lanes/lanes.ts';
import type { Scope } from './lanes/routine.ts';
import { byOperation, type Operation } from './operation.ts';
import { PassWriter, type Statement } from './pass-writer.ts';
import type { RangeLookup } from './range-table.ts';
import { memoized } from './recent.ts';
import type { Slots } from './slots.ts';
import { type Code, control, f64x2, type Local, v128 } from './wasm/instructions.ts';
import { INTERVAL_BYTES } from './wasm/layout.ts';

/** Compiled code that narrows the kernel's box to the points where some nodes have their values in given targets. */
export interface BackwardPass {
  /** For the caller to fill: lo, hi, lo, hi, ... At first they are the whole line. */
  readonly targets: Float64Array;
  /**
   * Returns false if no point is left. It needs the slots as forward passes left them, and narrows those too: they then
   * enclose the nodes only at the points that meet the targets.
   */
  run(): boolean;
  /** The same as machine code, which returns `nowhereDefined` for false. */
  readonly code: () => Regularity;
  readonly cost: number;
}

/** An inverse costs about this many times its operation. */
const INVERSE_COST = 2;

const giveUpIfEmpty = (z: Local): Code => control.if(isInverted(z), GIVE_UP);
const targeted = (scope: Scope, slot: Local, target: Local): Code =>
  meet(v128.load(slot), flip(scope, v128.load(target)));

const COPY: Statement = (_, copy, slot) => v128.store(copy, v128.load(slot));
const IMPOSE_TARGET: Statement = (scope, slot, target) => v128.store(slot, targeted(scope, slot, target));
/** No pass refills a constant's slot, so it must stay as it is. */
const CHECK_TARGET: Statement = (scope, slot, target) => scope.let(targeted(scope, slot, target), giveUpIfEmpty);
const WRITE_SIDE: Statement = (scope, side, slot) =>
  scope.let(v128.load(slot), (z) => [giveUpIfEmpty(z), v128.store(side, flip(scope, z))]);

/** Narrows those operands that can vary. `copy` holds what the result was before the sweep, if that was worth keeping. */
function invert(operation: Operation, operands: readonly (0 | 1)[]): Statement {
  return (scope, slot, left, right, copy) =>
    scope.let(v128.load(slot), (z) => {
      const [x, y] = [scope.local(), scope.local()];
      const narrowings = operands.map((operand) => [
        x.set(v128.load(left)),
        y.set(v128.load(right)),
        v128.store(operand === 0 ? left : right, inverseCode(scope, x, y, z, operand, operation)),
      ]);
      const steps = [giveUpIfEmpty(z), narrowings];
      if (!isWorthSkipping(operation)) return steps;
      const hasNarrowed = v128.any(f64x2.lt(z, v128.load(copy)));
      // To count a cheap operation that is skipped would cost as much as the operation.
      const { cost } = OPERATORS[operation.name];
      return cost < Cost.elementary
        ? control.if(hasNarrowed, steps)
        : control.ifElse(hasNarrowed, steps, spare(INVERSE_COST * (cost - 1)));
    });
}

const narrowBy: (lookup: RangeLookup) => Statement = memoized(
  ({ backward }) =>
    (scope, argument, slot) =>
      v128.store(argument, meet(v128.load(argument), scope.call(backward, v128.load(argument), v128.load(slot)))),
);

/** The operands that can vary: by whether the first is a constant (1), and the second is one or is missing (2). */
const VARYING: readonly (readonly (0 | 1)[])[] = [[0, 1], [1], [0], []];
const inversesOf: (operation: Operation) => Statement[] = byOperation((operation) =>
  VARYING.map((operands) => invert(operation, operands)),
);

export function compileBackward(
  slots: Slots,
  box: Float64Array,
  outputs: readonly Node[],
  tracker?: ChangeTracker,
): BackwardPass {
  const { graph, arena } = slots;
  const order = nodesUnder(graph, outputs);
  const writer = new PassWriter(arena);
  const at = (node: Node): number => slots.of(node).address;
  const isConstant = (node: Node): boolean => graph.kinds[node] === 'constant';

  tracker?.spoilAll(writer);
  const copies = order.map((node) => {
    const { operation, address } = slots.of(node);
    if (!operation || !isWorthSkipping(operation)) return 0;
    const copy = arena.allocate(1);
    writer.emit(COPY, copy, address);
    return copy;
  });

  const targets = arena.array(outputs.length);
  for (const [i, node] of outputs.entries()) {
    targets.set([-Infinity, Infinity], 2 * i);
    writer.emit(isConstant(node) ? CHECK_TARGET : IMPOSE_TARGET, at(node), targets.byteOffset + i * INTERVAL_BYTES);
  }

  for (let i = order.length - 1; i >= 0; i--) {
    const node = order[i];
    const { operation, address } = slots.of(node);
    const [x, y] = [graph.left[node], graph.right[node]];
    if (graph.kinds[node] === 'variable') writer.emit(WRITE_SIDE, box.byteOffset + x * INTERVAL_BYTES, address);
    if (!operation) continue;
    const table = slots.tables.get(node);
    if (table) writer.emit(narrowBy(table.lookup), at(table.argument), address);
    const fixed = Number(isConstant(x)) + 2 * Number(isConstant(y) || OPERATORS[operation.name].arity === 1);
    writer.emit(inversesOf(operation)[fixed], address, at(x), at(y), copies[i]);
  }

  const run = writer.finish();
  return {
    targets,
    code: run,
    run: () => run() !== Regularity.nowhereDefined,
    cost: INVERSE_COST * costOf(slots, order),
  };
}
