/** Turns a problem and a caller's options into all that a run needs, or refuses them before any work is done. */
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { shareAddressSpace } from '../../kernel/core/memory.ts';
import { InputError } from '../../model/input-error.ts';
import { type GivenOptions, SEARCH_OPTIONS, type Settings, SOLVE_OPTIONS } from '../options/all.ts';
import { withDefaults } from '../options/option.ts';
import { SCHEME_OPTIONS } from '../options/scheme.ts';
import { absoluteSpec } from '../schemes/spec.ts';
import type { SourcedProblem } from '../sourced-problem.ts';
import { cannotWrite } from '../writable.ts';
import type { Orders } from './assemble.ts';
import { memoryShareBytes, type Placement, placementOf, ranksInProcess, ranksOnOneHost } from './placement.ts';
import { defaultMethod } from './searches.ts';
import { startingPoint } from './starting-point.ts';

export interface Plan {
  readonly problem: SourcedProblem;
  readonly settings: Settings;
  readonly placement: Placement;
  readonly orders: Orders;
}

/** What a run takes over from the one that it resumes. */
export interface Inheritance {
  /** Those that the caller gives override them. */
  readonly options: GivenOptions;
  readonly tellsDiscards?: boolean;
}

export function planRun(problem: SourcedProblem, given: GivenOptions, record: boolean, inherited?: Inheritance): Plan {
  const settings = withDefaults(SOLVE_OPTIONS, {
    method: defaultMethod(problem, given),
    ...inherited?.options,
    ...given,
  });
  const placement = placementOf(problem, given);
  shareAddressSpace(ranksInProcess(placement));
  const { scheme: name, ...parameters } = withDefaults(SCHEME_OPTIONS, settings);
  const search = {
    ...withDefaults(SEARCH_OPTIONS, settings),
    start: startingPoint(problem, settings.start),
    memoryBytes: memoryShareBytes(placement, settings.memory),
    ranksSharingMemory: ranksOnOneHost(placement),
  };
  const tracePath = settings.trace === undefined ? undefined : emptiedFile(settings.trace);
  const tellsDiscards = inherited?.tellsDiscards === true;
  const orders = { search, scheme: { ...parameters, name: absoluteSpec(name) }, record, tellsDiscards, tracePath };
  return { problem, settings, placement, orders };
}

/** Returns the full path, since a worker may have another current folder. */
function emptiedFile(path: string): string {
  try {
    writeFileSync(path, '');
  } catch (error) {
    throw new InputError(cannotWrite(path, error));
  }
  return resolve(path);
}
