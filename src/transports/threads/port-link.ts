/// <reference lib="es2024.sharedmemory" />
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Link, Packet } from '../link.ts';

/** Doorbells lie a cache line apart, so that ringing one does not slow the rank that watches the next. */
const DOORBELL_STRIDE = 16;

/** What a thread needs to take its place among the ranks. */
export interface Wiring {
  readonly id: number;
  /** By rank; null for its own. */
  readonly ports: (MessagePort | null)[];
  /** For each rank, the number of packets ever sent to it. */
  readonly doorbells: Int32Array;
}

/** A channel between every two ranks, so that items go straight from provider to receiver. */
export function wire(rankCount: number): Wiring[] {
  const doorbells = new Int32Array(new SharedArrayBuffer(rankCount * DOORBELL_STRIDE * Int32Array.BYTES_PER_ELEMENT));
  const ports = Array.from({ length: rankCount }, () => new Array<MessagePort | null>(rankCount).fill(null));
  for (let first = 0; first < rankCount; first++) {
    for (let second = 0; second < first; second++) {
      const { port1, port2 } = new MessageChannel();
      ports[first][second] = port1;
      ports[second][first] = port2;
    }
  }
  return ports.map((own, id) => ({ id, ports: own, doorbells }));
}

/** Packets are structured clones on message ports. Shared memory says only who should wake. */
export class PortLink implements Link {
  /** Packets need no event loop, but what a user's objective prints does. */
  readonly turnSeconds: number = 0.05;
  private readonly wiring: Wiring;
  private readonly peers: MessagePort[];
  private readonly ownBell: number;
  /** Wraps round as the doorbell does. */
  private receivedCount: number = 0;
  private nextPeer: number = 0;

  constructor(wiring: Wiring) {
    this.wiring = wiring;
    this.peers = wiring.ports.filter((port) => port !== null);
    this.ownBell = wiring.id * DOORBELL_STRIDE;
  }

  send(to: number, packet: Packet): void {
    // Post first, then ring: whoever hears the bell finds the packet.
    this.wiring.ports[to]?.postMessage(packet);
    Atomics.add(this.wiring.doorbells, to * DOORBELL_STRIDE, 1);
    this.wake(to);
  }

  receive(): Packet | undefined {
    if (Atomics.load(this.wiring.doorbells, this.ownBell) === this.receivedCount) return undefined;
    // The peers take turns, so that a talkative one starves no other.
    for (let tried = 0; tried < this.peers.length; tried++) {
      this.nextPeer = (this.nextPeer + 1) % this.peers.length;
      const entry = receiveMessageOnPort(this.peers[this.nextPeer]);
      if (entry === undefined) continue;
      this.receivedCount = (this.receivedCount + 1) | 0;
      return entry.message;
    }
    return undefined;
  }

  wait(maxSeconds: number): Promise<void> | undefined {
    const { doorbells, id } = this.wiring;
    if (id > 0) return void Atomics.wait(doorbells, this.ownBell, this.receivedCount, maxSeconds * 1000);
    // The root's thread belongs to its caller, and may not block.
    const { value } = Atomics.waitAsync(doorbells, this.ownBell, this.receivedCount, maxSeconds * 1000);
    return Promise.resolve(value).then(() => undefined);
  }

  /** Ends a rank's sleep, without a packet. */
  wake(id: number): void {
    Atomics.notify(this.wiring.doorbells, id * DOORBELL_STRIDE);
  }

  close(): void {
    for (const port of this.peers) port.close();
  }
}
