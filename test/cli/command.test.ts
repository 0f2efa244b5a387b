import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, describe, expect, test } from 'vitest';
import { readArguments } from '../../src/cli/command/arguments.ts';
import { COMMANDS } from '../../src/cli/commands.ts';
import { helpOf } from '../../src/cli/help.ts';
import { solveCommand } from '../../src/cli/solve/command.ts';
import { DEFAULT_PROBLEM } from '../../src/cli/solve/default-problem.ts';
import { flagOf } from '../../src/solver/options/option.ts';
import {
  CAMEL_FLAGS,
  CAMEL_MINIMIZERS,
  ENDLESS_FLAGS,
  expectCamelSolved,
  expectTrueOfCamel,
} from '../support/camel.ts';
import { runCommand, scratchFolder, startCommand } from '../support/command.ts';
import { until } from '../support/workers.ts';

const { folder, pathOf, remove } = scratchFolder();
afterAll(remove);

describe('the result', () => {
  test('is printed for people', async () => {
    const { status, stdout, stderr } = await runCommand(['shcb']);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).toMatch(/^shcb: solved\nminimum in \[-1\.031628\d+, -1\.031628\d+\]/);
    expect(stdout).toMatch(/these 2 boxes:\n {2}box 1, proved to hold exactly one local minimizer\n {4}x\(1\) in \[/);
  });

  test('is printed as JSON, with the paving in a file', async () => {
    const { status, stdout } = await runCommand(['solve', ...CAMEL_FLAGS, '--json', '--paving', pathOf('boxes.csv')]);
    expect(status).toBe(0);
    expectCamelSolved(JSON.parse(stdout));
    const [header, ...lines] = readFileSync(pathOf('boxes.csv'), 'utf8').trimEnd().split('\n');
    expect(header).toBe('x_lo,x_hi,y_lo,y_hi');
    const rows = lines.map((line) => line.split(',').map(Number));
    for (const [x, y] of CAMEL_MINIMIZERS)
      expect(rows.some(([a, b, c, d]) => a <= x && x <= b && c <= y && y <= d)).toBe(true);
  });

  test.each([
    ['-x^2', 'solved', 0, /minimum in \[-1/],
    ['sqrt(x - 2)', 'infeasible', 0, /infeasible: at no point/],
    ['1/x', 'unbounded', 3, /unbounded as far as doubles reach/],
  ])('of %s is %s, with exit status %i', async (formula, _, expected, text) => {
    const { status, stdout } = await runCommand(['--minimize', formula, '--var', 'x in [-1, 1]']);
    expect(status).toBe(expected);
    expect(stdout).toMatch(text);
  });

  test('of a system lists its roots, and with --stats what the tests did', async () => {
    const { status, stdout } = await runCommand([
      'roots',
      '--subject-to',
      'x^2 = 2',
      '--var',
      'x in [0, 2]',
      '--stats',
    ]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/box 1, proved to hold exactly one root\n {4}x in \[1\.41421356/);
    expect(stdout).toMatch(/^test +calls +discarded +narrowed +evaluations$/m);
  });

  test('may go unread', async () => {
    const { child, finished } = startCommand(['shcb']);
    child.stdout.destroy();
    expect(await finished).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('the problem', () => {
  test('comes from standard input, such as a built-in one printed', async () => {
    const { stdout: input } = await runCommand(['problems', 'shcb']);
    expectCamelSolved(JSON.parse((await runCommand(['-', '--json'], { input })).stdout));
  });

  test('is a file before it is a built-in name', async () => {
    writeFileSync(pathOf('kow'), 'Variables mine in [1, 2]; Minimize mine;');
    expect(JSON.parse((await runCommand(['kow', '--json'], { cwd: folder })).stdout).variables).toEqual(['mine']);
  });

  test('is a built-in one if none is given', async () => {
    const { status, stdout, stderr } = await runCommand(['--max-boxes', '3', '--json']);
    expect(stderr).toContain(DEFAULT_PROBLEM);
    expect([status, JSON.parse(stdout).status]).toEqual([3, 'stopped']);
  });

  test('is listed', async () => {
    expect((await runCommand(['problems'])).stdout).toMatch(/^kow +4 {2}Kowalik$/m);
  });
});

describe('bad usage', () => {
  test.each([
    ['kow --time-limt 3', "unknown option --time-limt; did you mean '--time-limit'?"],
    ['kow -x', 'unknown option -x'],
    ['kow --tol', 'the option --tol needs a value'],
    ['kow --checkpoint --json', 'the option --checkpoint needs a value'],
    ['slove kow', "unknown command 'slove'; did you mean 'solve'?"],
    ['--json roots a.mbx', 'the command roots must come before the options'],
    ['--minimize x --minimize y', 'the option --minimize is given twice'],
    ['kow —workers 3', 'did you mean --workers, with two hyphens?'],
    ['minimize x^2', 'did you mean --minimize'],
    ['kow gp', "unexpected argument 'gp'"],
  ])('%s is refused', (line, message) => {
    expect(() => readArguments(solveCommand, line.split(' '), Object.keys(COMMANDS))).toThrow(message);
  });

  test.each([
    ['kow --rel-tol -1', 'the option --rel-tol must be a number, 0 or more, not -1'],
    ['kow --minimize x', 'give a problem or type one inline, not both'],
    ['--minimize x', "declare each, as in --var 'x in [0, 1]'"],
    ['roots kow', 'kow has an objective'],
    ['mine.mbx --paving mine.mbx', 'PROBLEM and --paving are the same file'],
    // The search would never end, so these are refused before it.
    ...['report', 'paving', 'trace', 'checkpoint'].map((flag) => [
      `shcb ${ENDLESS_FLAGS.join(' ')} --${flag} nowhere/out`,
      'cannot write nowhere/out: its folder does not exist',
    ]),
  ])('%s exits with 2 and one line', async (line, message) => {
    const { status, stdout, stderr } = await runCommand(line.split(' '), { cwd: folder });
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(/^infimum: .*\n$/);
    expect(stderr).toContain(message);
  });
});

describe('the help', () => {
  test('has examples, subcommands and defaults', async () => {
    const { status, stdout } = await runCommand(['--help']);
    expect(status).toBe(0);
    for (const part of ['Examples:\n  infimum kow', '\n  roots ', '--tol T', '1e-6']) expect(stdout).toContain(part);
    expect((await runCommand(['-v'])).stdout).toMatch(/^infimum \d+\.\d+\.\d+\n$/);
  });

  const flagsIn = (help: string) => Array.from(help.matchAll(/^ {2}(--[\w-]+)/gm), ([, flag]) => flag);

  test.each(Object.keys(COMMANDS))('of %s fits two screens, and has every common option', async (name) => {
    const command = await COMMANDS[name].load();
    const help = helpOf(name, command, false, 100);
    expect(help.split('\n').length).toBeLessThanOrEqual(56);
    expect(flagsIn(help)).toEqual(expect.arrayContaining((command.common ?? []).map(flagOf)));
    expect(help.includes('--help-all')).toBe(command.common !== undefined);
  });

  test('leaves the rare options to --help-all, and those that do not apply to neither', async () => {
    const flagsOf = async (...args: string[]) => flagsIn((await runCommand(args)).stdout);
    expect(await flagsOf('fit', '--help')).not.toContain('--ring-limit');
    const [ofFit, ofRoots] = [await flagsOf('fit', '--help-all'), await flagsOf('roots', '--help-all')];
    expect(ofFit).toContain('--ring-limit');
    expect(ofFit).not.toContain('--integer');
    expect(ofRoots).toContain('--operator');
    expect(ofRoots.filter((flag) => ['--minimize', '--method', '--integer', '--preset'].includes(flag))).toEqual([]);
  });

  test.each(Object.keys(COMMANDS))('of %s gives examples that it accepts', async (name) => {
    const command = await COMMANDS[name].load();
    for (const example of command.examples) {
      const words = Array.from(example.split(' > ')[0].matchAll(/'([^']*)'|\S+/g), ([word, quoted]) => quoted ?? word);
      expect(readArguments(command, words.slice(words[0] === name ? 1 : 0))).toHaveProperty('options');
    }
  });
});

describe.skipIf(process.platform === 'win32')('a signal', () => {
  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 3],
  ] as const)('%s prints a true result and saves the search', async (signal, expected) => {
    const checkpoint = pathOf(`${signal}.ckpt`);
    const { child, finished } = startCommand([...CAMEL_FLAGS, ...ENDLESS_FLAGS, '--json', '--checkpoint', checkpoint]);
    await until(() => existsSync(checkpoint));
    await sleep(150);
    child.kill(signal);
    const { status, stdout } = await finished;
    const result = JSON.parse(stdout);
    expect([status, result.status]).toEqual([expected, 'stopped']);
    expectTrueOfCamel(result);

    const resumed = JSON.parse((await runCommand(['--resume', checkpoint, '--max-boxes', '1', '--json'])).stdout);
    expect(resumed.stats.boxes).toBe(result.stats.boxes + 1);
    expectTrueOfCamel(resumed);
  });

  test('SIGKILL amid frequent checkpoints leaves one that resumes', async () => {
    const checkpoint = pathOf('killed.ckpt');
    const flags = ['--checkpoint', checkpoint, '--checkpoint-every', '0.001', '--log-level', 'info', '--workers', '1'];
    const { child, seen, finished } = startCommand([...CAMEL_FLAGS, ...ENDLESS_FLAGS, ...flags, '--scheme', 'ring']);
    await until(() => seen.stderr.split('saved a checkpoint').length > 6);
    child.kill('SIGKILL');
    await finished;
    const { stdout } = await runCommand(['--resume', checkpoint, '--tol', '0.05', '--workers', '0', '--json']);
    expectCamelSolved(JSON.parse(stdout), 0.05);
  });
});
