import { expect, test } from 'vitest';
import { WorkerInbox } from '../../src/transports/worker-inbox.ts';
import { until } from '../support/workers.ts';

function inboxOf(tags: string[], isStopPosted = () => false) {
  const packets = tags.map((tag) => ({ tag }));
  const sent: unknown[] = [];
  const link = { receive: () => packets.shift(), send: (_, packet) => sent.push(packet), isStopPosted };
  return { inbox: new WorkerInbox(link, 3), packets, sent };
}

test('a worker in a long step answers the roll call, and keeps its other packets in order', () => {
  const { inbox, sent } = inboxOf(['tag_box', 'call', 'tag_ack']);
  expect(inbox.isOverdue()).toBe(false);
  expect(sent).toEqual([{ tag: 'present', id: 3 }]);
  expect([inbox.receive(), inbox.receive(), inbox.receive()]).toEqual([
    { tag: 'tag_box' },
    { tag: 'tag_ack' },
    undefined,
  ]);
});

test("it learns of a stop by packet or by notice, and leaves the next job's packets alone", async () => {
  const cases = [inboxOf(['tag_stop']), inboxOf([], () => true), inboxOf(['dismiss', 'job'])];
  await Promise.all(cases.map(({ inbox }) => until(() => inbox.isOverdue())));
  expect(cases.map(({ packets }) => packets)).toEqual([[], [], [{ tag: 'job' }]]);
});
