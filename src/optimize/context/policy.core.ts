/** What the settings, the preset and the formula ask of one branch and bound. JavaScript fills it, before any box. */
export class Policy {
  /** Whether every minimizer is wanted, or only the least value. */
  findsAll: boolean = true;
  tol: f64 = 0;
  seed: i32 = 0;
  /** A value that the user vouches the minimum to be at most. */
  ceiling: f64 = Infinity;
  /** A box is split into 2^cuts pieces. */
  cuts: i32 = 1;
  /** The `Progress` that earns a box another round of the tests. */
  retestProgress: f64 = Infinity;
  /** So does shrinking its volume by this factor. */
  retestGain: f64 = Infinity;
  /** These are as in `Preset`. */
  postpone: i32 = 0;
  cutShare: f64 = 0.5;
  rewritesFormula: boolean = false;
  tabulatesCurves: boolean = false;
  pacesDevices: boolean = false;
  pursuesIsolation: boolean = false;
  /** Whether this rank began the search. The others get its best point, and need not look for one as hard. */
  isSeeded: boolean = false;
  /** A lower bound of the objective on the whole domain. A device may raise it. */
  leastValue: f64 = -Infinity;
  /** The objective takes only whole multiples of this fraction, unless it is 0. */
  spacingNumerator: f64 = 0;
  spacingDenominator: f64 = 1;
  /** Whether a point that nearly meets exact equalities may stand in, where none can be proved to meet them. */
  mayRelax: boolean = false;
  /** Whether the objective has an operator that jumps. */
  mayJump: boolean = false;
  /** Whether one of its terms is an operator with a kink. */
  hasKinks: boolean = false;
}
