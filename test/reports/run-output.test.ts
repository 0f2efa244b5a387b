import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeTimeline } from '../../src/reports/run/trace-events.ts';
import { formatResult } from '../../src/reports/text/text-result.ts';
import { runProblem } from '../../src/solver/api/run-problem.ts';
import { readProblem } from '../../src/solver/read-problem.ts';

const PARALLEL = { preset: 'tapamo', transport: 'sim', workers: 3, scheme: 'ring' };
const run = async (options, name = 'l3') => runProblem(await readProblem(name), options, { record: true });

describe('a result', () => {
  it.each([
    [PARALLEL, { method: 'interval', preset: 'tapamo', scheme: 'ring', transport: 'sim', seed: 1 }],
    [{ workers: 0 }, { preset: 'auto', scheme: null, transport: 'threads' }],
    [
      { workers: 0, method: 'black-box' },
      { method: 'black-box', preset: null },
    ],
    [
      { ...PARALLEL, scheme: 'ring:ringLimit=2', ringLimit: 9, ringPush: 'none', maxSend: 4 },
      { scheme: 'ring:ringLimit=2:ring-push=none' },
    ],
  ])('names how it was made with %o', async (options, names) => {
    expect((await run(options, 'br')).result.stats).toMatchObject(names);
  });

  it('ends with a line on the ranks, if there were several', async () => {
    const { result } = await run(PARALLEL);
    const { ranks, seconds, messages } = result.stats;
    const busy = ranks.reduce((total, rank) => total + rank.busySeconds, 0);
    const sent = Object.values(messages).reduce((total, amount) => total + amount);
    const line = `scheme ring, 4 ranks (simulated), utilization ${Math.round((25 * busy) / seconds)}%, ${sent.toLocaleString('en')} messages`;
    for (const tables of [[], ['a table']]) expect(formatResult(result, 'l3', tables).split('\n').at(-2)).toBe(line);
    expect(formatResult((await run({ workers: 0 }, 'br')).result)).not.toContain('utilization');
  });

  it('lists all solutions if they fit a screen, and else a few', async () => {
    const { result } = await run({ workers: 0 });
    const listed = (solutions) => formatResult({ ...result, solutions }).match(/^ {2}box /gm).length;
    expect([listed(result.solutions.slice(0, 12)), listed(result.solutions)]).toEqual([12, 6]);
    expect(formatResult(result)).toContain('and 12 more');
  });
});

describe('a timeline', () => {
  it("has each rank's busy time in spans that do not overlap, and an arrow for each transfer", async () => {
    const recorded = await run(PARALLEL);
    const folder = mkdtempSync(join(tmpdir(), 'infimum-'));
    await writeTimeline(join(folder, 'run.json'), recorded);
    const { traceEvents, otherData } = JSON.parse(readFileSync(join(folder, 'run.json'), 'utf8'));
    rmSync(folder, { recursive: true });

    expect(otherData).toMatchObject({ problem: 'l3', scheme: 'ring', simulated: true });
    const threads = traceEvents.filter(({ name }) => name === 'thread_name');
    expect(threads.map(({ args }) => args.name)).toEqual(['rank 0', 'rank 1', 'rank 2', 'rank 3']);
    for (const [rank, { tid }] of threads.entries()) {
      const spans = traceEvents.filter((event) => event.tid === tid && event.cat === 'work');
      const busySeconds = spans.reduce((total, { dur }) => total + dur, 0) / 1e6;
      expect(busySeconds / recorded.result.stats.ranks[rank].busySeconds).toBeCloseTo(1, 2);
      expect(spans.slice(1).filter(({ ts }, index) => ts < spans[index].ts + spans[index].dur)).toEqual([]);
    }
    const ids = (ph) => traceEvents.filter((event) => event.ph === ph).map(({ id }) => id);
    expect(ids('s')).toHaveLength(recorded.recordings.reduce((total, { transferCount }) => total + transferCount, 0));
    expect(ids('f').sort()).toEqual(ids('s').sort());
    const starts = new Map(traceEvents.filter(({ ph }) => ph === 's').map(({ id, ts }) => [id, ts]));
    expect(traceEvents.filter(({ ph, id, ts }) => ph === 'f' && !(ts > starts.get(id)))).toEqual([]);
    expect(traceEvents.findLast(({ name }) => name === 'bound').args.upper).toBeCloseTo(-186.7309, 3);
  });
});
