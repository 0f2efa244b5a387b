/**
 * An option is defined once, in a table keyed by its name in camel case. The definition serves the library's types and
 * checks, the command line, `--help`, AMPL's `key=value` and docs/reference/options.md.
 */
import { suggestion } from '../../formats/text/suggest.ts';
import { InputError } from '../../model/input-error.ts';
import type { Kind } from './kinds.ts';

export interface Option<Value = unknown> {
  readonly kind: Kind<Value>;
  /** A phrase in lower case, without a full stop. The default and the names to choose from are added to it. */
  readonly help: string;
  readonly default?: Value;
  /** What happens when an option without a fixed default is left out. */
  readonly otherwise?: string;
}

export type OptionTable = Readonly<Record<string, Option>>;

/** A section of the help. */
export interface OptionGroup {
  readonly title: string;
  readonly options: OptionTable;
}

type ValueOf<Definition> = Definition extends { readonly kind: Kind<infer Value> } ? Value : never;

/** The options of a table, as a caller gives them. */
export type Given<Table> = { readonly [Name in keyof Table]?: ValueOf<Table[Name]> };

/** The options of a table, with the defaults filled in. */
export type Resolved<Table> = {
  readonly [Name in keyof Table]: ValueOf<Table[Name]> | (Table[Name] extends { default: unknown } ? never : undefined);
};

/** An option is unknown, or its value is not allowed. */
export class OptionError extends InputError {
  override readonly name: string = 'OptionError';
  /** The option's name in camel case. */
  readonly option: string;
  /** The message without the name, for those who spell it otherwise. */
  readonly complaint: string;

  constructor(option: string, complaint: string) {
    super(`the option ${option} ${complaint}`);
    this.option = option;
    this.complaint = complaint;
  }
}

/** `relTol` is `--rel-tol`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Returns the options that have a value, after checking each. */
export function checkOptions<Table extends OptionTable>(table: Table, given: object): Given<Table> {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    const { kind } = definitionOf(table, name);
    if (!kind.accepts(value)) throw new OptionError(name, `must be ${kind.expected}, not ${show(value)}`);
  }
  // Lists are copied, or a caller who changed one could make the ranks disagree.
  return Object.fromEntries(
    entries.map(([name, value]) => [name, Array.isArray(value) ? [...value] : value]),
  ) as Given<Table>;
}

/** Reads and checks options that come as text. A name may be spelt `relTol`, `rel-tol` or `rel_tol`. */
export function readOptions<Table extends OptionTable>(table: Table, words: Iterable<[string, string]>): Given<Table> {
  const given: Record<string, unknown> = {};
  for (const [spelling, word] of words) {
    const name = spelling.replace(/[-_]([a-z])/g, (_, letter: string) => letter.toUpperCase());
    given[name] = definitionOf(table, name).kind.fromText(word, given[name]);
  }
  return checkOptions(table, given);
}

/** The table's own options among `given`, with defaults for those left out. */
export function withDefaults<Table extends OptionTable>(table: Table, given: Given<Table>): Resolved<Table> {
  const resolved: Record<string, unknown> = {};
  for (const name of Object.keys(table)) {
    const value = given[name] ?? table[name].default;
    if (value !== undefined) resolved[name] = value;
  }
  return resolved as Resolved<Table>;
}

/** The table's own options among `given`. */
export function pickOptions<Table extends OptionTable>(table: Table, given: Given<Table>): Given<Table> {
  return Object.fromEntries(Object.entries(given).filter(([name]) => Object.hasOwn(table, name))) as Given<Table>;
}

function definitionOf(table: OptionTable, name: string): Option {
  if (Object.hasOwn(table, name)) return table[name];
  throw new OptionError(name, `is unknown${suggestion(name, Object.keys(table))}`);
}

function show(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (typeof value === 'string') return `'${value}'`;
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
