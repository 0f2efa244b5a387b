// Schemes of one's own, through the built command.
import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { COMMAND, runCommand, scratchFolder } from '../../support/command.ts';
import { FAMILIES, isInstalled } from '../../transports/mpi/installed.ts';

const scratch = scratchFolder();
afterAll(scratch.remove);
const run = (line: string) => runCommand(line.split(' '), { cwd: scratch.folder });

const MODULES = {
  'throws.mjs': 'export default (host) => ({ receive() {}, act() {\nif (host.rank === 1) host.nothing(); } });',
  'stalls.mjs': 'export default () => ({ receive() {}, act() {}, quota: () => 0 });',
  // Right only if boxes never arrive at a long list.
  'racy.mjs': `export default (host) => { let quota = 1; return {
    receive({ tag }) { if (tag === 'tag_box' && host.list.length > 30) quota = 0; }, act() {}, quota: () => quota,
    worked() { if (host.list.length > 3) host.give(host.randomOtherRank(), 1); } }; };`,
  'random.mjs': `export default (host) => ({ receive() {}, act() {},
    worked() { if (host.list.length > 1 && Math.random() < 0.5) host.give(host.randomOtherRank(), 1); } });`,
};
for (const [name, text] of Object.entries(MODULES)) writeFileSync(scratch.pathOf(name), text);
copyFileSync('examples/schemes/lifelines.mjs', scratch.pathOf('mine.mjs'));

const PROBLEM = 'siirola-4 --preset tapamo --json';
const sequential = JSON.parse((await run(`${PROBLEM} --workers 0`)).stdout);

function expectSolved(stdout: string) {
  const { status, value, stats } = JSON.parse(stdout);
  expect(status).toBe('solved');
  expect(value[0] <= sequential.value[1] && sequential.value[0] <= value[1]).toBe(true);
  return stats;
}

describe.each(['threads', 'cluster', 'sim'])('on %s', (transport) => {
  const solve = (scheme: string) => run(`${PROBLEM} --workers 2 --transport ${transport} --scheme ${scheme}`);

  test('the example shares the work, with tags of its own', async () => {
    const { ranks, messages } = expectSolved((await solve('./mine.mjs:attempts=1')).stdout);
    expect(ranks[1].boxes + ranks[2].boxes).toBeGreaterThan(0);
    expect(messages.tag_lifeline).toBeGreaterThan(0);
  });

  test("a worker's error names the scheme, the rank and the line", async () => {
    const { status, stderr } = await solve('throws.mjs');
    expect(stderr).toMatch(
      /^infimum: the scheme .*throws.mjs failed on rank 1, in act\(\): it threw TypeError.*\(throws.mjs:2\)\n$/,
    );
    expect(status).toBe(2);
  });
});

// The two transports that are left share the root's loop with threads.
test.each([
  ['sim', 'stalls.mjs', 'deadlock'],
  ['threads', 'stalls.mjs', 'no rank has handled a box'],
])('on %s, %s ends the run', async (transport, scheme, symptom) => {
  const { status, stdout, stderr } = await run(`${PROBLEM} --workers 2 --transport ${transport} --scheme ${scheme}`);
  expect(stderr).toMatch(new RegExp(`^infimum: the scheme .*${scheme} stalled: .*${symptom}.*rank 0 holds 1`));
  expect([status, stdout]).toEqual([2, '']);
});

const [{ launcher }] = FAMILIES;
test.runIf(isInstalled(launcher))('the example runs under MPI', () => {
  const args = ['-n', '3', process.execPath, COMMAND, ...PROBLEM.split(' '), '--scheme', './mine.mjs'];
  const { stdout } = spawnSync(launcher, args, { cwd: scratch.folder, encoding: 'utf8' });
  expect(expectSolved(stdout).messages.tag_lifeline).toBeGreaterThan(0);
});

test('a checkpoint resumes under its module from another folder, and without it under another scheme', async () => {
  copyFileSync(scratch.pathOf('mine.mjs'), scratch.pathOf('gone.mjs'));
  await run(`${PROBLEM} --transport sim --scheme ./gone.mjs:attempts=0 --max-boxes 500 --checkpoint a.ckpt`);
  const resume = (...more: string[]) =>
    runCommand(['--resume', scratch.pathOf('a.ckpt'), '--transport', 'sim', '--json', ...more]);
  const { messages } = expectSolved((await resume()).stdout);
  expect([messages.tag_lifeline > 0, messages.tag_steal]).toEqual([true, undefined]);
  rmSync(scratch.pathOf('gone.mjs'));
  expect((await resume()).stderr).toMatch(/gone.mjs cannot be read: no such file/);
  expectSolved((await resume('--scheme', 'ring')).stdout);
});

describe('check-scheme', () => {
  test.each(['./mine.mjs', 'distributed:mix-boxes=0'])('passes %s', async (spec) => {
    const { status, stdout } = await run(`check-scheme ${spec} --seeds 40`);
    expect(stdout).toMatch(/^\S+ passed 40 seeds, on up to \d+ simulated ranks.\n$/);
    expect(status).toBe(0);
  });

  test('finds a race, and prints a command that repeats it', async () => {
    const found = await run('check-scheme racy.mjs');
    const [, line] = /To repeat it: infimum (.*)/.exec(found.stdout) ?? [];
    expect(found).toMatchObject({ status: 3, stdout: expect.stringContaining('deadlock') });
    expect(await run(`${line} --trace racy.log`)).toEqual(found);
    expect(readFileSync(scratch.pathOf('racy.log'), 'utf8')).toContain('"tag":"tag_box"');
  });

  test('says so if a seed does not decide the run', async () => {
    const { notes } = JSON.parse((await run('check-scheme random.mjs --seeds 5 --json')).stdout);
    expect(notes).toEqual([expect.stringContaining('two different runs')]);
  });
});
