import { describe, expect, it } from 'vitest';
import { SCHEME_NAMES } from '../../src/parallel/scheme-settings.ts';
import { checkStudyOptions } from '../../src/study/options.ts';
import { planOf, trialsOf } from '../../src/study/plan.ts';
import { sweep } from '../../src/study/sweep.ts';
import { warmUp } from '../../src/study/warm-up.ts';

/** The result of a solver whose ranks each work for 1 of 2 seconds, after 3 of start-up. */
function resultOf({ workers }, fields = {}) {
  const ranks = Array(workers + 1).fill({ boxes: 10, busySeconds: 1, messages: 6, messageSeconds: 0.5 });
  const stats = {
    seconds: 5,
    startupSeconds: 3,
    cores: 2,
    boxes: 10,
    evaluations: { f: 4, gradient: 3 },
    ranks,
    utilization: 0.5,
    recoveries: 0,
  };
  return { status: 'solved', verified: true, value: [0, 1], solutions: [], stats, ...fields };
}

async function runsOf(given, solver, hooks = {}, earlier = []) {
  const runs = [];
  for await (const run of sweep(planOf(['p'], given, 2), async (_, options) => solver(options), hooks, earlier))
    runs.push(run);
  return runs;
}

describe('a plan', () => {
  it('interleaves its repeats, and turns the order each round', () => {
    const trials = trialsOf(planOf(['p'], { ranks: [2, 1, 2], schemes: ['ring', 'static'], repeat: 2 }, 0));
    expect(trials.map(({ scheme }) => scheme).join(' ')).toBe('sequential ring static sequential static ring');
  });

  it('doubles the ranks up to those at hand', () => {
    expect([1, 2, 6, 8].map((most) => planOf(['p'], {}, most).ranks)).toEqual([
      [1],
      [1, 2],
      [1, 2, 4, 6],
      [1, 2, 4, 8],
    ]);
  });

  it('has all schemes for "all", and tells problems of one name apart', () => {
    const { schemes, problems } = planOf(['p', 'p', 'p'], { schemes: 'all' }, 2);
    expect([schemes, problems]).toEqual([SCHEME_NAMES, ['p', 'p (2)', 'p (3)']]);
  });

  it('takes "all" beside a variant', () => {
    const { schemes } = planOf(['p'], checkStudyOptions({ schemes: ['ring:ring-limit=2', 'all'] }), 2);
    expect(schemes).toEqual(['ring:ring-limit=2', ...SCHEME_NAMES]);
  });

  it.each([
    [{ ranks: [] }, /ranks must be/],
    [{ ranks: [0] }, /1 or more/],
    [{ schemes: ['rings'] }, /schemes must be all, or .*ring/],
    [{ scheme: 'ring', schemes: 'all' }, /cannot be combined/],
    [{ checkpoint: 'file' }, /single solve/],
    [{ continue: true }, /needs --out/],
    [{ versus: 'ring' }, /versus must name/],
  ])('is refused for %o', (options, message) => {
    expect(() => planOf(['p'], checkStudyOptions(options), 2)).toThrow(message);
  });
});

describe('a sweep', () => {
  it('passes on the options, and gives each round the next seed', async () => {
    const calls = [];
    const given = { ranks: [3], schemes: ['ring'], repeat: 2, seed: 7, method: 'lipschitz', transport: 'mpi' };
    await runsOf(given, (options) => calls.push(options) && resultOf(options));
    const shared = { method: 'lipschitz', transport: 'mpi', startWorkers: 'together' };
    expect(calls).toEqual([
      { ...shared, workers: 0, seed: 7 },
      { ...shared, workers: 2, seed: 7, scheme: 'ring' },
      { ...shared, workers: 0, seed: 8 },
      { ...shared, workers: 2, seed: 8, scheme: 'ring' },
    ]);
  });

  it('takes its measures over the solving time, and marks more ranks than cores', async () => {
    const runs = await runsOf({ ranks: [2, 3], repeat: 1 }, resultOf);
    expect(runs.map((run) => run.oversubscribed)).toEqual([false, false, true]);
    expect(runs[2]).toMatchObject({ seconds: 2, startupSeconds: 3, utilization: 0.5, rootLoad: 0.25, evaluations: 7 });
  });

  it('catches a scheme, or a whole preset, with another answer', async () => {
    const given = { ranks: [2], schemes: ['ring', 'static'], presets: ['auto', 'tapamo'], repeat: 1 };
    const isWrong = ({ scheme, preset }) => scheme === 'static' || preset === 'tapamo';
    const runs = await runsOf(given, (options) => resultOf(options, isWrong(options) ? { value: [2, 3] } : {}));
    expect(runs.map(({ verdict }) => verdict)).toEqual(['agrees', 'agrees', ...Array(4).fill('contradicts')]);
  });

  it('marks a run in which a worker died', async () => {
    const solver = (options) =>
      resultOf(options, { stats: { ...resultOf(options).stats, recoveries: options.workers } });
    expect((await runsOf({ ranks: [2], repeat: 1 }, solver)).map(({ recoveries }) => recoveries)).toEqual([0, 1]);
  });

  it('makes only the runs that are lacking, and checks them against the stored answers', async () => {
    const given = { ranks: [2], schemes: ['ring', 'static', 'mediator', 'leadership'], repeat: 1 };
    const solution = { box: [[4, 5]], unique: true };
    const earlier = (await runsOf(given, (options) => resultOf(options, { solutions: [solution] }))).slice(0, 2);
    const answers = {
      static: { solutions: [solution] },
      mediator: { solutions: [solution, solution] },
      leadership: { solutions: [solution], value: [2, 3] },
    };
    const runs = await runsOf(given, (options) => resultOf(options, answers[options.scheme]), {}, earlier);
    expect(runs.map(({ scheme, verdict }) => `${scheme} ${verdict}`)).toEqual([
      'static agrees',
      'mediator differs',
      'leadership contradicts',
    ]);
    // With nothing but the stored answer to go by.
    const [wrong] = await runsOf(given, (options) => resultOf(options, answers.leadership), {}, earlier);
    expect(wrong.verdict).toBe('contradicts');
  });

  it('drops the run that an interruption cut short, and keeps those before it', async () => {
    const controller = new AbortController();
    const onProgress = ({ finishedRuns }) => finishedRuns === 2 && controller.abort();
    const solver = (options) => resultOf(options, controller.signal.aborted ? { status: 'stopped' } : {});
    const runs = await runsOf({ ranks: [2, 4] }, solver, { signal: controller.signal, onProgress });
    expect(runs.map(({ ranks }) => ranks)).toEqual([1, 2]);
  });
});

describe('the warm-up', () => {
  function warmUpAt(rateOfRun, given = {}) {
    let runs = 0;
    const solver = async (_, options) => ({ stats: { ...resultOf(options).stats, boxes: rateOfRun(runs++, options) } });
    return warmUp(planOf(['p'], { ranks: [1], ...given }, 1), solver, {});
  }

  it.each([
    ['is steady at once', [100, 101, 99], 3],
    ['settles late', [10, 20, 40, 80, 100, 102, 101], 7],
    ['stalls for one run', [10, 10, 50, 100, 100, 100], 6],
  ])('goes on until the speed has stopped rising, if it %s', async (_, rates, runs) => {
    expect(await warmUpAt((run) => rates[run])).toEqual([
      { problem: 'p', preset: 'auto', ranks: 1, runs, steady: true },
    ]);
  });

  it('gives up, and says so', async () => {
    expect(await warmUpAt((run) => 2 ** run)).toMatchObject([{ steady: false }]);
  });

  it('reaches every scheme, and the most ranks', async () => {
    const seen = new Set();
    await warmUpAt((_, { scheme, workers }) => seen.add(`${scheme} ${workers}`) && 1, {
      ranks: [2, 4],
      schemes: ['ring', 'static'],
    });
    expect([...seen].sort()).toEqual(['ring 1', 'ring 3', 'static 1', 'undefined 0']);
  });
});
