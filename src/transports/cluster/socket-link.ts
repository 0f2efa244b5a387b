import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { decode, encode } from '../codec.ts';
import type { Link, Packet } from '../link.ts';
import { FrameReader, headerOf } from './frames.ts';

/** A rank that is in a long step cannot read its sockets, but it can see this file. */
const STOP_FILE = 'stop';

/**
 * Node's own channel joins a worker only to its parent, and a root that relayed every packet would distort any
 * comparison of schemes. So each rank listens on a local socket in a private folder, and a sender calls it directly.
 */
export class SocketLink implements Link {
  /** Packets arrive only through the event loop, and a pass of it costs some microseconds. */
  readonly turnSeconds: number = 500e-6;
  private readonly folder: string;
  private readonly onBreak: (peer: number | undefined, error: Error) => void;
  private readonly server: Server = createServer((socket) => this.listenTo(socket));
  private readonly outgoing: Map<number, Socket> = new Map();
  private readonly incoming: Socket[] = [];
  private readonly held: Map<number, Buffer[]> = new Map();
  private inbox: Buffer[] = [];
  private nextInInbox: number = 0;
  private wake: (() => void) | undefined;

  /** `onBreak` learns of a connection that failed, and so of packets that are lost. */
  constructor(folder: string, onBreak: (peer: number | undefined, error: Error) => void) {
    this.folder = folder;
    this.onBreak = onBreak;
  }

  async listen(id: number, rankCount: number): Promise<void> {
    // Without `exclusive`, a cluster worker would ask its primary to listen for it.
    await once(this.server.listen({ path: this.addressOf(id), exclusive: true, backlog: rankCount }), 'listening');
    this.server.on('error', (error) => this.onBreak(undefined, error));
  }

  /** Keeps back the packets for a rank that does not listen yet. Returns the function that lets them go. */
  holdPacketsFor(to: number): () => void {
    const payloads: Buffer[] = [];
    this.held.set(to, payloads);
    return () => {
      if (this.held.delete(to)) for (const payload of payloads) this.write(to, payload);
    };
  }

  send(to: number, packet: Packet): void {
    this.write(to, encode(packet));
    if (packet.tag === 'tag_stop') this.postStop();
  }

  isStopPosted(): boolean {
    return existsSync(join(this.folder, STOP_FILE));
  }

  receive(): Packet | undefined {
    if (this.nextInInbox === this.inbox.length) return undefined;
    const payload = this.inbox[this.nextInInbox++];
    if (2 * this.nextInInbox >= this.inbox.length) {
      this.inbox = this.inbox.slice(this.nextInInbox);
      this.nextInInbox = 0;
    }
    return decode(payload) as Packet;
  }

  wait(maxSeconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = maxSeconds < Infinity ? setTimeout(resolve, maxSeconds * 1000) : undefined;
      this.wake = (): void => {
        this.wake = undefined;
        clearTimeout(timer);
        resolve();
      };
    });
  }

  close(): void {
    this.held.clear();
    this.server.close();
    for (const socket of [...this.outgoing.values(), ...this.incoming]) socket.destroy();
  }

  private postStop(): void {
    try {
      if (!this.isStopPosted()) writeFileSync(join(this.folder, STOP_FILE), '');
    } catch {
      // On a full disk the packet alone must do.
    }
  }

  private addressOf(id: number): string {
    return join(process.platform === 'win32' ? '\\\\?\\pipe' : '', this.folder, String(id));
  }

  private write(to: number, payload: Buffer): void {
    const held = this.held.get(to);
    if (held) return void held.push(payload);
    const socket = this.outgoing.get(to) ?? this.call(to);
    socket.cork();
    socket.write(headerOf(payload));
    socket.write(payload);
    socket.uncork();
  }

  private call(to: number): Socket {
    const socket = connect(this.addressOf(to)).on('error', (error) => this.onBreak(to, error));
    this.outgoing.set(to, socket);
    return socket;
  }

  private listenTo(socket: Socket): void {
    const frames = new FrameReader();
    this.incoming.push(socket);
    socket.on('error', (error) => this.onBreak(undefined, error));
    socket.on('data', (chunk) => {
      frames.read(chunk, (payload) => this.inbox.push(payload));
      this.wake?.();
    });
  }
}
