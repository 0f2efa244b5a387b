/** A message between the searches of two ranks. Plain data, opaque to all but them. */
export interface Memo {
  readonly kind: string;
  readonly part: number;
  readonly numbers: Float64Array;
}

/** A rank's place among the others. Memos between two ranks keep their order. */
export interface Team {
  readonly rank: number;
  readonly rankCount: number;
  /** The receiver learns the sender's incumbent first, so a memo may rest on that. */
  send(to: number, memo: Memo): void;
}

/**
 * Work on the whole problem that the ranks share beside their items, unseen by the scheme. It may only prove what the
 * items would: a memo holds no item, and is lost at a snapshot and at the end. So the run ends when the items do.
 */
export interface JointWork {
  /** Whether a step is ready, whatever items the rank has. */
  readonly hasStep: boolean;
  /** Whether the items should wait. If so, there is a step, or a memo will come. */
  readonly holdsItems: boolean;
  /** Called once, if there are several ranks. Until then the search does this work within its items' slices. */
  join(team: Team): void;
  /** Takes about as long as a slice. */
  step(): void;
  receive(memo: Memo, from: number): void;
  /** A lower bound of the minimum on the whole domain, whoever holds the items. */
  lowerBound(): number;
}
