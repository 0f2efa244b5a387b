import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { SCHEME_NAMES } from '../../src/parallel/scheme-settings.ts';
import { writeRunReport } from '../../src/reports/run/run-report.ts';
import { runProblem } from '../../src/solver/api/run-problem.ts';
import { loadProblem } from '../../src/solver/source.ts';
import { prepare, saveFigures } from '../../src/study/output.ts';
import { madeUpStudy } from '../study/examples.ts';
import { launchBrowser, misplacedLabels, openFile, skipBrowser } from './browser.ts';

const AWKWARD_NAME = '</text><img src=x onerror=alert(1)> & "a name that goes on and on, and then some more"';
const PHONE = { width: 390, height: 844 };

describe.skipIf(skipBrowser)('in a browser', () => {
  const folder = mkdtempSync(join(tmpdir(), 'infimum-'));
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  /** Opens a page, and checks what must hold for all. */
  async function visit(path) {
    const { page, troubles } = await openFile(browser, path);
    expect(troubles).toEqual([]);
    expect(await misplacedLabels(page)).toEqual([]);
    expect(await page.locator('img, main script, header script').count()).toBe(0);
    await page.setViewportSize(PHONE);
    expect(await misplacedLabels(page)).toEqual([]);
    const { width, smallestLabel } = await page.evaluate(() => ({
      width: Math.max(
        ...[document.documentElement, ...document.querySelectorAll('figure')].map((part) => part.scrollWidth),
      ),
      smallestLabel: Math.min(
        ...[...document.querySelectorAll('svg text')]
          .filter((text) => text.getBoundingClientRect().width > 0)
          .map(
            (text) =>
              Number.parseFloat(getComputedStyle(text).fontSize) *
              Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b),
          ),
      ),
    }));
    expect([width, Math.floor(smallestLabel)]).toEqual([PHONE.width, 12]);
    await page.setViewportSize({ width: 1200, height: 900 });
    expect(readFileSync(path, 'utf8')).not.toMatch(/NaN|undefined/);
    return page;
  }

  async function studyPage(name, runs) {
    const out = join(folder, name);
    await prepare({ out });
    await saveFigures(madeUpStudy(runs), { out });
    return visit(join(out, 'index.html'));
  }

  const figuresOf = (page) => page.locator('figure').evaluateAll((all) => all.map(({ id }) => id.slice(7)).join(' '));

  describe("a study's page", () => {
    it('holds all simulated schemes, 1,024 ranks and an awkward name', async () => {
      const runs = ['kow', AWKWARD_NAME, 'gp'].flatMap((problem) => [
        { problem, simulated: true },
        ...SCHEME_NAMES.flatMap((scheme, index) =>
          [32, 1024].map((ranks) => {
            const messagesByTag = { tag_box: ranks, [`tag_${scheme}`]: 10 ** index };
            return { problem, scheme, ranks, seconds: 8 / ranks + index / 10, simulated: true, messagesByTag };
          }),
        ),
      ]);
      const page = await studyPage('simulated', runs);
      expect(await figuresOf(page)).toBe(
        'profile mean speedup efficiency pseudo-efficiency utilization root-load time work time-ratio messages',
      );
      expect(await page.locator('h1').textContent()).toContain(AWKWARD_NAME);
      expect(await page.locator('svg.wide', { hasText: /SIMULATED/ }).count()).toBe(11);
      expect(await page.locator('#figure-speedup .wide .series[aria-label=line][stroke-dasharray]').count()).toBe(
        3 * SCHEME_NAMES.length,
      );

      await page.locator('#figure-speedup .wide text', { hasText: 'mediator' }).hover();
      const opacities = await page
        .locator('#figure-speedup .wide .series[aria-label=line]')
        .evaluateAll((curves) => curves.map((curve) => getComputedStyle(curve).opacity));
      expect(opacities.filter((opacity) => opacity === '1')).toHaveLength(3);

      const files = readdirSync(join(folder, 'simulated')).filter((name) => name.endsWith('.svg'));
      const roots = await page.evaluate(
        (texts) =>
          texts.map((text) => new DOMParser().parseFromString(text, 'image/svg+xml').querySelector('parsererror')),
        files.map((name) => readFileSync(join(folder, 'simulated', name), 'utf8')),
      );
      expect(roots).toEqual(Array(11).fill(null));
    });

    it('draws a perfect speedup on the ideal line, and measured curves without a stamp or dashes', async () => {
      const page = await studyPage('measured', [
        {},
        { ranks: 2, seconds: 4 },
        { ranks: 8, seconds: 1, oversubscribed: true },
      ]);
      const [ideal, curve] = await page
        .locator('#figure-speedup .wide [aria-label=line] path')
        .evaluateAll((paths) => paths.map((path) => path.getAttribute('d')));
      expect(curve).toBe(ideal);
      expect(curve.split('L')).toHaveLength(3);
      expect(await page.locator('[stroke-dasharray]').count()).toBe(0);
      expect(await page.locator('svg.wide', { hasText: /simulated/i }).count()).toBe(0);
      expect(await page.locator('.warning').textContent()).toContain('--transport sim');
    });

    it('hides a curve at a click on its legend, shows a value when pointed at, and saves what is shown', async () => {
      const page = await studyPage('interactive', [
        {},
        { ranks: 4, seconds: 2.5 },
        { ranks: 4, scheme: 'static', seconds: 5 },
      ]);
      const figure = page.locator('#figure-speedup .wide');
      const ring = figure.locator('.series-0[aria-label=line]:not(.key)');
      await figure.locator('.series-0[aria-label=dot]:not(.key) > *').last().hover();
      expect(await page.getByRole('tooltip').textContent()).toBe('ring on 4 ranks: 3.2');
      const onCurve = await figure.locator('.series-1[aria-label=line] path').evaluate((path) => {
        const { x, y } = DOMPoint.fromPoint(path.getPointAtLength(0.7 * path.getTotalLength())).matrixTransform(
          path.getScreenCTM(),
        );
        return [x, y];
      });
      await page.mouse.move(...onCurve);
      expect(await page.getByRole('tooltip').textContent()).toBe('static on 4 ranks: 1.6');

      await figure.locator('text', { hasText: /^ring$/ }).click();
      expect([await ring.isVisible(), await figure.locator('.series-1[aria-label=line]').isVisible()]).toEqual([
        false,
        true,
      ]);
      const download = page.waitForEvent('download');
      await page.locator('#figure-speedup button', { hasText: 'without the title' }).click();
      const saved = readFileSync(await (await download).path(), 'utf8');
      expect([/>static</, />ring</, />Speedup</].map((text) => text.test(saved))).toEqual([true, false, false]);

      await figure.getByRole('switch', { name: 'ring' }).press('Enter');
      expect(await ring.isVisible()).toBe(true);
    });

    it('compares presets on one rank, one of them unfinished', async () => {
      const page = await studyPage('presets', [
        {},
        { preset: 'hansen', seconds: 900 },
        { preset: 'moore-skelboe', status: 'stopped' },
      ]);
      expect(await figuresOf(page)).toBe('time work time-ratio');
      expect(await page.locator('#figure-time-ratio').textContent()).toMatch(/not finished.*113/s);
    });
  });

  describe("a run's page", () => {
    it('shows the bounds, the ranks and the discarded boxes of a run on real threads', async () => {
      const path = join(folder, 'l3.html');
      const words = 'dist/run.js l3 --preset tapamo --workers 2 --scheme ring --json --report'.split(' ');
      const { stats } = JSON.parse(spawnSync(process.execPath, [...words, path], { encoding: 'utf8' }).stdout);
      const page = await visit(path);
      expect(await figuresOf(page)).toBe('bounds timeline lists discards');
      expect(await page.locator('header > p').first().textContent()).toContain(
        'preset tapamo, scheme ring, transport threads',
      );
      expect(await page.locator('#result').textContent()).toMatch(/minimum lies in\[-186\.7309/);
      expect(await page.locator('#figure-lists .wide .series[aria-label=line]').count()).toBe(3);
      expect(await page.locator('#figure-timeline .wide title', { hasText: /from \d to \d/ }).count()).toBeGreaterThan(
        0,
      );
      const legend = await page.locator('#figure-discards .wide text').allTextContents();
      expect(legend).toEqual(
        expect.arrayContaining(Object.keys(stats.devices).filter((name) => stats.devices[name].discarded > 20)),
      );
      expect(await page.locator('#figure-discards .wide .series rect').count()).toBeGreaterThan(300);
    });

    const plane = ['x in [-2, 3]', 'y in [-2, 3]'];
    it.each([
      [
        'a maximum, on 70 simulated ranks',
        { maximize: 'x*y - x^4 - y^4', variables: plane },
        { transport: 'sim', workers: 69 },
      ],
      ['an unbounded region', { minimize: '(x - y)^2 + x^2', variables: ['x in [-oo, oo]', 'y in [-oo, oo]'] }, {}],
      ['no lower bound', { minimize: 'y/x', variables: plane }, { maxBoxes: 500 }],
      ['an infeasible problem', { minimize: 'sqrt(-1 - x^2 - y^2)', variables: plane }, {}],
      ['a fixed variable', { minimize: 'x*y + x^4', variables: ['x in [-2, 3]', 'y in [1, 1]'] }, {}],
      ['large values', { minimize: '123456789 + x*y + x^4 + y^4', variables: plane }, { tol: 1e-5 }],
      ['a run of no boxes', { minimize: 'x*y', variables: plane }, { maxBoxes: 0 }],
    ])('is sound for %s', async (_, source, options) => {
      const problem = await loadProblem({ format: 'inline', ...source });
      const run = await runProblem(problem, { workers: 0, ...options }, { record: true });
      const path = join(folder, 'run.html');
      await writeRunReport(path, { ...run, problem: { name: AWKWARD_NAME } });
      const page = await visit(path);
      expect(await page.locator('h1').textContent()).toBe(`${AWKWARD_NAME}: ${run.result.status}`);
      expect(await page.locator('#figure-timeline svg.wide', { hasText: /SIMULATED/ }).count()).toBe(
        options.transport ? 1 : 0,
      );
    });
  });
});
