// JavaScript's half of far-bounds.core.ts.
import { ENTIRE } from '../../interval/bounds.ts';
import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import { readSides, writeSides } from '../../numerics/boxes/starting-box.ts';
import { boundFarOut, type FarBounds } from '../asymptotics/far-bounds.ts';
import type { Context } from '../context/context.core.ts';
import { nodesOfRows, type Task } from '../context/task.ts';

/** In units of one interval operation: of an update of a big integer, and of setting a program up, for each operation. */
const UPDATE_EFFORT = 100;
const SETUP_EFFORT = 3000;
/** A descent takes room in the core, which is never freed. */
const MAX_DESCENTS = 4;

export class FreeVariables {
  private descents = 0;

  constructor(
    private readonly task: Task,
    private readonly context: Context,
    private readonly descendFrom: (start: readonly number[]) => void,
  ) {}

  /** Raises the bound, to +∞ if the box has no point of interest, and narrows the box. Returns the effort. */
  narrow(candidate: Candidate): number {
    const { task, context } = this;
    let effort = 0;
    const bound = (): FarBounds => {
      const allowed = context.constraints ? readSides(context.constraints.allowed) : [ENTIRE];
      allowed[0] = { lo: -Infinity, hi: context.cutoff() };
      const found = boundFarOut(task.graph, nodesOfRows(task), allowed, readSides(candidate.box));
      effort +=
        UPDATE_EFFORT * found.operations + SETUP_EFFORT * (context.constraints ?? context.evaluator.passes.value).cost;
      return found;
    };
    let found = bound();
    // Without a point there is no cut-off. A linear program's own solution may lie further out than any descent goes.
    if (context.incumbent.value === Infinity && found.lower < Infinity && this.descents++ < MAX_DESCENTS) {
      this.descendFrom(found.lowestPoint.map((x, j) => context.domain.clamp(x, j)));
      if (context.incumbent.value < Infinity) found = bound();
    }
    candidate.raiseLower(found.lower);
    if (found.lower < Infinity) writeSides(candidate.box, found.box);
    return effort;
  }
}
