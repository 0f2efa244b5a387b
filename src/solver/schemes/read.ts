/** Reads the spec of a variant or a module: checks its parameters, and imports the module. */
import { statSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { whyUnreadable } from '../../formats/files.ts';
import { suggestion } from '../../formats/text/suggest.ts';
import { InputError } from '../../model/input-error.ts';
import { describeThrown } from '../../parallel/guard/faults.ts';
import { guarded } from '../../parallel/guard/guard.ts';
import type { SchemeFactory, SchemeMaker } from '../../parallel/scheme.ts';
import { DEFAULT_PARAMETERS, PARAMETERS_READ } from '../../parallel/scheme-settings.ts';
import { isBuiltIn, type SchemeOrders, splitSpec } from '../../parallel/scheme-spec.ts';
import { builtInScheme } from '../../parallel/schemes/index.ts';
import { type Kind, real, SWITCH, text } from '../options/kinds.ts';
import { flagOf, OptionError } from '../options/option.ts';
import { PARAMETER_OPTIONS, SCHEME_OPTIONS } from '../options/scheme.ts';

type Value = number | string | boolean;
type Parameters = Record<string, Value>;
type Kinds = ReadonlyMap<string, Kind<unknown>>;

interface SchemeModule {
  readonly factory: SchemeFactory;
  /** The defaults. A module that declares none takes any parameter. */
  readonly parameters?: Parameters;
  readonly colour?: string;
}

export interface ReadScheme {
  readonly scheme: SchemeMaker;
  readonly colour?: string;
}

const SETTING = /^([A-Za-z][\w-]*)=(.+)$/s;
const COLOUR = /^#[0-9a-f]{6}$/i;
const NUMBER: Kind<number> = real('N');
const KIND_BY_TYPE: Readonly<Record<string, Kind<unknown>>> = { number: NUMBER, boolean: SWITCH, string: text('TEXT') };
const UNDECLARED: Kind<Value> = {
  expected: 'a value',
  fromText: (word) => (word === 'true' || word === 'false' ? word === 'true' : NUMBER.fromText(word)),
  accepts: (value): value is Value => value !== undefined,
};

export async function readScheme({ name: spec, ...flags }: SchemeOrders, option = 'scheme'): Promise<ReadScheme> {
  const split = splitSpec(spec);
  if (!split) throw new OptionError(option, `must be ${SCHEME_OPTIONS.scheme.kind.expected}, not '${spec}'`);
  const { name, settings } = split;
  const refuse = (complaint: string): OptionError => new OptionError(option, `cannot be '${spec}': ${complaint}`);
  if (isBuiltIn(name)) {
    const kinds = new Map(PARAMETERS_READ[name].map((key) => [key, PARAMETER_OPTIONS[key].kind]));
    return { scheme: builtInScheme({ ...flags, ...readSettings(settings, kinds, refuse), name }) };
  }
  const { factory, parameters: declared, colour } = await importScheme(name);
  const kinds = declared && new Map(Object.entries(declared).map(([key, value]) => [key, KIND_BY_TYPE[typeof value]]));
  const given = readSettings(settings, kinds, refuse);
  const parameters = Object.freeze({ ...DEFAULT_PARAMETERS, ...declared, ...flags, ...given });
  return { scheme: (host) => guarded(name, (safeHost) => factory(safeHost, parameters), host), colour };
}

/** A key may be spelt `maxSend`, `max-send` or `max_send`. */
function readSettings(settings: string[], kinds: Kinds | undefined, refuse: (complaint: string) => Error): Parameters {
  const values = new Map<string, Value>();
  for (const setting of settings) {
    const [, spelling, word] = SETTING.exec(setting) ?? [];
    if (spelling === undefined) throw refuse(`write each parameter as :key=value, not as ':${setting}'`);
    const camelCase = spelling.replace(/[-_]([a-z])/g, (_, letter: string) => letter.toUpperCase());
    const key = kinds?.has(spelling) ? spelling : camelCase;
    const kind = kinds ? kinds.get(key) : UNDECLARED;
    if (!kind) throw refuse(`it has no parameter ${spelling}${adviceOn(spelling, [...(kinds?.keys() ?? [])])}`);
    if (values.has(key)) throw refuse(`${spelling} is given twice`);
    const value = kind.fromText(word);
    if (!kind.accepts(value)) throw refuse(`${spelling} must be ${kind.expected}, not '${word}'`);
    values.set(key, value as Value);
  }
  return Object.fromEntries(values);
}

function adviceOn(spelling: string, keys: string[]): string {
  const known = keys.map((key) => flagOf(key).slice('--'.length));
  return suggestion(spelling, known) || (known.length > 0 ? `; it has ${known.join(', ')}` : ', nor any other');
}

/** Imports a module, and so runs it. */
async function importScheme(path: string): Promise<SchemeModule> {
  const fault = (complaint: string): InputError => new InputError(`the scheme ${path} ${complaint}`);
  let url: string;
  try {
    url = path.startsWith('file:') ? path : pathToFileURL(path).href;
    if (statSync(fileURLToPath(url)).isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
  } catch (error) {
    throw fault(`cannot be read: ${whyUnreadable(error as NodeJS.ErrnoException)}`);
  }
  const exported = await import(url).catch((error: unknown) => {
    const advice = error instanceof SyntaxError ? `; node --check ${path} shows the place` : '';
    throw fault(`cannot be loaded: ${describeThrown(error)}${advice}`);
  });
  const { default: factory, parameters, colour = exported.color } = exported;
  if (typeof factory !== 'function') {
    throw fault(
      'must export a function, as in: export default (host, parameters) => ({ receive(message) {}, act() {} })',
    );
  }
  if (parameters !== undefined && !areDefaults(parameters)) {
    throw fault("must export 'parameters' as numbers, strings and booleans by name, as in { batch: 4 }");
  }
  if (colour !== undefined && !(typeof colour === 'string' && COLOUR.test(colour))) {
    throw fault("must export 'colour' as six hexadecimal digits, as in '#00a3a3'");
  }
  return { factory, parameters, colour };
}

function areDefaults(parameters: unknown): parameters is Parameters {
  if (typeof parameters !== 'object' || parameters === null || Array.isArray(parameters)) return false;
  return Object.values(parameters).every((value) => Object.hasOwn(KIND_BY_TYPE, typeof value));
}
