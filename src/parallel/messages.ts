import type { Memo } from '../search/joint-work.ts';
import type { Findings } from '../search/search.ts';
import type { RankState, Tally } from './reports.ts';

/** What each tag carries. The first eight are those of Tapamo Kahou (2005), section 3.2.3. */
interface Contents {
  /**
   * Items, end to end. `survey` is the last survey that the sender had joined. They may come `unasked`, or with the
   * order to `keepParts` where a scheme would send those back.
   */
  tag_box: { rows: Float64Array; survey: number; unasked?: boolean; keepParts?: boolean };
  /** These ranks have run out of items. `length` is as in `tag_length`. */
  tag_empty: { idle: number[]; length: number };
  /** The length of the sender's list, or of all the lists that it reports for. */
  tag_length: { length: number };
  /** The items that the receiver waits for will not come. */
  tag_not_enough: object;
  tag_new_minimum: { incumbent: Float64Array };
  /** Send at most `count` items to the rank `idle`. */
  tag_provide: { idle: number; count: number };
  tag_finish: object;
  /** All that a subtree of ranks has found, and what it cost. */
  tag_sol: { findings: Findings; tally: Tally };

  /** Acknowledges one `tag_box`. */
  tag_ack: object;
  /** Keep your items, and handle no more. */
  tag_stop: object;
  tag_survey: { survey: number };
  /** A rank's answer to a survey, or items that were in transit during it. */
  tag_state: { state: RankState };
  /** Under a limit on boxes: a rank returns its `unused` share, and says whether it wants another. */
  tag_spent: { unused: number; wantsMore: boolean };
  tag_grant: { boxes: number };
  /** The limit is near: from now on, return any share that you cannot use. */
  tag_recall: object;
  /** From search to search, for their joint work. It brings the sender's incumbent, if no earlier one has. */
  tag_memo: { memo: Memo; incumbent?: Float64Array };

  /** The rank `idle` asks for items. If it `willWait`, the request is kept until it can be served. */
  tag_request: { idle: number; willWait: boolean };
  /** The mediator's limit on the length of a list. */
  tag_limit: { limit: number };
  /** Ibraev's tag-best: the leader's bound, and who leads in `term`. The new leader also gets the `idle` ranks. */
  tag_best: { incumbent: Float64Array; leader: number; term: number; idle: number[] };
  /** Ibraev's tag-get: requests for items, meant for the leader of `term`. */
  tag_get: { idle: number[]; term: number };
  /** Whether an item that came unasked went to the head of the receiver's list. */
  tag_verdict: { wasBest: boolean };
  /** From a manager: serve these ranks from your subtree, and return the rest. It expects `count` items to go. */
  tag_delegate: { idle: number[]; count: number };
}

export type Tag = keyof Contents;

/** The tags of the protocol beneath every scheme, which no scheme may send. */
export const PROTOCOL_TAGS = [
  'tag_box',
  'tag_ack',
  'tag_finish',
  'tag_sol',
  'tag_stop',
  'tag_survey',
  'tag_state',
  'tag_spent',
  'tag_grant',
  'tag_recall',
  'tag_memo',
] as const satisfies readonly Tag[];
export type ProtocolTag = (typeof PROTOCOL_TAGS)[number];

/** A message before it is sent. */
export type Letter = { [T in Tag]: { readonly tag: T } & Readonly<Contents[T]> }[Tag];
/** Plain data: numbers, strings, booleans, arrays and `Float64Array`s. */
export type Message = Letter & { readonly from: number };
export type MessageOf<T extends Tag> = Extract<Message, { tag: T }>;

/** The tags as MPI sees them. A code never changes its meaning. */
export const TAG_CODES: Readonly<Record<Tag, number>> = {
  tag_box: 1,
  tag_empty: 2,
  tag_length: 3,
  tag_not_enough: 4,
  tag_new_minimum: 5,
  tag_provide: 6,
  tag_finish: 7,
  tag_sol: 8,
  tag_ack: 9,
  tag_stop: 10,
  tag_survey: 11,
  tag_state: 12,
  tag_spent: 13,
  tag_grant: 14,
  tag_recall: 15,
  tag_request: 16,
  tag_limit: 17,
  tag_best: 18,
  tag_get: 19,
  tag_verdict: 20,
  tag_delegate: 21,
  tag_memo: 22,
};

/** Under MPI, the one code of all the tags that a scheme's module adds. */
export const OWN_TAG_CODE = 100;

/** Nobody waits for the answer to an acknowledgement, a bound, or items that came unasked. Any other may be a request. */
export function mayBeAwaited(message: Message): boolean {
  const { tag } = message;
  return tag === 'tag_box' ? !message.unasked : tag !== 'tag_ack' && tag !== 'tag_new_minimum';
}

/** The size of a message at eight bytes a field, which is the same on every transport. */
export function bytesOf(message: Message): number {
  // Measuring a run must not change it, so the tally travels free.
  return message.tag === 'tag_sol' ? 16 + bytesOfValue(message.findings) : bytesOfValue(message);
}

function bytesOfValue(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 8;
  if (value instanceof Float64Array) return value.byteLength;
  if (Array.isArray(value)) return value.reduce((bytes, entry) => bytes + bytesOfValue(entry), 0);
  let bytes = 0;
  for (const field in value) bytes += bytesOfValue((value as Record<string, unknown>)[field]);
  return bytes;
}

/** A message as a line of a trace: its small fields, its size, and the bound that it carries. */
export function describeMessage(message: Message): Record<string, unknown> {
  const small = Object.entries(message).filter(([, value]) => typeof value !== 'object' || Array.isArray(value));
  const bound = 'incumbent' in message && message.incumbent ? { upperBound: message.incumbent[0] } : {};
  const kind = message.tag === 'tag_memo' ? { kind: message.memo.kind } : {};
  return { ...Object.fromEntries(small), ...bound, ...kind, bytes: bytesOf(message) };
}
