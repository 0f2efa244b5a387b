import type { Rank } from '../parallel/rank.ts';
import { ROOT } from '../parallel/tree.ts';
import { RunClock } from './clock.ts';
import { failureOf } from './failure.ts';
import type { Link, Packet } from './link.ts';
import { MAX_PACKETS_IN_A_ROW, Slicer } from './slices.ts';
import type { Assemble } from './transport.ts';

/** Drives one worker's rank in real time, from its `job` to its `dismiss`. What the rank throws goes to the root. */
export async function serveJob<Job>(link: Link, assemble: Assemble<Job>): Promise<void> {
  const order = await nextPacket(link);
  if (order.tag !== 'job') return;
  try {
    const clock = new RunClock();
    const { job, id, rankCount } = order;
    const rank = await assemble(job as Job, { id, rankCount, send: link.send.bind(link), now: clock.now });
    link.send(ROOT, { tag: 'ready', cores: link.cores?.() ?? [] });
    if ((await awaitOpening(link, rank, clock)) === 'dismissed') return;
    if ((await work(link, rank, clock)) === 'dismissed') return;
  } catch (thrown) {
    link.send(ROOT, failureOf(thrown));
  }
  // Requests from other ranks may still come, and need no answer.
  while ((await nextPacket(link)).tag !== 'dismiss');
}

async function nextPacket(link: Link): Promise<Packet> {
  for (;;) {
    const packet = link.receive();
    if (packet !== undefined) return packet;
    await link.wait(Infinity);
  }
}

/** A peer that was opened first may already be talking. The rank keeps what it says. */
async function awaitOpening(link: Link, rank: Rank, clock: RunClock): Promise<'open' | 'dismissed'> {
  for (;;) {
    const packet = await nextPacket(link);
    if (packet.tag === 'dismiss') return 'dismissed';
    if ('from' in packet) rank.receive(packet);
    if (packet.tag !== 'open') continue;
    clock.follow(packet.originSeconds, packet.elapsedSeconds);
    rank.open();
    return 'open';
  }
}

async function work(link: Link, rank: Rank, clock: RunClock): Promise<'finished' | 'dismissed'> {
  const slicer = new Slicer();
  for (;;) {
    const mail = drain(link, rank, clock);
    if (mail === 'dismissed') return mail;
    if (rank.isFinished) return 'finished';
    if (rank.isIdle) {
      if (mail === 'drained') await link.wait(Infinity);
    } else slicer.workOneSlice(rank);
    if (slicer.isTurnOver(link.turnSeconds)) await slicer.passTurn();
  }
}

function drain(link: Link, rank: Rank, clock: RunClock): 'drained' | 'more' | 'dismissed' {
  for (let count = 0; count < MAX_PACKETS_IN_A_ROW; count++) {
    const startSeconds = clock.now();
    const packet = link.receive();
    if (packet === undefined) return 'drained';
    if (packet.tag === 'dismiss') return 'dismissed';
    if ('from' in packet) rank.receive(packet, startSeconds);
  }
  return 'more';
}
