import { fileURLToPath } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import { type RootsResult, resume, roots } from '../../src/index.ts';
import { SCHEME_NAMES } from '../../src/parallel/scheme-settings.ts';
import { scratchFolder } from '../support/command.ts';

const { pathOf, remove } = scratchFolder();
afterAll(remove);

/** 7 × 7 roots, of which 13 lie on faces. */
const EQUATIONS = ['sin(x) = 0', 'sin(y)*(2 + cos(x*y)) = 0'];
const BOX = { x: [0, 20], y: [0, 20] } as const;

function expectAllRoots({ status, solutions }: RootsResult) {
  expect(status).toBe('solved');
  expect(solutions.every(({ unique }) => unique)).toBe(true);
  const multiples = solutions.map(({ box }) => box.map(([lo]) => Math.round(lo / Math.PI)).join());
  expect([solutions.length, new Set(multiples).size]).toEqual([49, 49]);
}

it.each(SCHEME_NAMES)('finds each root once under %s', async (scheme) => {
  const result = await roots(EQUATIONS, BOX, { transport: 'sim', workers: 4, scheme, operator: 'krawczyk' });
  expectAllRoots(result);
  expect(result.stats.ranks.filter(({ boxes }) => boxes > 0).length).toBeGreaterThan(1);
});

it.each(['threads', 'cluster'] as const)('and on %s', async (transport) => {
  expectAllRoots(await roots(EQUATIONS, BOX, { transport, workers: 2 }));
});

it('goes on from a checkpoint, on other ranks', async () => {
  const checkpoint = pathOf('roots.ckpt');
  const stopped = await roots(EQUATIONS, BOX, { transport: 'sim', workers: 2, maxBoxes: 40, checkpoint });
  expect(stopped.status).toBe('stopped');
  expectAllRoots(await resume(checkpoint, { transport: 'sim', workers: 5, scheme: 'ring' }));
});

it('goes on from the checkpoint of the first release', async () => {
  expectAllRoots(await resume(fileURLToPath(new URL('fixtures/version-1.ckpt', import.meta.url)), { workers: 0 }));
});
