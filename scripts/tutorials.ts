// Retakes the outputs and the pictures of the README and the tutorials. Build first.
//   npx tsx scripts/tutorials.ts [WORD]
// WORD chooses pages by their path. An output that ends in an ellipsis keeps its number of lines.
import { readFileSync, writeFileSync } from 'node:fs';
import { excerptOf, follow, HAS_PYOMO } from '../test/docs/reader.ts';

/** A picture of docs/figures/ is the SVG with this label, in a file that the page's commands write. */
type Picture = readonly [name: string, file: string, label: string];

const BOXES = 'The boxes, by the test that discarded them';
const PAGES: Readonly<Record<string, readonly Picture[]>> = {
  'README.md': [['camel', 'camel.html', BOXES]],
  'docs/tutorials/minimum.md': [['orbits', 'orbits.html', BOXES]],
  'docs/tutorials/fit.md': [
    ['relay', 'relay.html', 'The data and the best fit'],
    ['relay-residuals', 'relay.html', 'Residuals'],
  ],
  'docs/tutorials/speedup.md': [['own-scheme', 'schemes/speedup.svg', '']],
  ...(HAS_PYOMO && { 'docs/tutorials/pyomo.md': [] }),
};

for (const [page, pictures] of Object.entries(PAGES).filter(([page]) => page.includes(process.argv[2] ?? ''))) {
  const { steps, pathOf, remove } = follow(page);
  let text = readFileSync(page, 'utf8');
  for (const { printed, shown } of steps.toReversed()) {
    if (!shown) continue;
    text = text.slice(0, shown.start) + excerptOf(printed, shown.code) + text.slice(shown.start + shown.code.length);
  }
  writeFileSync(page, text);
  for (const [name, file, label] of pictures) {
    const svg = new RegExp(`<svg [^>]*aria-label="${label}.*?</svg>`, 's').exec(readFileSync(pathOf(file), 'utf8'));
    if (!svg) throw new Error(`${file} has no picture labelled '${label}'`);
    writeFileSync(`docs/figures/${name}.svg`, `${svg[0]}\n`);
  }
  remove();
  console.log(page);
}
if (!HAS_PYOMO) console.log('The Pyomo tutorial was left as it is, since python3 has no Pyomo.');
