import { afterEach, expect, test, vi } from 'vitest';
import { memoryShareBytes } from '../../src/solver/run/placement.ts';
import { usableMemoryBytes } from '../../src/transports/host.ts';

const launch = vi.hoisted(() => ({ ranksOnHost: 32 }));
vi.mock('../../src/transports/mpi/mpi.ts', () => ({
  mpiRankCount: () => 1,
  mostRanksOnOneHost: () => launch.ranksOnHost,
}));
afterEach(() => vi.unstubAllEnvs());

test('the ranks of one host claim a quarter of its memory between them, however few cores each may use', () => {
  expect(32 * memoryShareBytes({ transport: 'mpi', workers: 127, start: 'together' }, undefined)).toBe(
    usableMemoryBytes() / 4,
  );
});

test('so do copies that a launcher has started side by side', () => {
  vi.stubEnv('OMPI_COMM_WORLD_LOCAL_SIZE', '8');
  expect(8 * 2 * memoryShareBytes({ transport: 'threads', workers: 1, start: 'together' }, undefined)).toBe(
    usableMemoryBytes() / 4,
  );
});
