// The interchangeable parts of a search, by the names that options give them.
import type { Core } from '../kernel/core/core.ts';
import { type CatalogueEntry, coreManifest } from '../kernel/core/files.ts';
import { InputError } from '../model/input-error.ts';

export function named<Entry>(catalogue: Readonly<Record<string, Entry>>, name: string, kind: string): Entry {
  if (Object.hasOwn(catalogue, name)) return catalogue[name];
  throw new InputError(`there is no ${kind} '${name}'; choose from ${Object.keys(catalogue).join(', ')}`);
}

/** A list of parts that the core exports. */
export class Catalogue<Part> {
  /** What each part says of itself. */
  readonly entries: Readonly<Record<string, CatalogueEntry>>;

  /** `list` is its name in the core, and `kind` what messages call a part of it. */
  constructor(
    private readonly list: string,
    private readonly kind: string,
  ) {
    this.entries = Object.fromEntries(coreManifest().catalogues[list].map((entry) => [entry.name, entry]));
  }

  entry(name: string): CatalogueEntry {
    return named(this.entries, name, this.kind);
  }

  partIn(core: Core, name: string): Part {
    const place = coreManifest().catalogues[this.list].indexOf(this.entry(name));
    return core.call<(place: number) => Part>(this.list, place);
  }
}
