import { afterEach, expect, test, vi } from 'vitest';
import { RowQueue } from '../../src/covering/row-queue.ts';
import { Core } from '../../src/kernel/core/core.ts';

afterEach(() => vi.restoreAllMocks());

test('a queue is full before its core is, however much memory the user allows', () => {
  const coreBytes = 64_000;
  vi.spyOn(Core.prototype, 'maxBytes', 'get').mockReturnValue(coreBytes);
  const row = new Float64Array(6);
  const queue = new RowQueue(row.length, { field: 0, sign: 1 }, 1);
  while (queue.fullness(Infinity) < 1 && queue.length * row.byteLength < coreBytes) queue.push(row);
  expect(queue.length * row.byteLength).toBeLessThan(coreBytes / 2);
  expect(queue.fullness(queue.length * 128)).toBeGreaterThanOrEqual(1);
  expect(queue.fullness(queue.length * 32)).toBe(2);
});
