/** All that a run needs of checkpoints. Loaded only when one is asked for. */

import type { Plan } from '../run/plan.ts';
import type { Storage } from '../run/recovery-point.ts';
import { checkpointFile } from './file.ts';
import type { Checkpoint } from './format.ts';
import { areAlike, layoutOf } from './layout.ts';

export { resumeFrom } from './resume.ts';

export async function openStorage(plan: Plan, resumed: Checkpoint | undefined): Promise<Storage> {
  const { checkpoint, resume } = plan.settings;
  const layout = await layoutOf(plan.problem, plan.orders);
  const file = checkpoint === undefined ? undefined : await checkpointFile(checkpoint, plan, layout);
  if (!resumed || areAlike(resumed, layout)) return { file, resumed: resumed?.snapshot };
  const warning =
    `The search began again: this release cannot use the boxes in ${resume}, since it divides the problem in ` +
    `another way. Only infimum ${resumed.release}, which wrote them, can go on from them.`;
  return { file, warning };
}
