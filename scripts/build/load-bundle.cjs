// Loads the bundle through V8's code cache, which saves more time than a small solve takes. Copied to dist/load.js.
// Run as a program, it writes that cache.

// A bundler gives this file another name, or none. This comes first, since in an ES module even `require` fails.
if (typeof __filename !== 'string' || !/[\\/]load\.js$/.test(__filename)) {
  throw new Error(
    'infimum cannot run from inside a bundle: it loads its workers and its WebAssembly from its own folder. Mark it as ' +
      "external (esbuild: --external:infimum; Rollup: external: ['infimum']; webpack: externals; Next.js: " +
      'serverExternalPackages), and install it in node_modules where the program runs.',
  );
}

const { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const BUNDLE = `${__dirname}/bundle.js`;
const CACHE = `${__dirname}/bundle-${process.versions.v8}-${process.arch}.cache`;
const WARM_UP_LIMIT_MS = 20_000;
/** Each takes milliseconds to load, and a short run needs neither. So they are loaded at their first use. */
const SELDOM_USED = ['node:module', 'node:worker_threads'];

/** Returns a function for each entry point, which runs it and returns its exports. */
function loadBundle({ mayWriteCache = false } = {}) {
  const source = readFileSync(BUNDLE);
  let cachedData = readCache(source);
  if (!cachedData && mayWriteCache) {
    unlessFailing(writeCacheInChild);
    cachedData = readCache(source);
  }
  return run(compile(source, cachedData));
}

/** V8 ignores a cache that was made by another version of it, or under other flags. */
function compile(source, cachedData) {
  return new Script(source.toString('latin1'), { filename: BUNDLE, cachedData });
}

function run(script) {
  // Before 20.19 Node cannot require an ES module. The bundle asks for those ahead of the code that needs them.
  const preloaded = new Map(SELDOM_USED.map((name) => [name, loadedAtFirstUse(name)]));
  return script.runInThisContext()({
    require: (name) => preloaded.get(name) ?? require(name),
    preload: (names) => Promise.all(names.map(async (name) => preloaded.set(name, await import(name)))),
    importModule: (url) => import(url),
    bundleUrl: pathToFileURL(BUNDLE).href,
  });
}

function loadedAtFirstUse(name) {
  return new Proxy({}, { get: (known, key) => (known[key] ??= require(name)[key]) });
}

/** Of the source, V8 checks only the length. So the file ends with a copy of it, and stale code can never run. */
function readCache(source) {
  const cache = unlessFailing(() => readFileSync(CACHE));
  return cache?.subarray(-source.length).equals(source) ? cache.subarray(0, -source.length) : undefined;
}

/** The child's environment is empty, or it would take itself for a rank of our MPI launch. */
function writeCacheInChild() {
  accessSync(__dirname, constants.W_OK);
  require('node:child_process').spawnSync(process.execPath, [__filename], {
    env: {},
    stdio: 'ignore',
    timeout: WARM_UP_LIMIT_MS,
  });
}

/** The cache holds the functions that have been compiled, and so those that the warm-up has called. */
async function writeCache() {
  const source = readFileSync(BUNDLE);
  const script = compile(source);
  await run(script).warmUp().warmUp();
  const draft = `${CACHE}.${Math.random()}.cache`;
  try {
    writeFileSync(draft, Buffer.concat([script.createCachedData(), source]), { flush: true });
    renameSync(draft, CACHE);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** The cache only saves time, so no trouble with it is an error. */
function unlessFailing(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

module.exports = loadBundle;
if (require.main === module) writeCache();
