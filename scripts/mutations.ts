// Shows that the tests have teeth: npx tsx scripts/mutations.ts [WORD ...]
// Each mutation takes one safeguard out of a copy of the source, and a test that passes without it is a failure.
// With words, only those rows run that hold one of them in their safeguard, file or test.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { allMutations, type Mutation, mutated } from './mutations/table.ts';

const NOT_COPIED: readonly string[] = ['.git', 'node_modules', 'docs'];
/** Vitest builds the checked core first, unless this holds one of the same source. A mutant must not share ours. */
const CACHE = 'node_modules/.cache/infimum';
/** A mutant may loop for ever. That is no verdict of a test, so it counts as an error. */
const TIME_LIMIT_MS = 120_000;

/** A copy of the project, in which one file at a time is changed. */
class Copy {
  private readonly folder: string = mkdtempSync(join(tmpdir(), 'infimum-mutant-'));
  private readonly passing: Set<string> = new Set();

  constructor() {
    for (const name of readdirSync('.')) {
      if (!NOT_COPIED.includes(name)) cpSync(name, join(this.folder, name), { recursive: true });
    }
    mkdirSync(join(this.folder, 'node_modules'));
    for (const name of readdirSync('node_modules').filter((each) => !each.startsWith('.'))) {
      symlinkSync(realpathSync(join('node_modules', name)), join(this.folder, 'node_modules', name), 'junction');
    }
    if (existsSync(CACHE)) cpSync(CACHE, join(this.folder, CACHE), { recursive: true });
  }

  requireToPass(test: string): void {
    const failure = this.passing.has(test) ? undefined : this.failureOf(test);
    if (failure) throw new Error(`${test} fails even without a mutation: ${failure}`);
    this.passing.add(test);
  }

  failureWith(mutation: Mutation): string | undefined {
    const source = readFileSync(join(this.folder, mutation.file), 'utf8');
    const [cache, kept] = [CACHE, `${CACHE}-unmutated`].map((path) => join(this.folder, path));
    cpSync(cache, kept, { recursive: true });
    writeFileSync(join(this.folder, mutation.file), mutated(source, mutation));
    try {
      return this.failureOf(mutation.test, mutation.cases);
    } finally {
      writeFileSync(join(this.folder, mutation.file), source);
      cpSync(kept, cache, { recursive: true });
    }
  }

  remove(): void {
    rmSync(this.folder, { recursive: true });
  }

  /** The first failed assertion, or undefined if the test passes. Any other end of the run is an error. */
  private failureOf(test: string, cases: string = ''): string | undefined {
    const options = { cwd: this.folder, encoding: 'utf8', timeout: TIME_LIMIT_MS } as const;
    const vitest = [
      join('node_modules', 'vitest', 'vitest.mjs'),
      'run',
      test,
      `-t=${cases || '.'}`,
      '--bail=1',
      '--pool=threads',
    ];
    const env = { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined };
    const { status, stdout, stderr } = spawnSync(process.execPath, vitest, { ...options, env });
    if (status === 0) return undefined;
    const assertion = /(?:AssertionError: |Error: (?=Property failed))(.*)/.exec(stderr)?.[1];
    // The solver's own consistency checks may catch a mutant. An error of the language means a botched mutation.
    if (assertion === undefined || /(Reference|Type)Error/.test(stderr))
      throw new Error(`${test} broke:\n${stdout}${stderr}`.slice(0, 2000));
    return assertion;
  }
}

function judge(copy: Copy, mutation: Mutation): [outcome: string, detail: string] {
  try {
    const failure = copy.failureWith(mutation);
    return failure ? ['caught', failure] : ['MISSED', `${mutation.test} passes`];
  } catch (error) {
    return ['BROKEN', (error as Error).message];
  }
}

const words = process.argv.slice(2);
const chosen = (await allMutations()).filter(
  ({ safeguard, file, test }) =>
    words.length === 0 || words.some((word) => `${safeguard} ${file} ${test}`.includes(word)),
);
const copy = new Copy();
let caught = 0;
try {
  for (const { test } of chosen) copy.requireToPass(test);
  for (const mutation of chosen) {
    const [outcome, detail] = judge(copy, mutation);
    console.log(`${outcome}  without ${mutation.safeguard} (${mutation.file})\n        ${detail}`);
    if (outcome === 'caught') caught++;
  }
} finally {
  copy.remove();
}
console.log(`${caught} of ${chosen.length} mutations were caught`);
process.exitCode = caught > 0 && caught === chosen.length ? 0 : 1;
