// Every interchangeable part of the interval search, by the name that an option gives it.
import { InputError } from '../../model/input-error.ts';
import type { Recipe } from '../../search/settings.ts';
import { baumannForm, mixedForm, narrowMeanValueForm } from '../bounds/centred.ts';
import { meanValueForm, naturalForm } from '../bounds/mean-value.ts';
import { taylorForm } from '../bounds/taylor.ts';
import {
  bestFirst,
  depthFirst,
  hybrid,
  largestFirst,
  oldestFirst,
  rejectIndex,
  relativeRejectIndex,
  type Selection,
} from '../branching/selection.ts';
import {
  largestChange,
  largestVariation,
  longestSide,
  type SplitRule,
  steepestSide,
} from '../branching/split-rules.ts';
import type { Device, Factory } from '../context/device.ts';
import { PRESETS, type Preset } from '../context/presets.ts';
import { affine } from '../devices/affine.ts';
import { asFallback, postponable, splittingAtGap, toFixedPoint } from '../devices/combinators.ts';
import { convexity } from '../devices/convexity.ts';
import { cutoffPropagation } from '../devices/cutoff-propagation.ts';
import { gradientPropagation } from '../devices/gradient-propagation.ts';
import { componentwiseKrawczyk, plainKrawczyk } from '../devices/krawczyk.ts';
import { limits } from '../devices/limits.ts';
import { localSearch } from '../devices/local-search.ts';
import { midpoint } from '../devices/midpoint.ts';
import { monotonicity } from '../devices/monotonicity.ts';
import { multistart } from '../devices/multistart.ts';
import { newton } from '../devices/newton.ts';
import { oneDimensionalNewton } from '../devices/newton-1d.ts';
import { linearReduction, quadraticReduction } from '../devices/reductions.ts';

export { PRESETS };

type Catalogue<Part> = Readonly<Record<string, Factory<Part>>>;

export const SELECTIONS: Catalogue<Selection> = {
  'best-first': bestFirst,
  'oldest-first': oldestFirst,
  'breadth-first': oldestFirst,
  'depth-first': depthFirst,
  'largest-first': largestFirst,
  'reject-index': rejectIndex,
  'relative-reject-index': relativeRejectIndex,
  hybrid,
};

export const SPLIT_RULES: Catalogue<SplitRule> = {
  A: longestSide,
  B: largestVariation,
  C: steepestSide,
  /** A box with a gap is cut there (follow-up.ts). This rule is for the others. */
  gap: largestVariation,
  change: largestChange,
};

export const FORMS: Catalogue<Device> = {
  natural: naturalForm,
  'mean-value': meanValueForm,
  'narrow-mean-value': narrowMeanValueForm,
  baumann: baumannForm,
  taylor: postponable(taylorForm),
  mixed: mixedForm,
};

export const DEVICES: Catalogue<Device> = {
  midpoint,
  'local-search': localSearch,
  monotonicity,
  convexity: postponable(convexity),
  taylor: postponable(taylorForm),
  newton: postponable(newton),
  'newton-split': postponable(splittingAtGap(newton)),
  'newton-1d': oneDimensionalNewton,
  krawczyk: postponable(componentwiseKrawczyk),
  'krawczyk-plain': postponable(plainKrawczyk),
  'linear-reduction': linearReduction,
  'quadratic-reduction': postponable(quadraticReduction),
  propagation: gradientPropagation,
  'propagation-fallback': asFallback(gradientPropagation),
  'propagation-fixpoint': toFixedPoint(gradientPropagation),
  'cutoff-propagation': cutoffPropagation,
  affine,
  multistart,
  limits,
};

export function named<Entry>(catalogue: Readonly<Record<string, Entry>>, name: string, kind: string): Entry {
  if (Object.hasOwn(catalogue, name)) return catalogue[name];
  throw new InputError(`there is no ${kind} '${name}'; choose from ${Object.keys(catalogue).join(', ')}`);
}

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
  return ['midpoint', 'local-search', 'multistart'].some((name) => devices.includes(name))
    ? devices
    : ['midpoint', ...devices];
}
