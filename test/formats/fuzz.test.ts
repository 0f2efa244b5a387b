// Damaged input gives a problem or a clean message, and nothing else. FUZZ_RUNS=200000 runs it long.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numbersOf } from '../../src/formats/csv/numbers.ts';
import { readTextTable } from '../../src/formats/csv/text.ts';
import { parseMinibex } from '../../src/formats/minibex/index.ts';
import { parseNl } from '../../src/formats/nl/index.ts';
import { InputError } from '../../src/model/input-error.ts';
import { EVERY_SEGMENT } from './nl/samples.ts';

const MINIBEX = `constants n = 2; c in [1, 2]; M[2][2] = ((1, 2); (3, 4.5e-1));
variables x[n] in [-pi, oo]; y in <0, 1>;
function f(u[2], k) t = u' * M * u; return t ^ k; end
minimize f(x, 2) / sum(i = 1:n, max(x(i), c, -y)) + M(:, 1)[0] * sqrt(y);
constraints for j = 1:2; s = x(j); s <= j; end (x(1:2) = M(2, :)'); y in [0, 1]; end`;
const CSV = 'A title\nt;"y"\n1;2,5\n\n3;1.234,5\n';
const STRANGERS = [
  '0',
  '-1',
  '1e999',
  '1e-999',
  '#7ff0000000000000',
  '²',
  '"',
  '/*',
  '\0',
  '\ud800',
  '__proto__',
  'constructor',
  'trace',
  'cross',
  'mid',
  'o54',
  '\r',
];

/** The text with a few of its tokens dropped, replaced or preceded by others. */
function damaged(text) {
  const tokens = text.match(/[\w.]+|\s+|./g);
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...tokens), weight: 6 },
    { arbitrary: fc.constantFrom('', ...STRANGERS), weight: 3 },
    { arbitrary: fc.string({ unit: 'binary', maxLength: 2 }), weight: 1 },
  );
  const edit = fc.tuple(fc.noBias(fc.nat(tokens.length - 1)), fc.nat(3), piece);
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((list, [at, dropped, added]) => list.toSpliced(at, dropped, added), tokens).join(''));
}

function isWellFormed({ graph, variables, objective, constraints }) {
  const ends = variables.flatMap(({ lower, upper }) => [lower, upper]).filter((end) => end !== undefined);
  const bodies = [objective ?? [], constraints].flat().map(({ body }) => body);
  return (
    ends.every((end) => graph.constants.has(end)) &&
    bodies.every((body) => graph.kinds[body] !== undefined) &&
    [...graph.constants.values()].every(({ bounds }) => bounds.lo <= bounds.hi)
  );
}

test.each([
  ['Minibex', MINIBEX, (text) => isWellFormed(parseMinibex(text, 'file'))],
  ['.nl', EVERY_SEGMENT, (text) => isWellFormed(parseNl(text, 'file'))],
  [
    'CSV',
    CSV,
    async (text) => {
      const { columns } = numbersOf(await readTextTable(text, 'file', ['t', 'y']), ['y']);
      return columns[0].cells.every((cell) => Number.isFinite(+cell));
    },
  ],
])('%s', async (_, sample, readsWell) => {
  expect(await readsWell(sample)).toBe(true);
  const isHandled = async (text) => {
    try {
      return await readsWell(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error.message.startsWith('file:');
    }
  };
  await fc.assert(fc.asyncProperty(damaged(sample), isHandled), {
    seed: 1,
    numRuns: Number(process.env.FUZZ_RUNS ?? 500),
  });
});
