// Shows that the tests have teeth: npx tsx scripts/mutations.ts
// Each mutation takes one safeguard out of a copy of the source, and a test that passes without it is a failure.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

interface Mutation {
  readonly safeguard: string;
  readonly file: string;
  /** The functions or methods that are made to return `result` at once. */
  readonly functions: readonly string[];
  readonly result: string;
  readonly test: string;
}

const RANDOM = 'test/random-formulas.test.ts';
const CONFORMANCE = 'test/conformance.test.ts';

// biome-ignore format: a table
const MUTATIONS: readonly Mutation[] = ([
  ['outward rounding in the kernel', 'src/kernel/lanes.ts', ['roundOut'], 'nearest', RANDOM],
  ['outward rounding in the scalar arithmetic', 'src/interval/rounding.ts', ['nextUp'], 'x', RANDOM],
  ["the kernel's elementary error bounds", 'src/kernel/elementary/approximation.ts', ['widen'], 'lanes', CONFORMANCE],
  ['the scalar elementary error bounds', 'src/interval/elementary/enclosure.ts', ['around'], '{ lo: value, hi: value }', CONFORMANCE],
  ['the face rule', 'src/numerics/boxes/domain.ts', ['touchesLower', 'touchesUpper'], 'false', RANDOM],
  ['the smoothness guard', 'src/optimize/loop/branch-and-bound.ts', ['conditionsHold'], 'isBounded(this.evaluator.box)', RANDOM],
  ["the kernel's test for kinks and jumps", 'src/kernel/enclosures.ts', ['smoothIf'], '[]', RANDOM],
] as const).map(([safeguard, file, functions, result, test]) => ({ safeguard, file, functions, result, test }));

function mutated(source: string, { file, functions, result }: Mutation): string {
  return functions.reduce((text, name) => {
    const opening = new RegExp(`^(?:export function |function |  )${name}\\([^;]*?\\): \\w+ \\{$`, 'm');
    if (!opening.test(text)) throw new Error(`${file} no longer defines ${name}`);
    return text.replace(opening, `$& return ${result};`);
  }, source);
}

/** The first failed assertion, or undefined if the test passes. Any other end of the run is an error. */
function failureOf(test: string, folder: string): string | undefined {
  const vitest = [join('node_modules', 'vitest', 'vitest.mjs'), 'run', test, '--bail=1', '--maxWorkers=1'];
  const env = { ...process.env, NO_COLOR: '1' };
  const { status, stdout, stderr } = spawnSync(process.execPath, vitest, { cwd: folder, encoding: 'utf8', env });
  if (status === 0) return undefined;
  const assertion = /AssertionError: (.*)/.exec(stderr)?.[1];
  // The solver's own consistency checks may catch a mutant. An error of the language means a botched mutation.
  if (assertion === undefined || /(Reference|Type)Error/.test(assertion))
    throw new Error(`${test} broke:\n${stdout}${stderr}`);
  return assertion;
}

const folder = mkdtempSync(join(tmpdir(), 'infimum-mutant-'));
try {
  for (const path of ['src', 'test', 'package.json', 'vitest.config.ts']) {
    cpSync(path, join(folder, path), { recursive: true });
  }
  symlinkSync(realpathSync('node_modules'), join(folder, 'node_modules'), 'junction');
  for (const test of [RANDOM, CONFORMANCE]) {
    if (failureOf(test, folder)) throw new Error(`${test} fails even without a mutation`);
  }
  for (const mutation of MUTATIONS) {
    const path = join(folder, mutation.file);
    const source = readFileSync(path, 'utf8');
    writeFileSync(path, mutated(source, mutation));
    const failure = failureOf(mutation.test, folder);
    writeFileSync(path, source);
    console.log(`${failure ? 'caught' : 'MISSED'}  without ${mutation.safeguard}\n        ${failure ?? mutation.test}`);
    if (!failure) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
