import { Narrower } from '../../numerics/boxes/shaver.core.ts';

/** Narrows a box to the solutions of a system, and proves nothing more. */
export abstract class NarrowingTest extends Narrower {
  /** One that takes time to build waits until the search has done `firstEffort`. */
  constructor(
    readonly name: string,
    readonly firstEffort: f64,
  ) {
    super();
  }
}
