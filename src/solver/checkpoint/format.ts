/** What a checkpoint holds. Every later release must read every version: see docs/guides/checkpoints.md. */

import type { Snapshot } from '../../parallel/reports.ts';
import type { Counters } from '../../search/search.ts';
import { decode, encode } from '../../transports/codec.ts';
import { CheckpointError } from '../errors.ts';
import type { GivenOptions } from '../options/all.ts';
import type { ProblemSource } from '../source.ts';
import { type Contents, readEnvelope, writeEnvelope } from './envelope.ts';
import type { Layout } from './layout.ts';

export const FORMAT_VERSION = 1;

export interface Checkpoint extends Layout {
  /** The release that wrote it. */
  readonly release: string;
  /** Absent if the objective was a function in the caller's thread. */
  readonly source?: ProblemSource;
  /** Of the problem, as `fingerprintOf` has it; only for what `source` does not pin down. */
  readonly fingerprint?: string;
  readonly options: GivenOptions;
  /** Whether the run was set up for a report, on which the layout may depend. Absent means no. */
  readonly tellsDiscards?: boolean;
  readonly snapshot: Snapshot;
}

/** In MessagePack. The arrays follow it in the order in which their lengths stand here. */
interface Head extends Omit<Checkpoint, 'snapshot'> {
  readonly counters: Counters;
  readonly items: number[];
  readonly findings: { incumbent: number; settled: number; droppedLowerBound: number }[];
  /** By finding, or 0. These arrays come last, so a release that knows none of them can read the file. */
  readonly joint?: number[];
}

export function writeCheckpoint(path: string, { snapshot, ...about }: Checkpoint): Promise<void> {
  const { items, findings, counters } = snapshot;
  const head: Head = {
    ...about,
    counters,
    items: items.map((rows) => rows.length),
    findings: findings.map(({ incumbent, settled, droppedLowerBound }) => ({
      incumbent: incumbent.length,
      settled: settled.length,
      droppedLowerBound,
    })),
    joint: findings.map(({ joint }) => joint?.length ?? 0),
  };
  const arrays = [
    ...items,
    ...findings.flatMap(({ incumbent, settled }) => [incumbent, settled]),
    ...findings.flatMap(({ joint }) => joint ?? []),
  ];
  // The encoder uses its buffer again, and the writing takes a while.
  return writeEnvelope(path, FORMAT_VERSION, Buffer.from(encode(head)), arrays);
}

export function readCheckpoint(path: string, onBlock?: () => void): Promise<Checkpoint> {
  const read = async ({ version, head, take }: Contents): Promise<Checkpoint> => {
    if (version > FORMAT_VERSION) {
      throw new CheckpointError(
        `${path} is in format ${version}, which is newer than this release can read (${FORMAT_VERSION}); update infimum`,
      );
    }
    const { counters, items, findings, joint = [], ...about } = decode(head) as Head;
    const snapshot: Snapshot = { counters, items: [], findings: [] };
    for (const length of items) snapshot.items.push(await take(length));
    for (const { incumbent, settled, droppedLowerBound } of findings) {
      snapshot.findings.push({ incumbent: await take(incumbent), settled: await take(settled), droppedLowerBound });
    }
    for (const [k, length] of joint.entries()) {
      if (length > 0) snapshot.findings[k] = { ...snapshot.findings[k], joint: await take(length) };
    }
    return { ...about, snapshot };
  };
  return readEnvelope(path, read, onBlock);
}
