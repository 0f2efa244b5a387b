import type { Recording } from '../../parallel/recorder.ts';
import type { Range } from '../../search/search.ts';
import type { Result, RootsResult } from '../../solver/result/result.ts';

/** What the page and the timeline of a run are made from. */
export interface ReportedRun {
  readonly problem: { readonly name: string };
  readonly result: RootsResult & Partial<Result>;
  readonly paving: readonly Range[][];
  /** By rank. */
  readonly recordings?: readonly Recording[];
}
