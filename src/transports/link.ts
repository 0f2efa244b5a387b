import type { Phase } from '../model/stopping.ts';
import type { Message } from '../parallel/messages.ts';
import type { WorkerDeath } from './transport.ts';

/**
 * What a transport says on its own account, around the ranks' messages. The root sends `job`, the worker answers
 * `ready`, and when all have, the root sends `open`. A worker stays until `dismiss`, which may come at any point,
 * so one that ends earlier has died. Meanwhile it answers each `call` with `present`.
 */
export type Control =
  | { readonly tag: 'job'; readonly job: unknown; readonly id: number; readonly rankCount: number }
  | { readonly tag: 'ready'; readonly id: number; readonly cores: readonly string[] }
  | { readonly tag: 'open'; readonly originSeconds: number; readonly elapsedSeconds: number }
  | {
      readonly tag: 'failed';
      readonly name: string;
      readonly message: string;
      readonly stack?: string;
      readonly phase?: Phase;
    }
  | { readonly tag: 'call' }
  | { readonly tag: 'present'; readonly id: number }
  | { readonly tag: 'dismiss' };

export type Packet = Message | Control;

/** One rank's end of the connections to all the others: the only part that differs between real transports. */
export interface Link {
  /** How long a rank may work before the event loop must run, if packets are to move. */
  readonly turnSeconds: number;
  /** Never blocks. Packets between two ranks keep their order. */
  send(to: number, packet: Packet): void;
  /** Never blocks. */
  receive(): Packet | undefined;
  /** Sleeps until a packet may have come, and at most `maxSeconds`. Call it only after `receive` has found nothing. */
  wait(maxSeconds: number): Promise<void> | undefined;
  /** For a link whose packets need the event loop: whether a `tag_stop` has been sent, to any rank. */
  isStopPosted?(): boolean;
  /** Names the cores that this rank may run on, if the ranks do not all share one set. */
  cores?(): string[];
}

/** `unneeded`: the root finished alone, and the workers may still be starting. */
export type Ending = 'finished' | 'unneeded' | 'failed';

/** The workers of one run, as the root sees them. */
export interface Crew {
  readonly link: Link;
  readonly death?: WorkerDeath;
  /** Called once, after `dismiss` is sent. Leaves nothing behind that would keep Node alive for long. */
  disband(ending: Ending): Promise<void> | undefined;
}
