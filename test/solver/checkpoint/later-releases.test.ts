// A later release is played by this one, on a checkpoint that is edited to look as if an earlier one had written it.
import { afterAll, describe, expect, test } from 'vitest';
import { minimize, type Result, resume, type SolveOptions } from '../../../src/index.ts';
import { PRESETS } from '../../../src/optimize/context/presets.ts';
import { type Checkpoint, readCheckpoint, writeCheckpoint } from '../../../src/solver/checkpoint/format.ts';
import { SEARCH_OPTIONS } from '../../../src/solver/options/all.ts';
import { CAMEL, CAMEL_BOX, expectCamelSolved } from '../../support/camel.ts';
import { scratchFolder } from '../../support/command.ts';

const { pathOf, remove } = scratchFolder();
const checkpoint = pathOf('run.ckpt');
afterAll(remove);

const STOPPED = { workers: 0, maxBoxes: 12, checkpoint } as const;
const BEGAN_AGAIN = expect.stringMatching(/^The search began again.*run\.ckpt/);
const inheritedBoxes = ({ stats }: Result) => stats.ranks.reduce((rest, { boxes }) => rest - boxes, stats.boxes);

async function resumeEdited(edit: (stored: Checkpoint) => Partial<Checkpoint>, options: SolveOptions = {}) {
  const stored = await readCheckpoint(checkpoint);
  await writeCheckpoint(checkpoint, { ...stored, ...edit(stored) });
  return (await resume(checkpoint, { workers: 0, logLevel: 'silent', ...options })) as Result;
}

describe('the stored boxes serve a release with', () => {
  test('options that the writer did not have', async () => {
    await minimize(CAMEL, CAMEL_BOX, STOPPED);
    const result = await resumeEdited(() => ({ options: {} }));
    expectCamelSolved(result);
    expect(inheritedBoxes(result)).toBe(12);
  });

  test('other defaults, since they are stored', async () => {
    await minimize(CAMEL, CAMEL_BOX, STOPPED);
    const { options } = await readCheckpoint(checkpoint);
    const defaulted = Object.entries(SEARCH_OPTIONS).filter(([, option]) => 'default' in option);
    expect(Object.keys(options)).toEqual(expect.arrayContaining(['method', ...defaulted.map(([name]) => name)]));
  });

  test.each(Object.keys(PRESETS))('other parts in the preset, as between auto and %s', async (other) => {
    for (const [before, after] of [
      ['auto', other],
      [other, 'auto'],
    ]) {
      await minimize(CAMEL, CAMEL_BOX, { ...STOPPED, preset: before });
      const result = await resumeEdited(({ options }) => ({ options: { ...options, preset: after } }));
      expectCamelSolved(result);
      expect(inheritedBoxes(result)).toBe(12);
    }
  });
});

describe('the search begins again, and says so, in a release that', () => {
  const WAVES = 'sin(5*x) + x/9 + cos(7*y) + y/9';
  const BOX = { x: [0, 9], y: [0, 9] } as const;
  const minimumOf = async (formula: string) => (await minimize(formula, BOX)).value?.[1] ?? NaN;

  test('separates what the writer solved as one', async () => {
    await minimize(WAVES, BOX, { ...STOPPED, preset: 'tapamo' });
    const edit = ({ options }: Checkpoint) => ({ options: { ...options, preset: 'auto' } });
    const result = await resumeEdited(edit, { transport: 'sim', workers: 2, checkpoint });
    expect(result).toMatchObject({ status: 'solved', notes: [BEGAN_AGAIN] });
    expect(result.value?.[1]).toBeCloseTo(await minimumOf(WAVES), 5);
    expect(inheritedBoxes(result)).toBe(0);
    expect(await resume(checkpoint)).toMatchObject({ status: 'solved', notes: [] });
  });

  test('has the same variables in its parts, but other functions of them', async () => {
    const doubled = '2*sin(5*x) + x/9 + cos(7*y) + y/9';
    await minimize(doubled, BOX, { ...STOPPED, maxBoxes: 3 });
    const result = await resumeEdited(() => ({ source: { format: 'inline', minimize: WAVES, variables: BOX } }));
    expect(result.notes).toEqual([BEGAN_AGAIN]);
    expect(result.value?.[1]).toBeCloseTo(await minimumOf(WAVES), 5);
  });

  test('measures its Lipschitz constants in other lengths', async () => {
    await minimize(CAMEL, CAMEL_BOX, { ...STOPPED, method: 'lipschitz' });
    const result = await resumeEdited(({ options }) => ({ options: { ...options, constant: 'global' } }), {
      maxBoxes: 5,
    });
    expect(result.notes).toContainEqual(BEGAN_AGAIN);
  });
});

test.each(['ln(x - 8) + (y - 1)^2', 'x^2 + y^2 + 1/3', 'atan(x)*1e308*9 + y^2'])(
  'this release goes on from its own checkpoint of %s',
  async (formula) => {
    await minimize(formula, { x: [-Infinity, 9], y: [-1, 2] }, { ...STOPPED, maxBoxes: 1 });
    const result = await resumeEdited(() => ({}), { maxBoxes: 1 });
    expect(result.notes).not.toContainEqual(BEGAN_AGAIN);
  },
);
