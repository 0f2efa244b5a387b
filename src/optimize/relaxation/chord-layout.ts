/** The variables of the pass from which a chord is fitted: the ends of an interval, a point in it, and all of it. */
export enum ChordArgument {
  lo = 0,
  hi = 1,
  touch = 2,
  all = 3,
}

/** Its results. */
export enum ChordResult {
  atLo = 0,
  atHi = 1,
  atTouch = 2,
  slopeAtTouch = 3,
  curvature = 4,
}
