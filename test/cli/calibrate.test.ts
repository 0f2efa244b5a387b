import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';

const KOW = ['kow', '--preset', 'tapamo', '--transport', 'sim', '--max-boxes', '500', '--json'];
const workOf = async (...flags: string[]) =>
  JSON.parse((await runCommand([...KOW, ...flags])).stdout).stats.ranks.reduce(
    (sum, rank) => sum + rank.busySeconds,
    0,
  );

test('calibrate prints options that the simulator takes, and that scale its work', async () => {
  const { status, stdout } = await runCommand(['calibrate', 'siirola-6', '--preset', 'tapamo', '--seconds', '0.1']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^(--sim-[a-z-]+ [\d.e+-]+[ \n]){5}$/)]);
  const flags = stdout.trim().split(' ');
  const scale = Number(flags[flags.indexOf('--sim-work-scale') + 1]);
  expect((await workOf('--workers', '0', ...flags)) / (await workOf('--workers', '0'))).toBeCloseTo(scale, 6);
});

test('a problem that ends at once cannot be timed', async () => {
  const { status, stderr } = await runCommand(['calibrate', 'br', '--seconds', '600', '--quiet']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('solved too soon to be timed')]);
});
