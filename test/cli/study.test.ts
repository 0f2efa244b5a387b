import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';

const FIXTURE = 'test/study/fixtures/study-v1.json';
const folder = mkdtempSync(join(tmpdir(), 'infimum-'));
afterAll(() => rmSync(folder, { recursive: true }));

const command = (words, paths) => ['dist/run.js', 'study', ...words.split(' '), ...paths];
const study = (words, ...paths) => spawnSync(process.execPath, command(words, paths), { encoding: 'utf8' });
const storedIn = (out) => JSON.parse(readFileSync(join(out, 'study.json'), 'utf8'));

/** Signals a study that is far from its end, once its third run has begun. */
async function interrupted(signal, out) {
  const child = spawn(
    process.execPath,
    command('br --preset tapamo --transport sim --ranks 1,2 --repeat 9999 --out', [out]),
  );
  let log = '';
  child.stderr.on('data', (chunk) => {
    log += chunk;
    if (log.includes('run 3 of') && !child.killed) child.kill(signal);
  });
  child.stdout.resume();
  return (await once(child, 'close'))[0];
}

describe('infimum study', () => {
  it('prints its table and writes its files, from real threads', () => {
    const out = join(folder, 'new', 'folder');
    const { status, stdout, stderr } = study('shcb --ranks 1,2 --schemes distributed,ring --repeat 1 --out', out);
    expect(status).toBe(0);
    expect(stdout).toMatch(/sequential +1 .*\n +distributed +2.*\n +ring +2/);
    expect(stdout).toContain('Every answer agrees');
    expect(stderr).toContain('run 3 of 3');
    expect(readdirSync(out).join(' ')).toBe(
      'efficiency.svg index.html messages.svg pseudo-efficiency.svg root-load.svg speedup.svg study.csv study.json ' +
        'time-ratio.svg time.svg utilization.svg work.svg',
    );
  });

  it.skipIf(availableParallelism() > 8)('marks more ranks than cores, and points to the simulator', () => {
    const cores = availableParallelism();
    const { stdout, stderr } = study(`--ranks 1,${cores + 1} --repeat 1 --json --minimize x^2 --var`, 'x in [-1, 2]');
    expect(JSON.parse(stdout).rows.map((row) => [row.oversubscribed, row.simulated])).toEqual([
      [false, false],
      [true, false],
    ]);
    expect(stderr).toContain('--transport sim');
  });

  it('gives the same JSON twice from the simulator', () => {
    const [first, second] = [1, 2].map(() =>
      study('shcb --transport sim --ranks 3 --repeat 2 --schemes random-steal --json --quiet'),
    );
    expect(JSON.parse(first.stdout).rows).toHaveLength(1);
    expect(second.stdout).toBe(first.stdout);
    expect(first.stderr).toBe('');
  });

  it('ends with status 3 when a limit stops its runs', () => {
    const { status, stdout } = study('gp --transport sim --ranks 2 --repeat 1 --max-boxes 20');
    expect([status, stdout]).toEqual([3, expect.stringMatching(/distributed +2 .*– +– .*stopped/)]);
  });

  it('keeps its finished rows and draws them after Ctrl-C', async () => {
    const out = join(folder, 'interrupted');
    expect(await interrupted('SIGINT', out)).toBe(130);
    expect(storedIn(out)).toMatchObject({ complete: false, rows: [{ ranks: 1 }, { ranks: 2 }] });
    expect(readFileSync(join(out, 'index.html'), 'utf8')).toContain('cut short');
  });

  it('ends with status 3 when SIGTERM leaves it incomplete', async () => {
    expect(await interrupted('SIGTERM', join(folder, 'terminated'))).toBe(3);
  });

  it('says where it has put the study that its folder held, and continues one without being told its problems', () => {
    const out = join(folder, 'twice');
    const words = 'br --transport sim --ranks 1,2 --repeat 1 --out';
    study(words, out);
    expect(study(words, out).stderr).toContain(`kept as ${join(out, 'study.1.json')}`);
    const { status, stderr } = study('--continue --ranks 1,2,3 --out', out);
    expect([status, stderr.match(/^run.*/gm)]).toEqual([0, [expect.stringMatching(/run 3 of 3: .* on 3 ranks/)]]);
  });

  it('keeps its finished rows even when it is killed', async () => {
    const out = join(folder, 'killed');
    await interrupted('SIGKILL', out);
    expect(storedIn(out)).toMatchObject({ complete: false, rows: [{ ranks: 1 }, { ranks: 2 }] });
  });

  it('redraws a part of a stored study', () => {
    const { rows, runs } = JSON.parse(study('--schemes static --ranks 4 --json --redraw', FIXTURE).stdout);
    const stored = JSON.parse(readFileSync(FIXTURE, 'utf8')).rows.at(-1);
    expect(rows).toMatchObject([{ scheme: 'static', ranks: 4, speedup: stored.speedup }]);
    expect(runs.map(({ ranks }) => ranks)).toEqual([1, 4, 1, 4]);
  });

  it.each([
    ['--quiet', /name the problems/],
    ['--continue --out no-such-folder', /no-such-folder holds no study.json/],
    ['gp --schemes ring:colour=1', /--schemes cannot be .* no parameter colour/],
    ['gp no-such-problem', /no-such-problem: no such file/],
    ['gp --ranks 2,x', /--ranks must be/],
    ['gp --ranks 1,100000', /--ranks asks for 99999 workers .* at most/],
    ['gp --out package.json', /cannot make the folder package.json/],
    [`--redraw ${FIXTURE} --schemes ring`, /cannot show ring/],
    [`--redraw ${FIXTURE} --tol 1`, /--tol has no effect/],
  ])('refuses %s', (words, message) => {
    expect(study(words)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });
});
