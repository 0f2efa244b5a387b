// Writes the library's type declarations to dist/types/.
import { execFileSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);

export async function buildTypes() {
  const compiler = join(dirname(require.resolve('typescript/package.json')), 'bin', 'tsc');
  execFileSync(process.execPath, [compiler, '--project', 'scripts/build/tsconfig.json'], { stdio: 'inherit' });
  await documentOptions();
  declareCoreTypes();
}

/** A user's compiler knows nothing of AssemblyScript. Each file gets its types for itself, so none becomes global. */
function declareCoreTypes() {
  const aliases = [
    ...['i32', 'u32', 'i64', 'f64', 'usize'].map((name) => `type ${name} = number;`),
    'type v128 = unknown;',
    'type StaticArray<T> = ArrayLike<T>;',
  ];
  for (const file of readdirSync('dist/types', { recursive: true }).filter((name) => name.endsWith('.core.d.ts'))) {
    appendFileSync(join('dist/types', file), `${aliases.join('\n')}\n`);
  }
}

/** An option's help becomes its doc comment, so that editors show it though it is written only once. */
async function documentOptions() {
  const { outputFiles } = await build({
    stdin: {
      contents: `export { SOLVE_OPTIONS } from './all.ts'; export { describeOption } from './describe.ts';`,
      resolveDir: 'src/solver/options',
    },
    bundle: true,
    format: 'esm',
    platform: 'node',
    // The options list the core's devices, and look for its files from here.
    define: { 'import.meta.url': JSON.stringify(import.meta.url) },
    write: false,
  });
  const { SOLVE_OPTIONS, describeOption } = await import(
    `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
  );
  const folder = 'dist/types/solver/options';
  for (const file of readdirSync(folder).filter((name) => name !== 'option.d.ts' && name !== 'kinds.d.ts')) {
    const declarations = readFileSync(join(folder, file), 'utf8').replace(/^ {4}(\w+): \{$/gm, (line, name) =>
      Object.hasOwn(SOLVE_OPTIONS, name) ? `    /** ${describeOption(SOLVE_OPTIONS[name])} */\n${line}` : line,
    );
    writeFileSync(join(folder, file), declarations);
  }
}
