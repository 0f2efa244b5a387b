// Fails if the layout of src/ breaks one of its rules.
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { faultsOfLayout } from './floors/rules.js';

const names = readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'));
const sources = new Map(
  names.sort().map((name) => [name.replaceAll(sep, '/'), readFileSync(join('src', name), 'utf8')]),
);
const faults = faultsOfLayout(sources);
console.log(faults.length > 0 ? faults.join('\n') : `${sources.size} files keep to their floors`);
process.exitCode = faults.length > 0 ? 1 : 0;
