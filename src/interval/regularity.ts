/** What is proved about a function on a box, from nothing to everything. Each level implies those before it. */
export enum Regularity {
  /** Defined at no point of the box. */
  nowhereDefined = 0,
  /** Nothing is proved: it may be undefined at some points, or at all. */
  unknown = 1,
  /** Defined at every point. It may jump or have kinks. */
  defined = 2,
  /** Infinitely differentiable on an open set around the box: a box that merely touches a kink is not smooth. */
  smooth = 3,
}
