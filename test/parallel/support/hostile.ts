import { SCHEME_NAMES, type SchemeName, type SchemeSettings } from '../../../src/parallel/scheme-settings.ts';
import { builtInScheme } from '../../../src/parallel/schemes/index.ts';
import type { Dice } from '../../../src/transports/sim/hostile/machine.ts';
import { hostileRun, troubledRun } from '../../../src/transports/sim/hostile/ordeals.ts';
import type { Plan } from '../../../src/transports/sim/hostile/trial.ts';

export const anyParameters = (dice: Dice, name: SchemeName) => builtInScheme(anySettings(dice, name));

function anySettings(dice: Dice, name: SchemeName): SchemeSettings {
  if (dice.chance(0.25)) return { name };
  return {
    name,
    treeArity: dice.whole(1, 5),
    broadcast: dice.pick('tree', 'flat'),
    listLengths: dice.pick('tree', 'root'),
    groupSize: dice.whole(2, 16),
    lengthReports: dice.pick('ratio', 'step'),
    boxShare: dice.pick('half', 'mean'),
    mixBoxes: dice.pick(0, 1, 32),
    floodedRoot: dice.pick('works', 'pauses'),
    maxSend: dice.whole(1, 32),
    slaveKeeps: dice.pick('none', 'one'),
    ringPush: dice.pick('dynamic', 'static', 'none'),
    ringLimit: dice.whole(1, 8),
    initialization: dice.pick('distributed', 'centralized'),
    granularity: dice.whole(1, 8),
  };
}

/** A built-in scheme, with random parameters, to the end of a run. */
export function hostileRunOf(name: SchemeName, seed: number, changes: Partial<Plan> = {}): void {
  hostileRun((dice) => anyParameters(dice, name), seed, changes);
}

/** Each resumption is under another scheme. */
export function troubledRunOfAny(seed: number) {
  return troubledRun((dice) => anyParameters(dice, dice.pick(...SCHEME_NAMES)), seed);
}
