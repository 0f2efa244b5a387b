// Compiles the `*.core.ts` files, and the files that they share with JavaScript, into one WebAssembly module.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The kernel's fixed places, and its first slots, lie below the core's own data: see src/kernel/arena.ts. */
const MEMORY_BASE = 1 << 18;
const PAGE_BYTES = 1 << 16;
/** Room for the objects of a small solve, so that it need not grow the memory. */
const INITIAL_PAGES = MEMORY_BASE / PAGE_BYTES + 4;
const MAX_PAGES = 65535;
/** Accessors and the arithmetic of pairs must vanish into their callers. In Binaryen's nodes. */
const INLINED_SIZE = 60;
/**
 * Without a limit all devices, having one caller, would become one function. V8 takes 40 ms to optimize that, and
 * a process cannot end before it has.
 */
const INLINED_SIZE_FOR_ONE_CALLER = 150;
const CACHE = 'node_modules/.cache/infimum';

const COMMON_FLAGS = [
  ...['--runtime', 'stub', '--enable', 'simd,threads', '--exportTable', '--memoryBase', `${MEMORY_BASE}`],
  ...['--disableWarning', '112'], // that JavaScript cannot pass vectors, which it never does
  ...['--importMemory', '--sharedMemory', '--initialMemory', `${INITIAL_PAGES}`, '--maximumMemory', `${MAX_PAGES}`],
];

const read = (path) => readFileSync(path, 'utf8');
const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .sort();
const isCore = (path) => path.endsWith('.core.ts');

/** Writes dist/core.*, or dist/checked-core.*, which has assertions and bounds checks, and shows tests all its names. */
export async function buildCore({ isChecked }) {
  const words = isChecked ? undefined : wordsOfJavaScript();
  const files = await cached(isChecked ? 'checked-core' : 'core', words, () => compile(isChecked, words));
  mkdirSync('dist', { recursive: true });
  for (const [name, bytes] of files) writeFileSync(`dist/${name}`, bytes);
}

/** What no file of JavaScript names needs no binding, and can be inlined or dropped. */
function wordsOfJavaScript() {
  const texts = [...sourcesIn('src'), ...sourcesIn('benchmarks')].filter((path) => !isCore(path)).map(read);
  const code = texts.join('\n').replace(/^\s*(\/\/|\/\*\*|\*).*/gm, '');
  return new Set([...code.match(/\w+/g), ...code.match(/'\w+'/g)]);
}

/** Compiling takes seconds, so it is done again only if what it read has changed. */
async function cached(stem, words, compile) {
  const [stamp, names] = [`${CACHE}/${stem}.stamp`, [`${stem}.wasm`, `${stem}.json`]];
  const keyOf = ({ inputs, asked }) => {
    const scripts = ['./core.js', './bindings.js'].map((name) => fileURLToPath(new URL(name, import.meta.url)));
    const paths = [
      ...scripts,
      'node_modules/assemblyscript/package.json',
      ...sourcesIn('src').filter(isCore),
      ...inputs,
    ];
    const facts = [paths.map((path) => existsSync(path) && read(path)), asked.map((word) => words?.has(word))];
    return createHash('sha256').update(JSON.stringify(facts)).digest('hex');
  };
  const earlier = existsSync(stamp) && JSON.parse(read(stamp));
  if (earlier && earlier.key === keyOf(earlier)) return names.map((name) => [name, readFileSync(`${CACHE}/${name}`)]);
  const { outputs, ...used } = await compile();
  mkdirSync(CACHE, { recursive: true });
  for (const [k, name] of names.entries()) writeFileSync(`${CACHE}/${name}`, outputs[k]);
  writeFileSync(stamp, JSON.stringify({ ...used, key: keyOf(used) }));
  return names.map((name, k) => [name, outputs[k]]);
}

async function compile(isChecked, words) {
  const [asc, { default: binaryen }, { Bindings }] = await Promise.all([
    import('assemblyscript/asc'),
    import('assemblyscript/binaryen'),
    import('./bindings.js'),
  ]);
  const [inputs, asked] = [[], new Set()];
  const isWanted = (name) => asked.add(name) && (words?.has(name) ?? true);
  const entry = sourcesIn('src')
    .filter(isCore)
    .map((path) => `import './${path.slice(0, -'.ts'.length)}';`);
  let bindings;
  let wasm;
  // The optimizer is run here, not by the compiler, whose limits for inlining are fixed. It has no fast-math pass on.
  const flags = isChecked ? [] : ['--noAssert', '--uncheckedBehavior', 'always'];
  const { error, stderr } = await asc.main(['entry.ts', '--noEmit', ...COMMON_FLAGS, ...flags], {
    readFile: (path) => {
      if (path === 'entry.ts') return entry.join('\n');
      return path.startsWith('src/') && inputs.push(path) ? asAssemblyScript(read(path)) : null;
    },
    listFiles: () => [],
    transforms: [
      {
        afterParse(parser) {
          const sources = parser.sources.filter(({ internalPath }) => internalPath.startsWith('src/'));
          bindings = new Bindings(sources, isWanted, isChecked);
          parser.parseFile(bindings.text, 'bindings.ts', true);
        },
        afterCompile(module) {
          optimize(binaryen, module, isChecked);
          moveEntriesToTable(binaryen, module, bindings.entryCount);
          wasm = module.emitBinary();
        },
      },
    ],
  });
  if (error) throw new Error(`the core does not compile: ${error.message}\n${stderr}`);
  return { outputs: [wasm, JSON.stringify(manifestOf(wasm, bindings))], inputs, asked: [...asked] };
}

/** AssemblyScript knows neither `import type` nor extensions in paths. */
function asAssemblyScript(text) {
  return text.replace(/^import [^;]*;/gm, (line) => line.replace(/\btype /g, '').replace(".ts';", "';"));
}

/** The names of functions are kept, for profiles and traces. */
function optimize(binaryen, module, isChecked) {
  binaryen.setDebugInfo(true);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  if (!isChecked) {
    binaryen.setAlwaysInlineMaxSize(2);
    binaryen.setFlexibleInlineMaxSize(INLINED_SIZE);
    binaryen.setOneCallerInlineMaxSize(INLINED_SIZE_FOR_ONE_CALLER);
    binaryen.setAllowInliningFunctionsWithLoops(true);
    module.optimize();
    module.optimize();
  }
}

/** V8 wraps every export whenever it makes an instance, but a function in a table only when it is asked for. */
function moveEntriesToTable(binaryen, module, count) {
  const table = module.getTableByIndex(0);
  const { name, initial } = binaryen.getTableInfo(table);
  const exported = Array.from({ length: count }, (_, k) => `entry${k}`);
  const functions = exported.map((entry) => binaryen.getExportInfo(module.getExport(entry)).value);
  module.addActiveElementSegment(name, 'entries', functions, module.i32.const(initial));
  binaryen._BinaryenTableSetInitial(table, initial + count);
  for (const entry of exported) module.removeExport(entry);
}

/** Offsets and catalogues are read from the module itself. */
function manifestOf(wasm, { classes, functions, fields, catalogues, entryCount }) {
  const memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: INITIAL_PAGES, shared: true });
  const fail = () => {
    throw new Error('the core fails as it starts');
  };
  const imports = { env: { memory, abort: fail }, 'callback.core': { host: fail } };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(wasm), imports);
  const firstEntry = exports.table.length - entryCount;
  const view = new DataView(memory.buffer);
  const word = (address) => view.getUint32(address, true);
  for (const [k, { owner, name, type }] of fields.entries()) {
    classes[owner].fields[name] = [word(exports.fieldOffsets.value + 4 * k), type];
  }
  const readers = {
    boolean: (address) => view.getUint8(address) !== 0,
    string: (address) =>
      String.fromCharCode(...new Uint16Array(memory.buffer, word(address), word(word(address) - 4) / 2)),
  };
  const entriesOf = (name, type) => {
    const plain = Object.entries(classes[type].fields).filter(([, [, kind]]) => kind in readers);
    const entries = [];
    const partAt = exports.table.get(firstEntry + functions[name][0]);
    for (let at = partAt(0); at !== 0; at = partAt(entries.length)) {
      entries.push(Object.fromEntries(plain.map(([key, [offset, kind]]) => [key, readers[kind](at + offset)])));
    }
    return entries;
  };
  const lists = Object.entries(catalogues).map(([name, type]) => [name, entriesOf(name, type)]);
  return { initialPages: INITIAL_PAGES, firstEntry, classes, functions, catalogues: Object.fromEntries(lists) };
}
