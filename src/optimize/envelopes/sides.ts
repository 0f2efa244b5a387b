/** The sides from which a term must be held to its value, as bits. One that the program gains by lowering needs `below`. */
export enum Sides {
  none = 0,
  below = 1,
  above = 2,
  both = 3,
}

/** The sign of a curve's second derivative. */
export enum Bend {
  concave = -1,
  unknown = 0,
  convex = 1,
}
