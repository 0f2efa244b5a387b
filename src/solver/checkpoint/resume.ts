/** Opens a checkpoint, and refuses to go on from it wherever that could give a wrong answer. */

import { isDeepStrictEqual } from 'node:util';
import { whyUnreadable } from '../../formats/files.ts';
import { InputError } from '../../model/input-error.ts';
import { Stopped, throwIfMustStop } from '../../model/stopping.ts';
import type { Snapshot } from '../../parallel/reports.ts';
import { CheckpointError } from '../errors.ts';
import { type GivenOptions, SEARCH_OPTIONS, SOLVE_OPTIONS } from '../options/all.ts';
import { checkOptions, OptionError, pickOptions, withDefaults } from '../options/option.ts';
import { loadProblem } from '../source.ts';
import type { SourcedProblem } from '../sourced-problem.ts';
import { type Checkpoint, readCheckpoint } from './format.ts';
import { areSameFormulas, fingerprintOf } from './identity.ts';

/** The other options of a search decide what its stored rows mean, or which boxes it has thrown away. */
const CHANGEABLE: readonly string[] = ['tol', 'relTol', 'seed', 'start'];

export interface Resumed extends Checkpoint {
  readonly problem: SourcedProblem;
}

export async function resumeFrom(
  path: string,
  givenProblem: SourcedProblem | undefined,
  given: GivenOptions,
): Promise<Resumed> {
  const checkpoint = await readCheckpoint(path, throwIfMustStop).catch((error: NodeJS.ErrnoException) => {
    if (error instanceof InputError || error instanceof Stopped) throw error;
    throw new CheckpointError(`${path}: ${whyUnreadable(error)}`);
  });
  const options = storedOptions(path, checkpoint);
  const problem = await sameProblem(path, checkpoint, givenProblem);
  requireSameSearch(options, given);
  requireReachableTolerance(checkpoint.snapshot, options, given);
  return { ...checkpoint, problem, options };
}

function storedOptions(path: string, { options, release }: Checkpoint): GivenOptions {
  try {
    // Defaults are stored, so a checkpoint without this option is older than it.
    return checkOptions(SOLVE_OPTIONS, { presolve: 'basic', ...options });
  } catch (error) {
    const { message } = error as Error;
    throw new CheckpointError(`${path} was written by infimum ${release}, and this release cannot go on: ${message}`);
  }
}

async function sameProblem(
  path: string,
  { source, fingerprint }: Checkpoint,
  given: SourcedProblem | undefined,
): Promise<SourcedProblem> {
  const problem = given ?? (source && (await loadProblem(source)));
  if (!problem) throw new CheckpointError(`${path} belongs to a function; pass it again, with the option resume`);
  if (!problem.graph) return problem;
  const isSame =
    fingerprint === fingerprintOf(problem) &&
    (!given || fingerprint !== undefined || (source && given.source && (await areSameFormulas(source, given.source))));
  if (isSame) return problem;
  if (!given) throw new CheckpointError(`${problem.name} has changed since ${path} was written`);
  const advice = source ? '; leave the problem out, since the checkpoint holds its own' : '';
  throw new CheckpointError(`${path} belongs to a different problem than ${problem.name}${advice}`);
}

function requireSameSearch(stored: GivenOptions, given: GivenOptions): void {
  const earlier: Record<string, unknown> = withDefaults(SEARCH_OPTIONS, stored);
  for (const [name, value] of Object.entries(pickOptions(SEARCH_OPTIONS, given))) {
    if (CHANGEABLE.includes(name) || isDeepStrictEqual(value, earlier[name])) continue;
    const was = earlier[name] === undefined ? 'was not given' : `was ${earlier[name]}`;
    throw new OptionError(name, `cannot change when a run is resumed; it ${was}`);
  }
}

/** Boxes that were dropped for being within the tolerance are gone. Only their bound is left, and it cannot rise. */
function requireReachableTolerance({ findings }: Snapshot, stored: GivenOptions, given: GivenOptions): void {
  const earlier = withDefaults(SEARCH_OPTIONS, stored);
  const { tol = earlier.tol, relTol = earlier.relTol } = given;
  if (tol >= earlier.tol && relTol >= earlier.relTol) return;
  if (findings.every(({ droppedLowerBound }) => droppedLowerBound === Infinity)) return;
  throw new OptionError(
    tol < earlier.tol ? 'tol' : 'relTol',
    'cannot be made finer for this checkpoint: its run has already dropped boxes that were within the coarser ' +
      'tolerance; start afresh',
  );
}
