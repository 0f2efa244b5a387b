import { describe, expect, test } from 'vitest';
import { SCHEME_NAMES } from '../../src/parallel/scheme-settings.ts';
import { hostileRunOf } from './support/hostile.ts';
import { realRun } from './support/real-search.ts';

describe.each(SCHEME_NAMES)('%s', (name) => {
  test('ends, with every box and the sequential answer, on 60 hostile machines', () => {
    for (let seed = 0; seed < 60; seed++) expect(() => hostileRunOf(name, seed), `seed ${seed}`).not.toThrow();
  });

  test('gives the sequential answer of the interval search, through snapshots and crashes', async () => {
    for (let seed = 0; seed < 3; seed++) await expect(realRun(name, seed), `seed ${seed}`).resolves.toBeUndefined();
  });
});
