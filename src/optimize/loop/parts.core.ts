// Every device and form that an option can name.
import { BAUMANN, MEAN_VALUE, MIXED, NARROW_MEAN_VALUE } from '../bounds/centred.core.ts';
import { NATURAL } from '../bounds/natural.core.ts';
import { TAYLOR } from '../bounds/taylor.core.ts';
import type { DeviceKind } from '../context/device.core.ts';
import { AFFINE } from '../devices/affine.core.ts';
import { ASYMPTOTICS } from '../devices/asymptotic.core.ts';
import { CONVEXITY } from '../devices/convexity.core.ts';
import { CUTOFF_PROPAGATION } from '../devices/cutoff-propagation.core.ts';
import { PROPAGATION, PROPAGATION_FALLBACK, PROPAGATION_FIXPOINT } from '../devices/gradient-propagation.core.ts';
import { MONOTONICITY } from '../devices/monotonicity.core.ts';
import { KRAWCZYK, KRAWCZYK_PLAIN, NEWTON, NEWTON_SPLIT } from '../devices/newton.core.ts';
import { NEWTON_1D } from '../devices/newton-1d.core.ts';
import { LINEAR_REDUCTION, QUADRATIC_REDUCTION } from '../devices/reductions.core.ts';
import { ELIMINATION } from '../elimination/device.core.ts';
import { LOCAL_SEARCH } from '../local/local-search.core.ts';
import { MIDPOINT } from '../local/midpoint.core.ts';
import { MULTISTART } from '../local/multistart.core.ts';

export const FORMS: DeviceKind[] = [NATURAL, MEAN_VALUE, NARROW_MEAN_VALUE, BAUMANN, TAYLOR, MIXED];

export const DEVICES: DeviceKind[] = [
  MIDPOINT,
  LOCAL_SEARCH,
  MONOTONICITY,
  CONVEXITY,
  TAYLOR,
  NEWTON,
  NEWTON_SPLIT,
  NEWTON_1D,
  KRAWCZYK,
  KRAWCZYK_PLAIN,
  LINEAR_REDUCTION,
  QUADRATIC_REDUCTION,
  PROPAGATION,
  PROPAGATION_FALLBACK,
  PROPAGATION_FIXPOINT,
  CUTOFF_PROPAGATION,
  AFFINE,
  MULTISTART,
  ASYMPTOTICS,
  ELIMINATION,
];
