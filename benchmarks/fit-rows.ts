// How the cost of a fit grows with its rows, for the whole command on a CSV file. Build first.
//   npx tsx benchmarks/fit-rows.ts [ROWS...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const DEFAULT_ROWS = [1_000, 50_000, 200_000, 1_000_000];
const MODEL = ['--model', 'y = a*exp(-b*t)', '--var', 'a in [0, 10]', '--var', 'b in [0, 5]'];

/** A decay, with a ripple for noise. */
function csvOf(rows: number): string {
  const lines = Array.from({ length: rows }, (_, i) => {
    const t = (5 * i) / rows;
    return `${t.toFixed(6)},${(2.5 * Math.exp(-1.3 * t) + 0.04 * Math.sin(i * i)).toFixed(4)}\n`;
  });
  return `t,y\n${lines.join('')}`;
}

const folder = mkdtempSync(join(tmpdir(), 'infimum-'));
const [data, usage, hook] = ['data.csv', 'usage.json', 'usage.cjs'].map((name) => join(folder, name));
const saveUsage = `require('node:fs').writeFileSync(${JSON.stringify(usage)}, JSON.stringify(process.resourceUsage()))`;
writeFileSync(hook, `process.on('exit', () => ${saveUsage});`);

const printRow = (cells: readonly unknown[]): void =>
  console.log(cells.map((cell) => String(cell).padStart(12)).join(''));
printRow(['rows', 'status', 'unique', 'boxes', 'seconds', 'processor s', 'peak MB']);
for (const rows of process.argv.length > 2 ? process.argv.slice(2).map(Number) : DEFAULT_ROWS) {
  writeFileSync(data, csvOf(rows));
  const startedAtMs = performance.now();
  const output = execFileSync(process.execPath, [
    '-r',
    hook,
    'dist/run.js',
    'fit',
    data,
    ...MODEL,
    '--workers',
    '0',
    '--json',
  ]);
  const seconds = (performance.now() - startedAtMs) / 1000;
  const { status, solutions, stats } = JSON.parse(String(output));
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(usage, 'utf8'));
  const processorSeconds = (userCPUTime + systemCPUTime) / 1e6;
  printRow([
    rows,
    status,
    solutions[0].unique,
    stats.boxes,
    seconds.toFixed(2),
    processorSeconds.toFixed(2),
    Math.round(maxRSS / 1024),
  ]);
}
rmSync(folder, { recursive: true });
