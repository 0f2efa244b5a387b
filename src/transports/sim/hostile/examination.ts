/** One scheme through the ordeals of one seed, with a verdict in place of an exception. */
import { AssertionError } from 'node:assert';
import { createContext, Script } from 'node:vm';
import { InputError } from '../../../model/input-error.ts';
import { Stall } from '../../../parallel/guard/stall.ts';
import { describeMessage } from '../../../parallel/messages.ts';
import type { SchemeMaker } from '../../../parallel/scheme.ts';
import { seconds } from '../../clock.ts';
import type { Sent } from './checker.ts';
import { hostileRun, troubledRun } from './ordeals.ts';
import { TooLong } from './trial.ts';

/** Ten times what the most talkative built-in scheme needs as a rule. Ranks that poll through a long stall need more. */
const MAX_EVENTS = 300_000;
/** Of real time: only a clock can end a loop that never calls its host. */
const MAX_SECONDS = 8;
/** The troubled run takes several times as long as the plain one. */
const SEEDS_PER_TROUBLED_RUN = 3;

export interface Examination {
  /** `too-long`: the run was given up, which shows nothing either way. */
  readonly verdict: 'passed' | 'too-long' | 'failed';
  /** Unless it passed: what went wrong, as a sentence without its full stop. */
  readonly fault?: string;
  /** Of the last run, which is the one that failed. */
  readonly rankCount: number;
  /** Its messages as lines of a trace, in the order of sending. Their `time` is in units of one item's work. */
  trace(): Record<string, unknown>[];
}

const timed = { context: createContext({}), script: new Script('task()') };

export function examine(name: string, factory: SchemeMaker, seed: number): Examination {
  let log: [Sent, number][] = [];
  let rankCount = 0;
  let lastTurn = { rank: 0, seconds: seconds() };
  const watched: SchemeMaker = (host) => {
    rankCount = host.rankCount;
    const turn = (): void => {
      lastTurn = { rank: host.rank, seconds: seconds() };
    };
    turn();
    const scheme = factory(host);
    const { receive, act } = scheme;
    scheme.receive = (message) => {
      turn();
      receive.call(scheme, message);
    };
    scheme.act = () => {
      turn();
      act.call(scheme);
    };
    return scheme;
  };
  const candidate = (): SchemeMaker => {
    log = [];
    return watched;
  };
  const changes = { maxEvents: MAX_EVENTS, onSend: (message: Sent, time: number) => log.push([message, time]) };
  const ending = (verdict: Examination['verdict'], fault?: string): Examination => ({
    verdict,
    fault,
    rankCount,
    trace: () => log.map(([{ to, ...message }, time]) => ({ time, to, ...describeMessage(message) })),
  });

  try {
    timed.context.task = (): void => {
      hostileRun(candidate, seed, changes);
      if (seed % SEEDS_PER_TROUBLED_RUN === 0) troubledRun(candidate, seed, changes);
    };
    timed.script.runInContext(timed.context, { timeout: 1000 * MAX_SECONDS });
    return ending('passed');
  } catch (error) {
    if (error instanceof InputError) return ending('failed', error.message);
    if (error instanceof Stall) return ending('failed', `the scheme ${name} ${error.message}`);
    if (error instanceof AssertionError) return ending('failed', `under the scheme ${name}, ${error.message}`);
    if (error instanceof TooLong) return ending('too-long', error.message);
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    if (seconds() - lastTurn.seconds < MAX_SECONDS / 2) return ending('too-long', `the run took over ${MAX_SECONDS} s`);
    return ending(
      'failed',
      `the scheme ${name} is in an endless loop on rank ${lastTurn.rank}: a method does not return`,
    );
  }
}
