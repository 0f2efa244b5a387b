// Shows that the tests have teeth: npx tsx scripts/mutations.ts [WORD ...]
// Each mutation takes one safeguard out of a copy of the source, and a test that passes without it is a failure.
// With words, only those rows run that hold one of them in their safeguard, file or test.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { allMutations, type Mutation, mutated } from './mutations/table.ts';

const NOT_COPIED: readonly string[] = ['.git', 'node_modules', 'docs'];
/** A mutant may loop for ever. That is no verdict of a test, so it counts as an error. */
const TIME_LIMIT_MS = 120_000;

/** The core's own files, and all that they import: a change in one of these needs a new build. */
function filesOfCore(): Set<string> {
  const names = readdirSync('src', { recursive: true, encoding: 'utf8' });
  const files = new Set(names.filter((name) => name.endsWith('.core.ts')).map((name) => join('src', name)));
  for (const file of files) {
    for (const [, target] of readFileSync(file, 'utf8').matchAll(/(?:from|import) '(\.[^']*)'/g))
      files.add(join(dirname(file), target.endsWith('.ts') ? target : `${target}.ts`));
  }
  return files;
}

/** A copy of the project, in which one file at a time is changed. */
class Copy {
  private readonly folder: string = mkdtempSync(join(tmpdir(), 'infimum-mutant-'));
  private readonly coreFiles: Set<string> = filesOfCore();
  private readonly passing: Set<string> = new Set();
  private isCoreStale = true;

  constructor() {
    for (const name of readdirSync('.')) {
      if (!NOT_COPIED.includes(name)) cpSync(name, join(this.folder, name), { recursive: true });
    }
    symlinkSync(realpathSync('node_modules'), join(this.folder, 'node_modules'), 'junction');
  }

  requireToPass(test: string): void {
    const failure = this.passing.has(test) ? undefined : this.failureOf(test);
    if (failure) throw new Error(`${test} fails even without a mutation: ${failure}`);
    this.passing.add(test);
  }

  failureWith(mutation: Mutation): string | undefined {
    const source = readFileSync(join(this.folder, mutation.file), 'utf8');
    this.write(mutation.file, mutated(source, mutation));
    try {
      return this.failureOf(mutation.test);
    } finally {
      this.write(mutation.file, source);
    }
  }

  remove(): void {
    rmSync(this.folder, { recursive: true });
  }

  private write(file: string, text: string): void {
    writeFileSync(join(this.folder, file), text);
    this.isCoreStale ||= this.coreFiles.has(join(file));
  }

  /** The first failed assertion, or undefined if the test passes. Any other end of the run is an error. */
  private failureOf(test: string): string | undefined {
    const options = { cwd: this.folder, encoding: 'utf8', timeout: TIME_LIMIT_MS } as const;
    if (this.isCoreStale && this.coreFiles.size > 0)
      execFileSync(process.execPath, ['scripts/build.js', '--checked-core'], options);
    this.isCoreStale = false;
    const vitest = [join('node_modules', 'vitest', 'vitest.mjs'), 'run', test, '--bail=1', '--pool=threads'];
    const env = { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined };
    const { status, stdout, stderr } = spawnSync(process.execPath, vitest, { ...options, env });
    if (status === 0) return undefined;
    const assertion = /AssertionError: (.*)/.exec(stderr)?.[1];
    // The solver's own consistency checks may catch a mutant. An error of the language means a botched mutation.
    if (assertion === undefined || /(Reference|Type)Error/.test(assertion))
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
