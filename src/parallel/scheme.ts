import type { Choice } from '../search/search.ts';
import type { Route } from './bounds.ts';
import type { Letter, MessageOf, ProtocolTag } from './messages.ts';

/** A message under a tag of a scheme's own. Its fields are plain data. */
export interface OwnLetter {
  readonly tag: string;
}

/** What a scheme receives: items, and what schemes send, each with its sender. */
export type SchemeMessage<Own extends OwnLetter = never> =
  MessageOf<'tag_box'> | (SchemeLetter<Own> & { readonly from: number });

/** What a scheme may send. The tags on which the answer's truth rests are the rank's alone. */
export type SchemeLetter<Own extends OwnLetter = never> = Exclude<Letter, { tag: ProtocolTag }> | Own;

/**
 * Who gives items to whom: one rank's part, as a state machine with no clock and no I/O. It may assume only that the
 * messages between two ranks keep their order. A scheme never holds items and never decides that the run is over, so
 * a faulty one can slow a run or stall it, but cannot make its answer wrong.
 */
export interface Scheme<Own extends OwnLetter = never> {
  /** Sees each message, after the rank has taken in the items or the bound that it carries. */
  receive(message: SchemeMessage<Own>): void;
  /** Called at the start, after each batch of messages, and after each slice of work. */
  act(): void;
  /** The most items that the rank may handle before it acts again; 0 to leave them to others. By default any number. */
  quota?(): number;
  /** Called after each slice of work, with the number of items handled. */
  worked?(count: number): void;
  /** The way that bounds travel. By default to the root, and down a binary tree. */
  readonly route?: Route;
}

/** Called once for each rank. */
export type SchemeMaker = (host: Host) => Scheme;

/** The default export of a scheme's module. It is called once for each rank. */
export type SchemeFactory<Parameters = Record<string, number | string | boolean>, Own extends OwnLetter = never> = (
  host: Host<Own>,
  parameters: Readonly<Parameters>,
) => Scheme<Own>;

/** What a scheme may add to a `tag_box`. */
export type Note = Pick<MessageOf<'tag_box'>, 'unasked' | 'keepParts'>;

/** A rank's list of waiting items, as its scheme sees it. */
export interface List {
  readonly length: number;
  /** The best point that this rank knows, as an opaque row whose first number is its value, or +∞. */
  readonly incumbent: Float64Array;
  /** The lower bound of the item that is next in turn; +∞ if there is none. */
  nextLowerBound(): number;
}

/** All that a scheme can see and do. There are at least two ranks, and at the start only the root has items. */
export interface Host<Own extends OwnLetter = never> {
  readonly rank: number;
  readonly rankCount: number;
  readonly list: List;
  /** If so, parts should stay where they are made, since only there can a search finish them depth-first. */
  isMemoryShort(): boolean;
  /** Sends up to `count` items to another rank, by default the best. The list must not be empty. */
  give(to: number, count: number, choice?: Choice, note?: Note): void;
  /** A rank may send to itself. */
  send(to: number, letter: SchemeLetter<Own>): void;
  /** Drawn from the run's seed. */
  randomOtherRank(): number;
  /** Has `act` called after the next look at the mail, even if none has come and the rank has nothing to do. */
  actAgain(): void;
}
