// The fields of an affine form, as offsets from its start. In a file without imports, the bundler inlines them.

export const CENTRE = 0;
export const ERROR = 1;
/** The node's range: the kernel's enclosure, cut to the form's. */
export const LO = 2;
export const HI = 3;
/** Σ |a_j| */
export const SPREAD = 4;
/** The step as z = α·x + β·y + γ ± δ, for tracing the error back. */
export const ALPHA = 5;
export const BETA = 6;
export const DELTA = 7;
export const SLOPES = 8;
