// Builds dist/: the compiled core, one bundle, and a few lines for each way into it. With --types, also the type
// declarations. With --checked-core, only the core that the tests use.
//
// Most solves take less time than Node needs to start, so the shape is chosen for that: CommonJS, which spares the ES
// module loader, in one file, which V8 can load from its code cache. benchmarks/start-up.ts measures it.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { buildCore } from './build/core.js';
import { dynamicImports } from './build/dynamic-imports.js';

const ENTRY_POINTS = {
  command: './src/run.ts',
  library: './src/index.ts',
  thread: './workers/thread.ts',
  process: './workers/process.ts',
  warmUp: './scripts/build/warm-up.ts',
};

async function bundle() {
  const entries = Object.entries(ENTRY_POINTS).map(([name, path]) => `${name}: () => require('${path}')`);
  const { outputFiles } = await build({
    stdin: { contents: `module.exports = { ${entries.join(', ')} };`, resolveDir: '.' },
    write: false,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl', 'process.env.INFIMUM_CHECKED': '"0"' },
    banner: { js: "'use strict'; (function ({ require, preload, importModule, bundleUrl }) { const module = {};" },
    footer: { js: 'return module.exports; })' },
    // This puts the values of constants in place of their names, which the hot loops gain by.
    minifySyntax: true,
    // Every start reads the source twice. Names stay, for profiles and traces.
    minifyWhitespace: true,
    lineLimit: 500,
    plugins: [dynamicImports],
    logLevel: 'warning',
  });
  // Plain ASCII needs no decoding. esbuild leaves other characters in comments and regular expressions.
  return outputFiles[0].text.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** An `import` of a CommonJS file sees only the names that stand in its text. */
async function libraryLines() {
  const { metafile } = await build({
    entryPoints: [ENTRY_POINTS.library],
    format: 'esm',
    metafile: true,
    write: false,
  });
  const names = Object.values(metafile.outputs)[0].exports;
  return [
    "const library = require('./load.js')().library();",
    ...names.map((name) => `exports.${name} = library.${name};`),
  ];
}

function writeLines(path, lines, mode) {
  writeFileSync(`dist/${path}`, `${lines.join('\n')}\n`, { mode });
}

async function buildAll() {
  const code = await bundle();
  rmSync('dist', { recursive: true, force: true });
  mkdirSync('dist/workers', { recursive: true });
  await buildCore({ isChecked: false });
  writeFileSync('dist/bundle.js', code);
  copyFileSync('scripts/build/load-bundle.cjs', 'dist/load.js');
  writeLines('package.json', ['{ "type": "commonjs" }']);
  writeLines('run.js', ['#!/usr/bin/env node', "require('./load.js')({ mayWriteCache: true }).command();"], 0o755);
  writeLines('index.js', await libraryLines());
  writeLines('workers/thread.js', ["module.exports = require('../load.js')().thread().default;"]);
  writeLines('workers/process.js', ["require('../load.js')().process();"]);
  // The first run writes the code cache.
  execFileSync(process.execPath, ['dist/run.js', '--version'], { stdio: ['ignore', 'ignore', 'inherit'] });
  if (process.argv.includes('--types')) await (await import('./build/types.js')).buildTypes();
}

await (process.argv.includes('--checked-core') ? buildCore({ isChecked: true }) : buildAll());
