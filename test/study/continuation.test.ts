import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { readStudy, study } from '../../src/index.ts';

const PLAN = { preset: 'tapamo', transport: 'sim', ranks: [1, 3], schemes: ['ring', 'ring:ring-limit=2'], repeat: 2 };
let out: string;
beforeEach(() => {
  out = mkdtempSync(join(tmpdir(), 'infimum-'));
});
afterEach(() => rmSync(out, { recursive: true }));

const read = (name) => readFileSync(join(out, name), 'utf8');

function cutShort(subjects, runs, options = {}) {
  const controller = new AbortController();
  const onProgress = ({ finishedRuns }) => finishedRuns === runs && controller.abort();
  return study(subjects, { ...PLAN, out, signal: controller.signal, onProgress, ...options });
}

async function continued(subjects, options = {}) {
  let made = 0;
  const onProgress = ({ isWarmUp }) => isWarmUp || made++;
  return { ...(await study(subjects, { out, continue: true, onProgress, ...options })), made };
}

describe('a continued study', () => {
  it('makes only what is lacking, and ends as one that was never interrupted', async () => {
    await cutShort(['br', 'shcb'], 4);
    const { made, ...finished } = await continued([]);
    expect(made).toBe(8);
    expect(finished).toEqual(await study(['br', 'shcb'], PLAN));
    expect(await readStudy(join(out, 'study.json'))).toEqual(finished);
    expect(read('index.html')).not.toContain('cut short');
    expect((await continued(['br', 'shcb'], PLAN)).made).toBe(0);
  });

  it('takes a further contender, and keeps those that are not named', async () => {
    const { runs: before } = await continued('br', PLAN);
    const { plan, runs, made, complete } = await continued([], { schemes: ['static'], versus: 'ring' });
    expect([plan.schemes, made, complete]).toEqual([[...PLAN.schemes, 'static'], 2, true]);
    expect(runs.slice(0, -2)).toEqual(before);
  });

  it('refuses other options or another problem, and leaves the runs as they are', async () => {
    const path = join(out, 'p.mbx');
    writeFileSync(path, 'Variables x in [0, 1]; Minimize x^2;');
    await cutShort(path, 2);
    const stored = read('study.json');
    await expect(continued([], { tol: 0.5 })).rejects.toThrow(/tol is 0.5, but .* made with 0.000001/);
    await expect(continued([], { maxBoxes: 9 })).rejects.toThrow(/made without it/);
    writeFileSync(path, 'Variables x in [0, 1]; Minimize x^3;');
    await expect(continued([])).rejects.toThrow(/is not the text that the stored runs solved/);
    expect(read('study.json')).toBe(stored);
  });

  it("finds a scheme's module again, keeps its colour, and tells that it has changed", async () => {
    const path = join(out, 'idle.mjs');
    const text = "export const colour = '#123456'; export default () => ({ receive() {}, act() {} });";
    writeFileSync(path, text);
    await cutShort('br', 2, { schemes: [path] });
    writeFileSync(path, `${text}\n`);
    const { caveats, complete } = await continued([]);
    expect([complete, caveats]).toEqual([true, [expect.stringMatching(/After 2 runs .* changed .*idle.mjs/)]]);
    expect(read('speedup.svg')).toContain('stroke="#123456"');
  });

  it('keeps every run of the first release, and warns that times may not compare', async () => {
    copyFileSync('test/study/fixtures/study-v1.json', join(out, 'study.json'));
    const before = await readStudy(join(out, 'study.json'));
    await expect(continued([])).rejects.toThrow(/does not say where gp is from/);
    const { runs, caveats } = await continued('gp', { ranks: [3] });
    expect(runs.slice(0, before.runs.length)).toEqual(before.runs);
    expect(runs.slice(before.runs.length).map(({ verdict }) => verdict)).toEqual(Array(4).fill('agrees'));
    expect(caveats).toEqual([expect.stringContaining('another release')]);
  });
});

describe('a new study in the folder of another', () => {
  it("keeps the other's runs, and removes its figures but not the user's", async () => {
    await study('br', { ...PLAN, out });
    const first = read('study.json');
    writeFileSync(join(out, 'messages.svg'), '<svg>mine</svg>');
    await expect(study('br', { ...PLAN, out, start: [1] })).rejects.toThrow();
    expect(read('study.json')).toBe(first);

    for (const _ of [1, 2]) await study('br', { ...PLAN, ranks: [1], out, logLevel: 'silent' });
    expect(read('study.1.json')).toBe(first);
    expect(readdirSync(out).join(' ')).toBe(
      'index.html messages.svg study.1.csv study.1.json study.2.csv study.2.json study.csv study.json time.svg work.svg',
    );
  });
});

describe('figures without titles', () => {
  it('still say that they are simulated', async () => {
    await study(['br', 'shcb'], { ...PLAN, out, noTitles: true });
    const figures = readdirSync(out).filter((name) => name.endsWith('.svg'));
    expect(figures).toHaveLength(11);
    for (const name of figures) {
      expect(read(name)).not.toContain('class="heading"');
      expect(read(name)).toContain('(simulated)</text>');
    }
    await study('br', { ...PLAN, ranks: [1], out, logLevel: 'silent' });
    expect(readdirSync(out).filter((name) => name.endsWith('.svg'))).toEqual(['time.svg', 'work.svg']);
  });
});
