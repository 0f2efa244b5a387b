// The rules of the layout, over a map from each path under src/ to its text. See docs/internals/architecture.md.
import { posix } from 'node:path';

const FLOORS_FROM_GROUND = [
  ...['interval', 'model', 'formats', 'kernel', 'numerics', 'search', 'covering', 'optimize', 'roots', 'fit'],
  ...['parallel', 'transports', 'solver', 'reports', 'study', 'cli'],
];
const MAX_LOOSE_FILES = 15;
/** A statement that imports or exports from a module, or an `import(…)` anywhere. */
const IMPORT = /^(?:import|export)\s+(type\s)?(?:[\w\s,*{}$]*?\sfrom\s*)?'([^']+)'|\bimport\(\s*'([^']+)'/gm;

export function faultsOfLayout(sources) {
  const imports = [...sources].flatMap(([file, text]) => importsOf(file, text));
  const inner = imports.filter(({ target }) => sources.has(target));
  return [
    ...crowdedFolders([...sources.keys()]),
    ...imports.flatMap((each) => faultOfImport(each) ?? []),
    ...circles(inner.map(({ file, target }) => ({ from: file, to: target }))).map(describeFileCircle),
    ...circles(inner.flatMap(siblingsOf)).map(describeFolderCircle),
  ];
}

function importsOf(file, text) {
  return [...text.matchAll(IMPORT)].map(([, type, fixed, dynamic]) => {
    const specifier = fixed ?? dynamic;
    const target = specifier.startsWith('.') ? posix.join(posix.dirname(file), specifier) : undefined;
    return { file, specifier, target, isTypeOnly: type !== undefined };
  });
}

/** The folder under src/ that holds a path; undefined for the entry points, which stand above all floors. */
function floorNameOf(path) {
  const [first, ...rest] = path.split('/');
  return rest.length > 0 && first !== '..' ? first : undefined;
}

function faultOfImport({ file, specifier, target, isTypeOnly }) {
  const own = floorNameOf(file);
  if (own === 'parallel' && specifier.startsWith('node:')) return `${file}: the protocol may not import ${specifier}`;
  if (target === undefined) return undefined;
  if (target.endsWith('.core.ts') && !file.endsWith('.core.ts') && !isTypeOnly)
    return `${file}: ${specifier} runs only as WebAssembly, so it needs 'import type'`;
  const other = floorNameOf(target);
  const isHigher = other === undefined || FLOORS_FROM_GROUND.indexOf(other) > FLOORS_FROM_GROUND.indexOf(own);
  return FLOORS_FROM_GROUND.includes(own) && isHigher ? `${file}: ${specifier} is on a higher floor` : undefined;
}

function* crowdedFolders(files) {
  for (const name of new Set(files.map(floorNameOf))) {
    if (name !== undefined && !FLOORS_FROM_GROUND.includes(name)) yield `${name}/: this folder has no floor`;
  }
  const folders = files.map(posix.dirname);
  for (const folder of new Set(folders)) {
    const count = folders.filter((each) => each === folder).length;
    if (count > MAX_LOOSE_FILES) yield `${folder}/: ${count} loose files are more than ${MAX_LOOSE_FILES}`;
  }
}

/** An import as one between two children of the same folder. Its loose files count as one child, `*`. */
function siblingsOf({ file, target }) {
  const [own, other] = [file, target].map((path) => [...path.split('/').slice(0, -1), '*']);
  const depth = own.findIndex((name, i) => name !== other[i]);
  // Between the children of src/ itself, the floors decide.
  if (depth <= 0) return [];
  const [from, to] = [own, other].map((names) => names.slice(0, depth + 1).join('/'));
  return [{ from, to, example: `${file} imports ${target}` }];
}

/** Circles as lists of edges: for each edge that closes one in a depth-first walk, the path back to its start. */
function circles(edges) {
  const leaving = new Map();
  for (const edge of edges) leaving.set(edge.from, (leaving.get(edge.from) ?? new Map()).set(edge.to, edge));
  const [found, seen] = [[], new Set()];
  const visit = (node, path) => {
    const start = path.findIndex(({ from }) => from === node);
    if (start >= 0) found.push(path.slice(start));
    if (seen.has(node)) return;
    seen.add(node);
    for (const edge of leaving.get(node)?.values() ?? []) visit(edge.to, [...path, edge]);
  };
  for (const node of leaving.keys()) visit(node, []);
  return found;
}

function describeFileCircle(edges) {
  return `a circle of files: ${[edges[0].from, ...edges.map(({ to }) => to)].join(' → ')}`;
}

function describeFolderCircle(edges) {
  const names = [edges[0].from, ...edges.map(({ to }) => to)].join(' → ');
  return [`a circle of folders: ${names}`, ...edges.map(({ example }) => example)].join('\n    ');
}
