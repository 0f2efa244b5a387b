/** What a step has proved of a box. */
export enum Step {
  /** It holds no zero. */
  empty = 0,
  /** Narrowed, it holds all the zeros that it held. */
  narrowed = 1,
  /** Moreover it holds exactly one, for each value of the variables that gave no equation. */
  unique = 2,
}
