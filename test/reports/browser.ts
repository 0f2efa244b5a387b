// Opens pages in a real Chromium: the one that INFIMUM_CHROMIUM names, or else the first on the PATH.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const OFFLINE_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.INFIMUM_CHROMIUM ?? onPath.find((path) => existsSync(path));

/** Where INFIMUM_REQUIRE_BROWSER is set, as in CI, a missing browser is a failure. */
export const skipBrowser = executablePath === undefined && !process.env.INFIMUM_REQUIRE_BROWSER;
if (skipBrowser) console.warn('Skipping the browser tests: no Chromium on the PATH, and INFIMUM_CHROMIUM is not set.');

export function launchBrowser() {
  if (executablePath === undefined) throw new Error('no Chromium on the PATH, and INFIMUM_CHROMIUM is not set');
  return chromium.launch({ executablePath, args: OFFLINE_FLAGS });
}

/** `troubles` collects errors, dialogs, and requests for anything but the file itself. */
export async function openFile(browser, path, viewport = { width: 1200, height: 900 }) {
  const url = pathToFileURL(path).href;
  const page = await browser.newPage({ offline: true, viewport });
  page.setDefaultTimeout(0);
  const troubles = [];
  page.on('console', (message) => troubles.push(message.text()));
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('dialog', (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
  page.on('request', (request) => request.url() === url || troubles.push(request.url()));
  await page.goto(url);
  return { page, troubles };
}

/** The labels that leave their figure or run into another label, as the browser has set them. */
export function misplacedLabels(page) {
  return page.evaluate(() =>
    [...document.querySelectorAll('svg')].flatMap((figure) => {
      const frame = figure.getBoundingClientRect();
      const labels = [...figure.querySelectorAll('text')].map((text) => [
        text.textContent,
        text.getBoundingClientRect(),
      ]);
      // A line of text has some empty space above and below its letters.
      const collide = (a, b) => a.left < b.right && b.left < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
      return labels.flatMap(([words, box], index) => {
        if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.bottom > frame.bottom + 1) return [words];
        const hit = labels.slice(0, index).find(([, other]) => collide(box, other));
        return hit ? [`${words} / ${hit[0]}`] : [];
      });
    }),
  );
}
