import type { Candidate } from '../../numerics/boxes/candidate.ts';
import type { Domain } from '../../numerics/boxes/domain.ts';
import type { Gap } from '../../numerics/boxes/gap.ts';
import type { Counters } from '../../search/search.ts';
import type { IntervalSettings } from '../../search/settings.ts';
import type { Constraints } from '../constraints/constraints.ts';
import type { Evaluator } from './evaluator.ts';
import type { Incumbent } from './incumbent.ts';
import type { Preset } from './presets.ts';
import type { Task } from './task.ts';

/** What the parts of one branch and bound share. */
export interface Context {
  readonly task: Task;
  readonly domain: Domain;
  readonly settings: IntervalSettings;
  readonly preset: Preset;
  readonly gap: Gap;
  readonly evaluator: Evaluator;
  readonly constraints: Constraints | undefined;
  readonly incumbent: Incumbent;
  readonly counters: Counters;
  /** Points whose value is above this are of no interest: f̃, or less if only the optimal value is asked for. */
  cutoff(): number;
  /**
   * Whether a global minimizer in the box in focus must meet the first- and second-order conditions for a box. That
   * needs a smooth objective, inactive constraints, and a bounded box: on an unbounded one, the infimum may be attained
   * nowhere.
   */
  conditionsHold(): boolean;
  /** Whether the box is within the tolerance and small enough, so that cutting it up would only add work. */
  isDone(candidate: Candidate): boolean;
  /** Whether a box's lower bound is as high as the result needs. */
  isWithinTolerance(lower: number): boolean;
  /** Queues a piece that a device has cut off its box. */
  spawn(piece: Candidate): void;
}

/**
 * An accelerating device (Tapamo Kahou 2.5). It may narrow the candidate's box and raise its lower bound, and returns
 * false to discard it. It must keep every global minimizer whose value is at most the cut-off.
 */
export type Device = (candidate: Candidate) => boolean;

/** Builds a part for one task. Whatever it allocates, it allocates here. */
export type Factory<Part> = (context: Context) => Part;
