import type { Core } from '../kernel/core/core.ts';
import type { BackwardPass, ForwardPass, Kernel } from '../kernel/kernel.ts';
import { sparseGradient } from '../model/derivatives.ts';
import type { Node } from '../model/graph.ts';
import { inPhase } from '../model/stopping.ts';
import type { Box } from '../numerics/boxes/box.core.ts';
import type { Pass } from './pass.core.ts';

/** A pass whose results are entries of a matrix. */
export interface MatrixPass extends ForwardPass {
  readonly entries: readonly { readonly row: number; readonly column: number }[];
}

/** Lets the core call a pass, which is compiled at the first call. `compile` gives undefined for one that is too large. */
export function linkedPass(core: Core, compile: () => ForwardPass | BackwardPass | MatrixPass | undefined): Pass {
  const link = (): void => {
    const compiled = inPhase('compiling', compile);
    if (!compiled) return;
    const [code, values] = 'targets' in compiled ? [compiled.code, compiled.targets] : [compiled.run, compiled.results];
    pass.link(core.link(code), asBox(core, values));
    pass.cost = compiled.cost;
    if (!('entries' in compiled)) return;
    pass.rows = core.integers(compiled.entries.map(({ row }) => row));
    pass.columns = core.integers(compiled.entries.map(({ column }) => column));
  };
  const pass = core.create<typeof Pass>('Pass', core.callback(link));
  return pass;
}

/** The derivatives of some nodes that are not always zero. It runs after the pass of their values. */
export function compileJacobian(kernel: Kernel, rows: readonly Node[], values: ForwardPass): MatrixPass {
  const entries = rows.flatMap((body, row) =>
    Array.from(sparseGradient(kernel.slots.graph, body), ([column, node]) => ({ row, column, node })),
  );
  return {
    ...kernel.forward(
      entries.map(({ node }) => node),
      values,
    ),
    entries,
  };
}

/** Of an array of the arena. */
export function asBox(core: Core, ends: Float64Array): Box {
  return core.at<Box>('Box', ends.byteOffset);
}

/** Computes a value when it is first asked for. */
export function once<Value>(create: () => Value): () => Value {
  let known: { readonly value: Value } | undefined;
  return () => {
    known ??= { value: create() };
    return known.value;
  };
}
