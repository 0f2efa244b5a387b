/**
 * What passes between a rank and a scheme's module. Everything is copied, in both directions: the simulator hands
 * messages over by reference, and a search may keep the array that it was offered.
 */
import { PROTOCOL_TAGS } from '../messages.ts';
import type { Note, SchemeLetter, SchemeMessage } from '../scheme.ts';
import { Misuse, show } from './faults.ts';

type Fields = Record<string, unknown>;

const TAG = /^[A-Za-z][\w.:-]{0,63}$/;
/** The transports use these around the ranks' messages. */
const TRANSPORT_TAGS: readonly string[] = ['job', 'ready', 'open', 'failed', 'dismiss', 'call', 'present'];
/** A `tag_box` has these already, and the rank would take `incumbent` for a bound. */
const BOX_FIELDS: readonly string[] = ['tag', 'from', 'rows', 'survey', 'incumbent'];
/** Deeper data is taken to hold itself. */
const MAX_DEPTH = 32;

export class Customs {
  /** For each copy of an incumbent that the scheme has seen, the row that a search made. */
  private readonly originals: WeakMap<object, Float64Array> = new WeakMap();
  private current: { readonly original: Float64Array; readonly copy: Float64Array } | undefined;

  /** The scheme's view of its own rank's incumbent: the same array, until there is a better one. */
  viewOf(original: Float64Array): Float64Array {
    if (this.current?.original !== original) this.current = { original, copy: this.lend(original) };
    return this.current.copy;
  }

  inbound(message: SchemeMessage): SchemeMessage {
    const copy = plainCopy(message, 'message', 0) as Fields;
    if ('incumbent' in message) copy.incumbent = this.lend(message.incumbent);
    return copy as SchemeMessage;
  }

  outbound(letter: unknown, ownIncumbent: Float64Array): SchemeLetter {
    // A message that is passed on bears the rank that passes it.
    const { from, ...copy } = fieldsOf(letter, 'message');
    const { tag } = copy;
    if (typeof tag !== 'string' || !TAG.test(tag) || tag in Object.prototype) {
      throw new Misuse(`sent a message whose tag is ${show(tag)}; a tag is a word, such as 'tag_steal'`);
    }
    if (tag === 'tag_box') throw new Misuse('sent tag_box itself; boxes travel only by host.give');
    if ((PROTOCOL_TAGS as readonly string[]).includes(tag) || TRANSPORT_TAGS.includes(tag)) {
      throw new Misuse(`sent '${tag}', which only the solver itself may send; choose another tag`);
    }
    // A rank takes the field for a proved bound under any tag, so an invented one would discard minimizers.
    if ('incumbent' in copy || tag === 'tag_new_minimum' || tag === 'tag_best') {
      const original = this.originals.get((letter as Fields).incumbent as object) ?? ownIncumbent;
      if (!isSameRow(copy.incumbent, original)) {
        throw new Misuse(`sent ${tag} with an incumbent that no search found; pass on host.list.incumbent unchanged`);
      }
      copy.incumbent = original;
    }
    return copy as SchemeLetter;
  }

  private lend(original: Float64Array): Float64Array {
    const copy = original.slice();
    this.originals.set(copy, original);
    return copy;
  }
}

export function noteOf(note: unknown): Note | undefined {
  if (note === undefined) return undefined;
  const copy = fieldsOf(note, 'note');
  const taken = BOX_FIELDS.find((field) => field in copy);
  if (taken) throw new Misuse(`gave boxes with a note that sets '${taken}', which only the solver itself may set`);
  return copy;
}

function fieldsOf(value: unknown, noun: string): Fields {
  if (!isPlainObject(value)) throw new Misuse(`sent ${show(value)} as a ${noun}, which must be a plain object`);
  return plainCopy(value, noun, 0) as Fields;
}

/** Only what every transport carries alike. */
function plainCopy(value: unknown, field: string, depth: number): unknown {
  const type = typeof value;
  if (type === 'number' || type === 'string' || type === 'boolean' || value === null || value === undefined)
    return value;
  if (depth > MAX_DEPTH) throw new Misuse(`sent data that holds itself, or is nested too deeply, in '${field}'`);
  if (value instanceof Float64Array) return new Float64Array(value);
  if (Array.isArray(value)) return Array.from(value, (entry) => plainCopy(entry, field, depth + 1));
  if (!isPlainObject(value)) {
    const allowed = 'numbers, strings, booleans, null, arrays, plain objects and Float64Arrays';
    throw new Misuse(`sent ${show(value)} in '${field}'; a message holds only ${allowed}`);
  }
  const copy: Fields = {};
  for (const key of Object.keys(value)) {
    if (key === '__proto__') throw new Misuse("sent a field named '__proto__'");
    copy[key] = plainCopy(value[key], key, depth + 1);
  }
  return copy;
}

function isPlainObject(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

function isSameRow(row: unknown, original: Float64Array): boolean {
  return (
    row instanceof Float64Array && row.length === original.length && row.every((x, i) => Object.is(x, original[i]))
  );
}
