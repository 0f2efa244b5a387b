/** The file into which a run saves itself. */
import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../model/input-error.ts';
import { decode, encode } from '../../transports/codec.ts';
import { CheckpointError } from '../errors.ts';
import { SEARCH_OPTIONS } from '../options/all.ts';
import { pickOptions } from '../options/option.ts';
import { SCHEME_OPTIONS } from '../options/scheme.ts';
import { packageVersion } from '../package-files.ts';
import type { Plan } from '../run/plan.ts';
import type { CheckpointFile } from '../run/recovery-point.ts';
import { requireWritable } from '../writable.ts';
import { isReplaceable } from './envelope.ts';
import { readCheckpoint, writeCheckpoint } from './format.ts';
import { fingerprintOf } from './identity.ts';
import type { Layout } from './layout.ts';

/** Refuses a path that cannot be written, or that holds something else: most likely the problem, named by mistake. */
export async function checkpointFile(
  path: string,
  { problem, settings, orders }: Plan,
  layout: Layout,
): Promise<CheckpointFile> {
  requireWritable(path);
  const entry = statSync(path, { throwIfNoEntry: false });
  if (entry && !(entry.isFile() && (await isReplaceable(path)))) {
    throw new InputError(`${path} exists and is not a checkpoint, so it will not be replaced`);
  }
  requireWritable(`${path}.part`);

  // Defaults are stored too, since a later release may have others. Limits, ranks and paths belong to one run.
  const { checkpointEvery } = settings;
  const options = { ...pickOptions({ ...SEARCH_OPTIONS, ...SCHEME_OPTIONS }, settings), checkpointEvery };
  const about = {
    release: packageVersion(),
    source: problem.source,
    fingerprint: fingerprintOf(problem),
    options,
    tellsDiscards: orders.tellsDiscards,
    ...layout,
  };
  return {
    path,
    existedBefore: entry !== undefined && entry.size > 0,
    save: (snapshot) => writeCheckpoint(path, { ...about, snapshot }),
    async load() {
      const { snapshot, ...found } = await readCheckpoint(path);
      if (isDeepStrictEqual(found, decode(encode(about)))) return snapshot;
      throw new CheckpointError(`another run has written to ${path}`);
    },
  };
}
