/** Many seeds of the hostile simulation, up to the first that fails. */
import { isDeepStrictEqual } from 'node:util';
import { loadScheme } from '../../solver/schemes/load.ts';
import type { SchemeSpec } from '../../solver/schemes/spec.ts';
import { type Examination, examine } from '../../transports/sim/hostile/examination.ts';

/** A scheme that polls makes a few runs too long. One that makes this many, and most, floods the ranks. */
const MAX_TOO_LONG = 5;
/** These first seeds run twice, to see whether a seed decides the run. */
const REPEATED_SEEDS = 5;

export interface Check {
  readonly status: 'passed' | 'failed' | 'interrupted';
  readonly passedSeeds: number;
  /** Seeds whose runs were given up for their length. */
  readonly skippedSeeds: number[];
  readonly mostRanks: number;
  readonly failure?: { readonly seed: number; readonly ranks: number; readonly message: string };
  readonly notes: string[];
}

/** Also returns the last seed's examination. */
export async function checkScheme(
  spec: SchemeSpec,
  firstSeed: number,
  seedCount: number,
  signal: AbortSignal,
): Promise<{ check: Check; last?: Examination }> {
  const factory = await loadScheme({ name: spec });
  const tally = { passedSeeds: 0, skippedSeeds: [] as number[], mostRanks: 0 };
  let [isRepeatable, movesBoxes] = [true, false];
  let last: Examination | undefined;
  let failure: Check['failure'];
  for (let seed = firstSeed; seed < firstSeed + seedCount && !failure && !signal.aborted; seed++) {
    last = examine(spec, factory, seed);
    const { verdict, fault = '', rankCount: ranks } = last;
    tally.mostRanks = Math.max(tally.mostRanks, ranks);
    if (verdict === 'failed') failure = { seed, ranks, message: fault };
    else if (verdict === 'too-long') {
      const skipped = tally.skippedSeeds.push(seed);
      if (skipped >= Math.min(MAX_TOO_LONG, seedCount) && skipped > tally.passedSeeds) {
        failure = { seed, ranks, message: `the scheme ${spec} floods the ranks with messages: ${fault}` };
      }
    } else {
      movesBoxes ||= last.trace().some(({ tag }) => tag === 'tag_box');
      if (tally.passedSeeds++ < REPEATED_SEEDS) {
        isRepeatable &&= isDeepStrictEqual(last.trace(), examine(spec, factory, seed).trace());
      }
    }
    // A signal is heard only between turns.
    await new Promise((resolve) => setImmediate(resolve));
  }

  const notes: string[] = [];
  if (!isRepeatable) {
    notes.push(
      'The same seed gave two different runs. Draw with host.randomOtherRank, read no clock, and keep all state inside the exported function.',
    );
  }
  if (!failure && !movesBoxes && tally.passedSeeds > REPEATED_SEEDS)
    notes.push('No box ever left the root, so nothing ran in parallel.');
  const status = failure ? 'failed' : signal.aborted ? 'interrupted' : 'passed';
  return { check: { status, ...tally, ...(failure && { failure }), notes }, last };
}
