/**
 * Counts the systems of a folder that `roots` finishes on one thread, within whole seconds of processor time each.
 * A `reference.json` there may give each system's `solutionCount`, and as `peerSeconds` the time of another solver.
 *
 *     npx tsx benchmarks/systems.ts FOLDER [--limit SECONDS] [--program OTHER/dist/run.js] [NAME ...]
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { parseArgs } from 'node:util';
import type { RootsResult } from '../src/index.ts';
import { NODE, time } from './timing.ts';

type References = Record<string, { readonly solutionCount?: number; readonly peerSeconds?: number | null }>;

const { values, positionals } = parseArgs({
  options: { limit: { type: 'string', default: '3' }, program: { type: 'string', default: 'dist/run.js' } },
  allowPositionals: true,
});
const [folder = 'benchmarks/systems', ...names] = positionals;
const referenceFile = join(folder, 'reference.json');
const references: References = existsSync(referenceFile) ? JSON.parse(readFileSync(referenceFile, 'utf8')) : {};
const files = readdirSync(folder)
  .map((file) => parse(file))
  .filter(({ name, ext }) => ['.mbx', '.bch', '.nl'].includes(ext) && (names.length === 0 || names.includes(name)));

const rows = files.map(({ name, base }) => {
  const command = `${NODE} '${values.program}' roots '${join(folder, base)}' --workers 0 --json`;
  const { output, processorSeconds } = time(`(ulimit -t ${Number(values.limit)}; ${command}) 2>/dev/null || true`);
  const result: RootsResult | undefined = output.endsWith('}\n') ? JSON.parse(output) : undefined;
  const { solutionCount, peerSeconds } = references[name] ?? {};
  const isSolved = result?.status === 'solved';
  const differs = isSolved && solutionCount !== undefined && solutionCount !== result.solutions.length;
  const answer = result ? `${result.status}, ${result.stats.boxes} boxes, ${result.solutions.length} solutions` : '-';
  console.log(`${name.padEnd(28)} ${processorSeconds.toFixed(2)} s  ${answer}`);
  return { name, isSolved, differs, isMissed: !isSolved && typeof peerSeconds === 'number' };
});

const listed = (some: typeof rows): string => some.map(({ name }) => name).join(' ') || 'none';
console.log(`${rows.filter(({ isSolved }) => isSolved).length} of ${rows.length} solved`);
console.log(`finished by the peer alone: ${listed(rows.filter(({ isMissed }) => isMissed))}`);
console.log(`with another number of solutions: ${listed(rows.filter(({ differs }) => differs))}`);
