// The command among signals, broken streams, limits and launchers.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, describe, expect, test } from 'vitest';
import { CAMEL_FLAGS, ENDLESS_FLAGS, expectTrueOfCamel } from '../support/camel.ts';
import { COMMAND, scratchFolder, startCommand } from '../support/command.ts';
import { until } from '../support/workers.ts';
import { FAMILIES, isInstalled } from '../transports/mpi/installed.ts';

const { folder, pathOf, remove } = scratchFolder();
afterAll(remove);
const isLinux = process.platform === 'linux';

/** In the script, `$INFIMUM` is the command. */
async function shell(script: string, env = {}) {
  const child = spawn('sh', ['-c', script], {
    cwd: folder,
    env: { ...process.env, INFIMUM: `${process.execPath} ${COMMAND}`, ...env },
    timeout: 60_000,
  });
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (seen[name] += text));
  const [status] = await once(child, 'close');
  return { status, ...seen, solved: seen.stdout.match(/: solved/g)?.length ?? 0 };
}

describe.runIf(isLinux)('signals', () => {
  test.each(['SIGHUP', 'SIGUSR1'] as const)('%s to all processes ends the run with a result', async (signal) => {
    const trace = pathOf(`${signal}.jsonl`);
    const flags = [
      '--json',
      '--transport',
      'cluster',
      '--workers',
      '1',
      '--trace',
      trace,
      '--checkpoint',
      pathOf(signal),
    ];
    const child = spawn(process.execPath, [COMMAND, ...CAMEL_FLAGS, ...ENDLESS_FLAGS, ...flags], { detached: true });
    const output = child.stdout.toArray();
    await until(() => existsSync(trace) && readFileSync(trace, 'utf8').includes('tag_box'));
    process.kill(-child.pid, signal);
    const result = JSON.parse((await output).join(''));
    expectTrueOfCamel(result);
    expect(result.stats.recoveries).toBe(0);
    expect(result.notes).toContainEqual(expect.stringContaining('can be resumed'));
  });

  test('a signal is heard in the middle of a step', async () => {
    const formula = 'sum(i=1:300, sum(j=1:300, sin(x(i)*x(j) + i)/(i + j)))';
    const flags = [
      '--minimize',
      formula,
      '--var',
      'x[300] in [-2, 3]',
      '--workers',
      '0',
      '--json',
      '--log-level',
      'info',
    ];
    const { child, seen, finished } = startCommand(flags);
    await until(() => seen.stderr.includes('started'));
    await sleep(100);
    while (child.exitCode === null && child.signalCode === null) await sleep(child.kill('SIGTERM') ? 50 : 0);
    const { status, notes, solutions } = JSON.parse((await finished).stdout);
    expect(status).toBe('stopped');
    expect(notes).toContainEqual(expect.stringContaining('ended while compiling'));
    expect(solutions[0].box).toEqual(new Array(300).fill([-2, 3]));
  });

  test("a second Ctrl-C leaves even a user's function that never returns", async () => {
    const source = "export const bounds = { x: [0, 1] }; export default () => { console.error('stuck'); for (;;); };";
    writeFileSync(pathOf('stuck.mjs'), source);
    const { child, seen, finished } = startCommand([pathOf('stuck.mjs'), '--workers', '0']);
    await until(() => seen.stderr.includes('stuck'));
    while (child.exitCode === null && child.signalCode === null) await sleep(child.kill('SIGINT') ? 200 : 0);
    expect(await finished).toMatchObject({ status: 130, stderr: expect.stringMatching(/without a result\n$/) });
  });
});

test.runIf(isLinux)('a standard error that cannot be written costs no result', async () => {
  expect(await shell('$INFIMUM br --log-level debug 2>/dev/full')).toMatchObject({ status: 0, solved: 1 });
});

describe.runIf(isLinux && process.allowedNodeEnvironmentFlags.has('--disable-wasm-trap-handler'))(
  'under ulimit -v',
  () => {
    test.each(['--workers 5', '--workers 1 --transport cluster'])('the command works with %s', async (flags) => {
      const ended = await shell(`ulimit -v 8000000; $INFIMUM br --start-workers together ${flags}`);
      expect(ended).toMatchObject({ status: 0, solved: 1, stderr: '' });
    });

    test('more threads than fit are refused', async () => {
      const ended = await shell('ulimit -v 4000000; $INFIMUM br --workers 100');
      expect(ended).toMatchObject({ status: 2, stderr: expect.stringContaining('ulimit -v') });
    });

    test('a program can solve again and again, and then start threads', async () => {
      const source = `
        const { minimize } = require(${JSON.stringify(COMMAND.replace(/run\.js$/, 'index.js'))});
        const solve = (options) => minimize('sin(5*x)', { x: [0, 3] }, options);
        (async () => {
          for (let i = 0; i < 30; i++) await solve({ workers: 0 });
          console.log(':', (await solve({ workers: 3, startWorkers: 'together' })).status);
        })();`;
      writeFileSync(pathOf('loop.cjs'), source);
      const ended = await shell(`ulimit -v 8000000; ${process.execPath} --disable-wasm-trap-handler loop.cjs`);
      expect(ended).toMatchObject({ status: 0, solved: 1 });
    });

    test('the library names the cause and the cure', async () => {
      const library = JSON.stringify(COMMAND.replace(/run\.js$/, 'index.js'));
      writeFileSync(
        pathOf('call.cjs'),
        `require(${library}).minimize('x^2', { x: [0, 1] }).catch((e) => console.log(e.message));`,
      );
      const { stdout } = await shell(`ulimit -v 8000000; ${process.execPath} call.cjs`);
      expect(stdout).toMatch(/ulimit -v.*--disable-wasm-trap-handler/);
    });
  },
);

test('copies that an unknown launcher has started say so, unless they were told to stay apart', async () => {
  const srun = { SLURM_STEP_NUM_TASKS: '4', SLURM_PROCID: '0' };
  expect(await shell('$INFIMUM br', srun)).toMatchObject({
    solved: 1,
    stderr: expect.stringContaining('several copies'),
  });
  expect(await shell('$INFIMUM br', { ...srun, INFIMUM_MPI: 'off' })).toMatchObject({ solved: 1, stderr: '' });
});

for (const { family, launcher, flags, compiler } of FAMILIES) {
  const launch = (script: string, more = '') => shell(`${launcher} ${flags.join(' ')} ${more} -n 2 sh -c '${script}'`);

  describe.runIf(isInstalled(launcher))(`under the launcher of ${family}`, () => {
    test('each rank can solve its own problem, or ask for the version alone', async () => {
      const script = '$INFIMUM br --transport threads; [ $PMI_RANK$PMIX_RANK = 0 ] || $INFIMUM --version';
      const ended = await launch(script);
      expect(ended).toMatchObject({ status: 0, solved: 2, stderr: '', stdout: expect.stringMatching(/^infimum \d/m) });
    });

    test.runIf(isLinux && isInstalled(compiler))('an MPI program can call the command', async () => {
      const body = 'MPI_Init(0, 0); int status = system("$INFIMUM br"); MPI_Finalize(); return status != 0;';
      writeFileSync(pathOf('caller.c'), `#include <mpi.h>\n#include <stdlib.h>\nint main(void) { ${body} }`);
      await shell(`${compiler} caller.c -o caller`);
      expect(await launch('./caller')).toMatchObject({ status: 0, solved: 2, stderr: '' });
    });

    test.runIf(isLinux)('ranks with commands of their own are noticed, also under ulimit -v', async () => {
      const ended = await launch('ulimit -v 8000000; exec $INFIMUM br --seed 1$PMI_RANK$PMIX_RANK');
      expect(ended).toMatchObject({ status: 0, solved: 1, stderr: expect.stringContaining('different commands') });
    });

    test.runIf(family === 'mpich')('-pmi-port makes one run', async () => {
      const ended = await launch('exec $INFIMUM br', '-pmi-port');
      expect(ended).toMatchObject({ status: 0, solved: 1, stdout: expect.stringContaining('2 ranks') });
    });

    test.runIf(family === 'openmpi')('--transport mpi joins where the launcher is not known', async () => {
      const ended = await launch('unset OMPI_COMM_WORLD_SIZE; exec $INFIMUM br --transport mpi');
      expect(ended).toMatchObject({ status: 0, solved: 1, stdout: expect.stringContaining('2 ranks') });
    });
  });
}
