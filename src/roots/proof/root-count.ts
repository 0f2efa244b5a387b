/** What is proved of a box. Stored in its `memo`, and so in checkpoints. */
export enum RootCount {
  undecided = 0,
  /** Exactly one root, which lies in the starting box. */
  one = 1,
  /** There is a root within rounding errors of a face, on one side or the other. */
  atMostOne = 2,
  none = 3,
  /** The square part has one root, at which rounding hides whether the other constraints are met. */
  unconfirmed = 4,
  /** Every point of the box is a solution. */
  all = 5,
}
