// Shows that the tests have teeth: npx tsx scripts/mutations.ts [WORD ...]
// Each mutation takes one safeguard out of a copy of the source, and a test that passes without it is a failure.
// With words, only those rows run that hold one of them in their safeguard, file or test.
// Where two safeguards cover each other, the second row begins with "and", and both are taken out together.
import { execFileSync, spawnSync } from 'node:child_process';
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
import { canWeave, filesOfCore, type Mutant, weave, withChosen } from './build/weave-mutants.ts';
import { allMutations, type Mutation, mutated } from './mutations/table.ts';

const NOT_COPIED: readonly string[] = ['.git', 'node_modules', 'docs'];
const CORE = 'dist/checked-core.wasm';
const MANIFEST = 'dist/checked-core.json';
/** It builds the core before each run of the tests. In the copy it must leave the mutant's alone. */
const TEST_SETUP = 'test/support/build-checked-core.ts';
/** A mutant may loop for ever. That is no verdict of a test, so it counts as an error. */
const TIME_LIMIT_MS = 120_000;

/** A copy of the project, in which one mutant at a time is active. */
class Copy {
  private readonly folder: string = mkdtempSync(join(tmpdir(), 'infimum-mutant-'));
  private readonly passing: Set<string> = new Set();
  private readonly coreFiles: Set<string> = filesOfCore();
  /** Those that are in the one build of the core. Any other that changes the core needs its own. */
  private woven: readonly Mutant[] = [];

  constructor() {
    for (const name of readdirSync('.')) {
      if (!NOT_COPIED.includes(name)) cpSync(name, join(this.folder, name), { recursive: true });
    }
    mkdirSync(join(this.folder, 'node_modules'));
    for (const name of readdirSync('node_modules').filter((each) => !each.startsWith('.'))) {
      symlinkSync(realpathSync(join('node_modules', name)), join(this.folder, 'node_modules', name), 'junction');
    }
    writeFileSync(this.path(TEST_SETUP), 'export function setup() {}');
  }

  buildFor(mutants: readonly Mutant[]): void {
    const inCore = (mutant: Mutant): Mutant => mutant.filter(({ file }) => this.coreFiles.has(join(file)));
    this.woven = mutants.filter(
      (mutant) => inCore(mutant).length > 0 && inCore(mutant).every((edit) => canWeave(this.read(edit.file), edit)),
    );
    this.withFiles(
      weave(this.woven.map(inCore), (file) => this.read(file)),
      () => this.buildCore(),
    );
  }

  requireToPass(test: string): void {
    const failure = this.passing.has(test) ? undefined : this.failureOf(test);
    if (failure) throw new Error(`${test} fails even without a mutation: ${failure}`);
    this.passing.add(test);
  }

  failureWith(mutant: Mutant): string | undefined {
    const sources = new Map<string, string>();
    for (const edit of mutant) sources.set(edit.file, mutated(sources.get(edit.file) ?? this.read(edit.file), edit));
    const place = this.woven.indexOf(mutant);
    const [core, manifest] = [CORE, MANIFEST].map((file) => readFileSync(this.path(file)));
    const built: [string, Buffer][] = [
      [CORE, place < 0 ? core : withChosen(core, place)],
      [MANIFEST, manifest],
    ];
    return this.withFiles(new Map<string, string | Buffer>([...sources, ...built]), () => {
      if (place < 0 && mutant.some(({ file }) => this.coreFiles.has(join(file)))) this.buildCore();
      return this.failureOf(mutant[0].test, mutant[0].cases);
    });
  }

  remove(): void {
    rmSync(this.folder, { recursive: true });
  }

  private path(file: string): string {
    return join(this.folder, file);
  }

  private read(file: string): string {
    return readFileSync(this.path(file), 'utf8');
  }

  /** Afterwards the files are as they were. */
  private withFiles<Result>(files: ReadonlyMap<string, string | Buffer>, action: () => Result): Result {
    const paths = Array.from(files.keys(), (file) => this.path(file));
    const before = paths.map((path) => (existsSync(path) ? readFileSync(path) : undefined));
    for (const [file, content] of files) writeFileSync(this.path(file), content);
    try {
      return action();
    } finally {
      for (const [k, content] of before.entries()) {
        if (content) writeFileSync(paths[k], content);
        else rmSync(paths[k]);
      }
    }
  }

  private buildCore(): void {
    execFileSync(process.execPath, ['scripts/build.js', '--checked-core'], { cwd: this.folder });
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
      '--experimental.fsModuleCache',
    ];
    const env = { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined };
    const { status, stdout, stderr } = spawnSync(process.execPath, vitest, { ...options, env });
    if (status === 0) return undefined;
    const assertion = /(?:AssertionError: |Error: (?=Property failed|a point is known))(.*)/.exec(stderr)?.[1];
    // The solver's own consistency checks may catch a mutant. An error of the language means a botched mutation.
    if (assertion === undefined || /(Reference|Type)Error/.test(stderr))
      throw new Error(`${test} broke:\n${stdout}${stderr}`.slice(0, 2000));
    return assertion;
  }
}

function judge(copy: Copy, mutant: Mutant): [outcome: string, detail: string] {
  try {
    const failure = copy.failureWith(mutant);
    return failure ? ['caught', failure] : ['MISSED', `${mutant[0].test} passes`];
  } catch (error) {
    return ['BROKEN', (error as Error).message];
  }
}

function mutantsOf(rows: readonly Mutation[]): Mutant[] {
  const mutants: Mutation[][] = [];
  for (const row of rows) {
    if (row.safeguard.startsWith('and ')) mutants[mutants.length - 1].push(row);
    else mutants.push([row]);
  }
  return mutants;
}

const words = process.argv.slice(2);
const isChosen = ({ safeguard, file, test }: Mutation): boolean =>
  words.length === 0 || words.some((word) => `${safeguard} ${file} ${test}`.includes(word));
const chosen = mutantsOf(await allMutations()).filter((mutant) => mutant.some(isChosen));
const copy = new Copy();
let caught = 0;
try {
  copy.buildFor(chosen);
  for (const [{ test }] of chosen) copy.requireToPass(test);
  for (const mutant of chosen) {
    const [outcome, detail] = judge(copy, mutant);
    const safeguards = mutant.map(({ safeguard }) => safeguard).join(' ');
    console.log(`${outcome}  without ${safeguards} (${mutant[0].file})\n        ${detail}`);
    if (outcome === 'caught') caught++;
  }
} finally {
  copy.remove();
}
console.log(`${caught} of ${chosen.length} mutations were caught`);
process.exitCode = caught > 0 && caught === chosen.length ? 0 : 1;
