import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { SCHEME_NAMES } from '../../../src/parallel/scheme-settings.ts';
import { splitSpec } from '../../../src/parallel/scheme-spec.ts';
import { schemeColours } from '../../../src/reports/scheme-colours.ts';
import { inspectScheme, loadScheme } from '../../../src/solver/schemes/load.ts';
import { absoluteSpec } from '../../../src/solver/schemes/spec.ts';
import { calmRun, itemCount } from '../../parallel/support/calm.ts';
import { scratchFolder } from '../../support/command.ts';

const scratch = scratchFolder();
afterAll(scratch.remove);

let written = 0;
function moduleOf(text: string) {
  const path = scratch.pathOf(`scheme ${written++}.mjs`);
  writeFileSync(path, text);
  return path;
}

const TELLS_PARAMETERS = `export default (host, parameters) => {
  if (host.rank === 0) host.send(1, { tag: 'told', parameters: { ...parameters } });
  return { receive() {}, act() {} };
};`;
const parametersSeen = async (orders) =>
  (
    calmRun(await loadScheme(orders), 2, { maxBoxes: 5 }).log.find((sent) => 'parameters' in sent) as {
      parameters?: object;
    }
  ).parameters;

test.each([
  ['ring', { name: 'ring', settings: [] }],
  ['ring:ring-limit=8:ring-push=none', { name: 'ring', settings: ['ring-limit=8', 'ring-push=none'] }],
  ['C:\\my.js\\mine.mjs:a=b.js', { name: 'C:\\my.js\\mine.mjs', settings: ['a=b.js'] }],
  ['file:///a/ring.cjs', { name: 'file:///a/ring.cjs', settings: [] }],
  ['rings', undefined],
  ['constructor', undefined],
  ['mine.json', undefined],
])('the spec %s', (spec, split) => expect(splitSpec(spec)).toEqual(split));

test("a module's path is made absolute, and nothing else", () => {
  expect(['./a.mjs:b=1', 'ring:ring-limit=2'].map(absoluteSpec)).toEqual([
    `${resolve('a.mjs')}:b=1`,
    'ring:ring-limit=2',
  ]);
});

test("a variant's parameters override the options", async () => {
  const largestBatch = async (name: string) =>
    Math.max(
      ...calmRun(await loadScheme({ name, maxSend: 4 }), 3)
        .sent('tag_box')
        .map(itemCount),
    );
  expect([await largestBatch('mediator'), await largestBatch('mediator:max-send=2')]).toEqual([4, 2]);
});

test("a module's defaults yield to options, and those to its spec", async () => {
  const path = moduleOf(
    `export const parameters = { maxSend: 1, ringLimit: 1, granularity: 9, id: '', eager: false };${TELLS_PARAMETERS}`,
  );
  expect(await parametersSeen({ name: `${path}:max-send=3:id=007:eager=yes`, maxSend: 2, ringLimit: 2 })).toMatchObject(
    {
      ...{ maxSend: 3, ringLimit: 2, granularity: 9, id: '007', eager: true },
    },
  );
});

test('a module that declares no parameters takes any', async () => {
  expect(await parametersSeen({ name: `${moduleOf(TELLS_PARAMETERS)}:big-share=0.5:eager=true:way=up` })).toMatchObject(
    {
      ...{ bigShare: 0.5, eager: true, way: 'up' },
    },
  );
});

test.each([
  ['distributed:mix-box=0', /schemes cannot be .* no parameter mix-box; did you mean 'mix-boxes'/],
  ['ring:mix-boxes=0', /no parameter mix-boxes; it has ring-push, ring-limit/],
  ['static:a=1', /nor any other/],
  ['ring:ring-limit=0', /ring-limit must be a whole number, 1 or more, not '0'/],
  ['ring:ring-limit', /:key=value/],
  ['ring:ring-limit=2:ringLimit=3', /given twice/],
  ['nowhere.mjs', /nowhere.mjs cannot be read: no such file/],
  [moduleOf('export const a = 1;'), /must export a function/],
  [moduleOf('throw new RangeError("no");'), /cannot be loaded: RangeError: no/],
  [moduleOf('export default () => {}; export const colour = "red\\"><";'), /six hexadecimal digits/],
  [moduleOf('export default () => {}; export const parameters = { a: [] };'), /numbers, strings and booleans/],
  [`${moduleOf('export default () => {}; export const parameters = { a: 1 };')}:a=x`, /a must be a number/],
])('%s is refused', (spec, message) => expect(inspectScheme(spec, 'schemes')).rejects.toThrow(message));

test('every contender has a colour of its own, and a built-in one always the same', async () => {
  const { colour = '' } = await inspectScheme('examples/schemes/lifelines.mjs', 'scheme');
  const others = Array.from({ length: 30 }, (_, n) => `mine.mjs:n=${n}`);
  const colours = schemeColours([...others, ...SCHEME_NAMES], { [others[3]]: colour, [others[4]]: colour });
  expect(new Set(colours).size).toBe(30 + SCHEME_NAMES.length);
  expect(colours[3]).toBe('#00a3a3');
  expect(colours[30 + SCHEME_NAMES.indexOf('ring')]).toBe(schemeColours(['ring'])[0]);
});
