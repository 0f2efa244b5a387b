/** All that a run needs of checkpoints. Loaded only when one is asked for. */

import type { Plan } from '../run/plan.ts';
import type { Storage } from '../run/recovery-point.ts';
import { checkpointFile } from './file.ts';
import type { Checkpoint } from './format.ts';
import { areAlike, layoutOf } from './layout.ts';
import type { CheckpointLock } from './lock.ts';
import { isSameFile, keepOlder } from './older.ts';

export { lockCheckpoint } from './lock.ts';
export { resumeFrom } from './resume.ts';

/** `lock` is that of the file to save to, if there is one. */
export async function openStorage(
  plan: Plan,
  resumed: Checkpoint | undefined,
  lock: CheckpointLock | undefined,
): Promise<Storage> {
  const { resume } = plan.settings;
  const layout = await layoutOf(plan.problem, plan.orders);
  const snapshot = resumed && areAlike(resumed, layout) ? resumed.snapshot : undefined;
  const warnings: string[] = [];
  if (resumed && !snapshot) {
    warnings.push(
      `The search began again: this release cannot use the boxes in ${resume}, since it divides the problem in ` +
        `another way. Only infimum ${resumed.release}, which wrote them, can go on from them.`,
    );
  }
  const isCurrent = lock !== undefined && snapshot !== undefined && isSameFile(lock.path, resume as string);
  const keptAs = lock && !isCurrent ? await keepOlder(lock.path) : undefined;
  if (keptAs) warnings.push(`${lock?.path} held an earlier checkpoint, which is kept as ${keptAs}.`);
  const file = lock && checkpointFile(lock, plan, layout, isCurrent);
  return { file, resumed: snapshot, warning: warnings.join(' ') || undefined };
}
