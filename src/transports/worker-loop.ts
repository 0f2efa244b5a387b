import { enterPhase, Lookout } from '../model/stopping.ts';
import type { Rank } from '../parallel/rank.ts';
import { ROOT } from '../parallel/tree.ts';
import { RunClock } from './clock.ts';
import { failureOf } from './failure.ts';
import type { Link, Packet } from './link.ts';
import { MAX_PACKETS_IN_A_ROW, Slicer } from './slices.ts';
import type { Assemble } from './transport.ts';
import { WorkerInbox } from './worker-inbox.ts';

/**
 * Drives one worker's rank in real time, from its `job` to its `dismiss`. What the rank throws goes to the root.
 * `onLook` is called many times a second during a long step.
 */
export async function serveJob<Job>(link: Link, assemble: Assemble<Job>, onLook?: () => void): Promise<void> {
  const order = await firstPacket(link);
  if (order.tag !== 'job') return;
  const { job, id, rankCount } = order;
  const inbox = new WorkerInbox(link, id);
  const serve = async (): Promise<'finished' | 'dismissed'> => {
    const clock = new RunClock();
    const rank = await assemble(job as Job, { id, rankCount, send: link.send.bind(link), now: clock.now });
    link.send(ROOT, { tag: 'ready', id, cores: link.cores?.() ?? [] });
    if ((await awaitOpening(inbox, rank, clock)) === 'dismissed') return 'dismissed';
    enterPhase('searching');
    return work(link, inbox, rank, clock);
  };
  const lookout = new Lookout('compiling', () => {
    onLook?.();
    return inbox.isOverdue();
  });
  try {
    if ((await lookout.over(serve)) === 'dismissed') return;
  } catch (thrown) {
    link.send(ROOT, failureOf(thrown));
  }
  // Requests from other ranks may still come, and need no answer.
  while ((await inbox.next()).tag !== 'dismiss');
}

async function firstPacket(link: Link): Promise<Packet> {
  for (;;) {
    const packet = link.receive();
    if (packet !== undefined) return packet;
    await link.wait(Infinity);
  }
}

/** A peer that was opened first may already be talking. The rank keeps what it says. */
async function awaitOpening(inbox: WorkerInbox, rank: Rank, clock: RunClock): Promise<'open' | 'dismissed'> {
  for (;;) {
    const packet = await inbox.next();
    if (packet.tag === 'dismiss') return 'dismissed';
    if ('from' in packet) rank.receive(packet);
    if (packet.tag !== 'open') continue;
    clock.follow(packet.originSeconds, packet.elapsedSeconds);
    rank.open();
    return 'open';
  }
}

async function work(link: Link, inbox: WorkerInbox, rank: Rank, clock: RunClock): Promise<'finished' | 'dismissed'> {
  const slicer = new Slicer();
  for (;;) {
    const mail = drain(inbox, rank, clock);
    if (mail === 'dismissed') return mail;
    if (rank.isFinished) return 'finished';
    if (!rank.isIdle) slicer.workOneSlice(rank);
    else if (mail === 'drained') await link.wait(Infinity);
    if (slicer.isTurnOver(link.turnSeconds)) await slicer.passTurn();
  }
}

function drain(inbox: WorkerInbox, rank: Rank, clock: RunClock): 'drained' | 'more' | 'dismissed' {
  for (let count = 0; count < MAX_PACKETS_IN_A_ROW; count++) {
    const startSeconds = clock.now();
    const packet = inbox.receive();
    if (packet === undefined) return 'drained';
    if (packet.tag === 'dismiss') return 'dismissed';
    if ('from' in packet) rank.receive(packet, startSeconds);
  }
  return 'more';
}
