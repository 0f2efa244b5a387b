// The compiled core on disk, as scripts/build/core.js writes it.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { IS_CHECKED } from '../../model/invariant.ts';

/** A type as the core's source spells it, with aliases resolved and `| null` dropped. */
export type TypeName = string;
export type Signature = readonly [entry: number, parameters: readonly TypeName[], result: TypeName];

export interface ClassShape {
  readonly base?: string;
  readonly fields: Readonly<Record<string, readonly [offset: number, type: TypeName]>>;
  readonly getters: Readonly<Record<string, Signature>>;
  readonly methods: Readonly<Record<string, Signature>>;
}

/** What the core exports, and how to call it. A class's constructor is the function of its name. */
export interface Manifest {
  readonly initialPages: number;
  /** The place in the module's table of the function whose `entry` is 0. */
  readonly firstEntry: number;
  readonly classes: Readonly<Record<string, ClassShape>>;
  readonly functions: Readonly<Record<string, Signature>>;
  /** The entries of each exported list of named parts, with their flags. Options need them before any search exists. */
  readonly catalogues: Readonly<Record<string, readonly CatalogueEntry[]>>;
}

export type CatalogueEntry = { readonly name: string } & Readonly<Record<string, string | boolean>>;

let manifest: Manifest | undefined;
let module: WebAssembly.Module | undefined;

export function coreManifest(): Manifest {
  manifest ??= JSON.parse(readFileSync(coreFile('json'), 'utf8')) as Manifest;
  return manifest;
}

/** Threads that compile the same bytes share the machine code, and each other's warm-up. */
export function coreModule(): WebAssembly.Module {
  module ??= new WebAssembly.Module(readFileSync(coreFile('wasm')));
  return module;
}

/** This code may run from a source file or from the bundle. */
function coreFile(extension: string): string {
  const name = `${IS_CHECKED ? 'checked-core' : 'core'}.${extension}`;
  const start = dirname(fileURLToPath(import.meta.url));
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    const path = join(folder, 'dist', name);
    if (existsSync(path)) return path;
  }
  throw new Error(`cannot find dist/${name} above ${start}: infimum must be built, and not bundled`);
}
