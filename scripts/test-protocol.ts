// The protocol's tests at length: npx tsx scripts/test-protocol.ts [SEEDS] [FIRST SEED] [SCHEME...]
import { SCHEME_NAMES } from '../src/parallel/scheme-settings.ts';
import { hostileRunOf, troubledRunOfAny } from '../test/parallel/support/hostile.ts';
import { realRun } from '../test/parallel/support/real-search.ts';

const [seedCount = 10_000, firstSeed = 0] = process.argv.slice(2, 4).map(Number);
const chosen = process.argv.slice(4);

/** The interval search costs far more than the tests' own. */
const REAL_SHARE = 1 / 500;
/** Each of these seeds is several runs. */
const TROUBLED_SHARE = 3 / 10;

async function overSeeds(title: string, count: number, run: (seed: number) => unknown): Promise<void> {
  const startMs = performance.now();
  let failures = 0;
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    try {
      await run(seed);
    } catch (error) {
      if (++failures <= 3) console.log(`${title}, seed ${seed}: ${error}`);
      process.exitCode = 1;
    }
  }
  console.log(`${title}: ${count} seeds, ${failures} failed, ${((performance.now() - startMs) / 1000).toFixed(1)} s`);
}

for (const name of SCHEME_NAMES.filter((scheme) => chosen.length === 0 || chosen.includes(scheme))) {
  await overSeeds(name, seedCount, (seed) => hostileRunOf(name, seed));
  await overSeeds(`${name}, interval search`, Math.ceil(REAL_SHARE * seedCount), (seed) => realRun(name, seed));
}

const total = { crashes: 0, stops: 0, snapshots: 0 };
await overSeeds('crashes and snapshots', Math.ceil(TROUBLED_SHARE * seedCount), (seed) => {
  const { crashes, stops, snapshots } = troubledRunOfAny(seed);
  total.crashes += crashes;
  total.stops += stops;
  total.snapshots += snapshots;
});
console.log(total);
