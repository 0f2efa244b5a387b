// A user's scheme, behind its guard. `calmRun` checks every box and the answer of each run that ends.
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/model/input-error.ts';
import { guarded } from '../../src/parallel/guard/guard.ts';
import { TreeSearch } from '../../src/transports/sim/hostile/tree-search.ts';
import { calmRun, LEAVES } from './support/calm.ts';

const run = (factory) => calmRun((host) => guarded('mine.mjs', factory, host), 3);
const acting = (act) => (host) => ({ receive() {}, act: () => host.rank === 1 && act(host) });
const sending = (letter) => acting((host) => host.send(1, letter));
const answering = (methods) => () => ({ receive() {}, act() {}, ...methods });

/** Deals boxes round the ranks, and lets `meddle` see each message. */
const dealing = (meddle) => (host) => ({
  receive: (message) => meddle(host, message),
  act() {},
  worked() {
    meddle(host, {});
    if (host.list.length > 4) host.give(host.randomOtherRank(), 2);
  },
});

const circular: Record<string, unknown> = {};
circular.self = circular;

describe('a fault ends the run with a message', () => {
  test.each([
    [() => undefined, /in its default export: it returned undefined, not an object/],
    [() => ({ act() {} }), /whose receive is undefined/],
    [answering({ quota: 3 }), /whose quota is 3, not a function/],
    [async () => ({}), /cannot be async/],
    [answering({ act: () => Promise.reject(new Error('late')) }), /in act\(\): it returned a promise/],
    [acting(() => JSON.parse('{')), /on rank 1, in act\(\): it threw SyntaxError/],
    [answering({ quota: () => Number.NaN }), /in quota\(\): it returned NaN/],
    [answering({ quota: () => 0.5 }), /returned 0.5/],
    [answering({ route: () => 1 }), /returned 1, not an array/],
    [answering({ route: () => [3] }), /routed a bound to 3, but the ranks are 0 to 2/],
    [(host) => answering({ quota: () => host.give(1, 1) })(), /called host.give, but may only answer/],
    [acting((host) => host.give(host.rank, 1)), /to its own rank/],
    [acting((host) => host.give(-1, 1)), /gave boxes to -1/],
    [acting((host) => host.give('0', 1)), /gave boxes to '0'/],
    [acting((host) => host.give(0, 0)), /gave 0 boxes/],
    [acting((host) => host.give(0, 1.5)), /gave 1.5 boxes/],
    [acting((host) => host.give(0, 1, 'first')), /chose the boxes 'first'/],
    [acting((host) => host.give(0, 1)), /from an empty list/],
    [acting((host) => host.give(0, 1, 'best', { rows: new Float64Array(0) })), /note that sets 'rows'/],
    [acting((host) => host.give(0, 1, 'best', { incumbent: Float64Array.of(-1) })), /note that sets 'incumbent'/],
    [sending('hello'), /sent 'hello' as a message/],
    [sending({}), /whose tag is undefined/],
    [sending({ tag: 'constructor' }), /whose tag is 'constructor'/],
    [sending({ tag: 'tag_box', rows: new Float64Array(3) }), /only by host.give/],
    ...['tag_ack', 'tag_finish', 'tag_sol', 'tag_stop', 'tag_grant', 'tag_state', 'dismiss'].map((tag) => [
      sending({ tag }),
      /only the solver itself may send/,
    ]),
    [sending({ tag: 'tag_new_minimum', incumbent: Float64Array.of(-1, 0) }), /an incumbent that no search found/],
    [sending({ tag: 'mine', incumbent: Float64Array.of(-1, 0) }), /an incumbent that no search found/],
    [sending({ tag: 'tag_new_minimum' }), /an incumbent that no search found/],
    [sending({ tag: 'mine', ranks: new Set() }), /an object of the class Set in 'ranks'/],
    [sending({ tag: 'mine', reply() {} }), /a function in 'reply'/],
    [sending({ tag: 'mine', circular }), /holds itself/],
    [acting((host) => host.send(host.rank, { tag: 'again' })), /to its own rank without end/],
    [
      acting((host) => {
        while (host.list.length === 0);
      }),
      /endless loop/,
    ],
  ])('case %#', (factory, message) => {
    expect(() => run(factory)).toThrow(message);
    expect(() => run(factory)).toThrow(InputError);
  });

  test('even if the scheme catches it', () => {
    const act = (host) => {
      try {
        host.send(1, { tag: 'tag_finish' });
      } catch {}
    };
    expect(() => run(acting(act))).toThrow(/sent 'tag_finish'/);
  });

  test('a call from outside its methods does nothing, and is reported at the next', () => {
    let kept: { give(to: number, count: number): void } | undefined;
    const keeping = (host) => {
      if (host.rank === 0) kept = host;
      return answering({})();
    };
    const meddle = () => void kept?.give(1, 1);
    expect(() => calmRun((host) => guarded('mine.mjs', keeping, host), 2, { meddle })).toThrow(/has no timers/);
  });

  test('a bound that it has changed is not sent', () => {
    const act = (host) => {
      host.list.incumbent[0] = -1;
      host.send(0, { tag: 'tag_new_minimum', incumbent: host.list.incumbent });
    };
    expect(() => run(acting(act))).toThrow(/no search found/);
  });
});

describe('a stall is told from a slow run', () => {
  test('a deadlock names the ranks that hold boxes', () => {
    expect(() => run(answering({ quota: () => 0 }))).toThrow(/deadlock.*rank 0 holds 1/);
  });

  test('so does a livelock', () => {
    const juggling = (host) =>
      answering({ act: () => host.list.length > 0 && host.give(host.randomOtherRank(), 1), quota: () => 0 })();
    expect(() => run(juggling)).toThrow(/livelock/);
  });

  test('a master may deal out thousands of items that are ruled out as they arrive', () => {
    class NeverPurging extends TreeSearch {
      seed() {
        this.accept(Float64Array.from(LEAVES.values.flatMap((_, leaf) => LEAVES.item(leaf, 1))));
      }
      offer(incumbent) {
        if (incumbent[0] < this.incumbent[0]) this.incumbent = incumbent;
      }
    }
    const { summary } = calmRun({ name: 'master-slave' }, 2, { newSearch: () => new NeverPurging(LEAVES) });
    expect(summary.outcome.value).toEqual([LEAVES.minimum, LEAVES.minimum]);
    expect(summary.counters.boxes).toBe(LEAVES.minimizers.length);
  });

  test('ranks may poll each other through an item that takes many thousand messages', () => {
    const polling = (host) => ({
      receive: ({ tag, from }) => tag === 'ping' && host.send(from, { tag: 'ping' }),
      act() {},
      ...(host.rank === 1 && (host.send(2, { tag: 'ping' }) ?? {})),
    });
    const { log } = calmRun((host) => guarded('mine.mjs', polling, host), 3, { maxBoxes: 2 }, { simBoxCost: 1e5 });
    expect(log.length).toBeGreaterThan(10_000);
  });
});

describe('the answer stays true', () => {
  test('with only receive and act', () => {
    expect(run(answering({})).summary.outcome.status).toBe('solved');
  });

  test('when it scribbles on all that it can reach', () => {
    const { summary } = run(
      dealing((host, message) => {
        for (const array of [host.list.incumbent, message.incumbent, message.rows]) array?.fill(-1e9);
        message.survey = 99;
      }),
    );
    expect(summary.ranks.every(({ boxes }) => boxes > 0)).toBe(true);
  });

  test('the list offers no way into the search', () => {
    run((host) => {
      expect(Object.keys(host.list).sort()).toEqual(['incumbent', 'length', 'nextLowerBound']);
      expect(Object.getPrototypeOf(host.list)).toBe(Object.prototype);
      return answering({})();
    });
  });

  test('a letter is a copy, bears its true sender, and may carry a bound that came from elsewhere', () => {
    const { sent, summary } = run(
      dealing((host, message) => {
        if (message.tag !== 'tag_new_minimum' || host.rank !== 1) return;
        const letter = { ...message, tag: 'gossip', trail: [1] };
        host.send(2, letter);
        letter.trail.push(2);
      }),
    );
    expect(summary.messages.gossip).toBeGreaterThan(0);
    for (const message of sent('gossip' as never)) expect(message).toMatchObject({ from: 1, trail: [1] });
  });
});
