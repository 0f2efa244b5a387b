// Every interchangeable part of the interval search, by the name that an option gives it.
import type { Progress } from '../../numerics/boxes/progress.core.ts';
import { Catalogue, named } from '../../search/catalogue.ts';
import type { SelectionKind } from '../branching/selection.core.ts';
import type { SplitRule } from '../branching/split-rules.core.ts';
import type { DeviceKind } from '../context/device.core.ts';
import { PRESETS, type Preset } from '../context/presets.ts';
import type { Recipe, RetestRule } from '../context/settings.ts';

export const SELECTIONS: Catalogue<SelectionKind> = new Catalogue('SELECTIONS', 'selection');
export const SPLIT_RULES: Catalogue<SplitRule> = new Catalogue('SPLIT_RULES', 'split rule');
export const FORMS: Catalogue<DeviceKind> = new Catalogue('FORMS', 'form');
export const DEVICES: Catalogue<DeviceKind> = new Catalogue('DEVICES', 'device');

/** The progress that earns a box another round of the tests in place of a split. */
export const RETEST_RULES: Readonly<Record<RetestRule, number>> = {
  'any-side': 1 satisfies Progress.some,
  'all-sides': 2 satisfies Progress.all,
  never: Infinity,
};

/** The recipe's preset, with its overrides. */
export function resolve(recipe: Recipe): Preset {
  const preset = named(PRESETS, recipe.preset, 'preset');
  return {
    ...preset,
    select: recipe.select ?? preset.select,
    split: recipe.split ?? preset.split,
    sections: recipe.sections ?? preset.sections,
    form: recipe.form ?? preset.form,
    devices: recipe.devices ? withUpperBounds(recipe.devices) : preset.devices,
    retest: recipe.retest ?? preset.retest,
    postpone: recipe.postpone ?? preset.postpone,
  };
}

/** Without a value at some point there is no cut-off, and the search would not end. */
function withUpperBounds(devices: readonly string[]): readonly string[] {
  return devices.some((name) => DEVICES.entry(name).findsUpperBounds) ? devices : ['midpoint', ...devices];
}
