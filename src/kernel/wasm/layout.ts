/** The bytes of one interval: an `f64x2` that holds (−lo, hi), so that both lanes round in the same direction. */
export const INTERVAL_BYTES = 16;

/** Fixed places: the regularity of the running pass, and the arguments and result of a call to the scalar table. */
export const Address = { regularity: 0, x: 16, y: 32, z: 48 } as const;
