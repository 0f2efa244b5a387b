/** The file into which a run saves itself. */
import { isDeepStrictEqual } from 'node:util';
import { decode, encode } from '../../transports/codec.ts';
import { CheckpointError } from '../errors.ts';
import { SEARCH_OPTIONS } from '../options/all.ts';
import { pickOptions } from '../options/option.ts';
import { SCHEME_OPTIONS } from '../options/scheme.ts';
import { packageVersion } from '../package-files.ts';
import type { Plan } from '../run/plan.ts';
import type { CheckpointFile } from '../run/recovery-point.ts';
import { readCheckpoint, writeCheckpoint } from './format.ts';
import { fingerprintOf } from './identity.ts';
import type { Layout } from './layout.ts';
import type { CheckpointLock } from './lock.ts';

/** `isCurrent` says that the run goes on from this very file. */
export function checkpointFile(
  lock: CheckpointLock,
  { problem, settings, orders }: Plan,
  layout: Layout,
  isCurrent: boolean,
): CheckpointFile {
  const { path } = lock;
  // Defaults are stored too, since a later release may have others. Limits, ranks and paths belong to one run.
  const { checkpointEvery } = settings;
  const options = {
    ...pickOptions({ ...SEARCH_OPTIONS, ...SCHEME_OPTIONS }, settings),
    scheme: orders.scheme.name,
    checkpointEvery,
  };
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
    isCurrent,
    async save(snapshot) {
      if (!lock.isHeld()) throw new Error('another run has taken it over');
      await writeCheckpoint(path, { ...about, snapshot });
    },
    async load() {
      const { snapshot, ...found } = await readCheckpoint(path);
      if (isDeepStrictEqual(found, decode(encode(about)))) return snapshot;
      throw new CheckpointError(`another run has written to ${path}`);
    },
  };
}
