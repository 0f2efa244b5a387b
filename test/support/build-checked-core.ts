import { execFileSync } from 'node:child_process';

export function setup() {
  execFileSync(process.execPath, ['scripts/build.js', '--checked-core'], { stdio: 'inherit' });
}
