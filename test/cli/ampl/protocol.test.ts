import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { optionsOf } from '../../../src/cli/ampl/protocol.ts';
import { EVERY_SEGMENT, nlFile } from '../../formats/nl/samples.ts';
import { COMMAND, scratchFolder } from '../../support/command.ts';

const { pathOf, remove } = scratchFolder();
afterAll(remove);

/** Calls the command as a client does, and reads the answer as one does. */
function call(text, words = [], operand = 'stub.nl') {
  const answer = pathOf('stub.sol');
  rmSync(answer, { force: true });
  writeFileSync(pathOf('stub.nl'), text);
  const { status, stderr } = spawnSync(process.execPath, [COMMAND, pathOf(operand), '-AMPL', ...words], {
    encoding: 'utf8',
  });
  if (!existsSync(answer)) return { status, stderr };
  const [message, body] = readFileSync(answer, 'utf8').split('\n\nOptions\n3\n1\n1\n0\n');
  const lines = body.trimEnd().split('\n');
  const code = Number(/^objno 0 (\d+)$/.exec(lines.pop())[1]);
  return { status, message, code, counts: lines.slice(0, 4).map(Number), primals: lines.slice(4).map(Number) };
}

const onInterval = (expression) => nlFile({ variables: 1 }, `O0 0, ${expression}, b, 0 -1 1`);

test('writes the point, and the enclosure in the message', () => {
  const answer = call(nlFile({}, 'O0 1, o1, v1, o5, o1, v0, n0.25, n2, b, 0 -1 1, 0 0 3'), ['tol=1e-9'], 'stub');
  expect(answer).toMatchObject({ status: 0, code: 0, counts: [0, 0, 2, 2], primals: [expect.closeTo(0.25, 4), 3] });
  const [lo, hi] = JSON.parse(/global maximum in (\[.*\])/.exec(answer.message)[1]);
  expect(lo <= 3 && 3 <= hi && hi - lo <= 1e-9).toBe(true);
});

test.each([
  ['infeasible', onInterval('o39, o1, v0, n2'), [], 200],
  ['unbounded', onInterval('o3, n1, v0'), [], 300],
  ['stopped', onInterval('o0, o41, o2, n900, v0, o41, o2, n1271, v0'), ['max_boxes=1'], 400],
  ['solved', nlFile({ variables: 1, objectives: 0 }, 'b, 0 2 3'), [], 0],
])('%s has its code, and exit status 0', (verdict, text, words, code) => {
  expect(call(text, words)).toMatchObject({ status: 0, code, message: expect.stringContaining(`: ${verdict}`) });
});

test('counts every row of a constrained problem, and gives no duals', () => {
  // On v1 = v0 + 3 the objective grows with v0, until v0² + v1 = 20.
  const v0 = (Math.sqrt(69) - 1) / 2;
  const primals = [expect.closeTo(v0, 5), expect.closeTo(v0 + 3, 5)];
  expect(call(EVERY_SEGMENT)).toMatchObject({ code: 0, counts: [3, 0, 2, 2], primals });
});

test('a refusal leaves no answer', () => {
  const misfit = nlFile({ header: { 7: ' 0 9 0 0 0' } }, 'O0 0, v0, b, 3, 3');
  expect(call(misfit)).toEqual({ status: 2, stderr: expect.stringContaining('the counts of integer variables') });
});

test('options come from the environment, and the command line overrides them', () => {
  const variable = ' tol = 1 rel_tol 0.5 trace="a b.log" workers=3';
  expect(optionsOf(variable, ['tol=2', 'time-limit=9', 'checkpoint=c=d e'])).toEqual({
    tol: 2,
    relTol: 0.5,
    trace: 'a b.log',
    workers: 3,
    timeLimit: 9,
    checkpoint: 'c=d e',
  });
  expect(() => optionsOf('', ['timelimit=9'])).toThrow(/^the option timelimit is unknown.*timeLimit/);
});
