import { OWN_TAG_CODE, TAG_CODES } from '../../parallel/messages.ts';
import { seconds, sleep } from '../clock.ts';
import { decode, encode } from '../codec.ts';
import type { Control, Ending, Link, Packet } from '../link.ts';
import { ownCores } from './host-cores.ts';
import type { World } from './world.ts';

/** The ranks' tags are MPI's tags, so that a tracing tool shows the protocol. Our own lie well above them. */
const MPI_TAGS: Readonly<Record<Packet['tag'], number>> = {
  ...TAG_CODES,
  ...({ job: 1001, ready: 1002, open: 1003, failed: 1004, dismiss: 1005, call: 1006, present: 1007 } satisfies Record<
    Control['tag'],
    number
  >),
};

/** The job that ends the launch. No run follows it. */
const LAST_JOB = Infinity;

/**
 * MPI's own waiting spins, so we poll, and sleep in between for a share of the time that we have already waited.
 * That delays a packet by no more than this share, and a rank that idles long costs next to nothing.
 */
const SLEEP_SHARE = 1 / 8;
const SPIN_SECONDS = 50e-6;
const MAX_SLEEP_SECONDS = 0.025;
/** The root sleeps in its caller's thread, and a long payload moves only between sleeps. */
const BRIEF_SLEEP_SECONDS = 0.001;

/** One launch serves many jobs. Each packet bears the number of its job, so that none strays into the next. */
export class MpiLink implements Link {
  readonly turnSeconds: number = 0.05;
  readonly cores: () => string[] = ownCores;
  /** On the root: how the last job ended. */
  lastEnding: Ending = 'finished';
  private readonly world: World;
  private jobNumber: number = 0;
  private activeSeconds: number = seconds();

  constructor(world: World) {
    this.world = world;
  }

  /** On a worker: whether the root has ended the launch. */
  get isOver(): boolean {
    return this.jobNumber === LAST_JOB;
  }

  /** On the root. Workers learn the number with their job. */
  beginJob(): void {
    this.jobNumber++;
  }

  endJob(ending: Ending): void {
    this.lastEnding = ending;
  }

  /** On the root. */
  endLaunch(): void {
    this.jobNumber = LAST_JOB;
    for (let rank = 1; rank < this.world.size; rank++) this.send(rank, { tag: 'dismiss' });
  }

  send(to: number, packet: Packet): void {
    this.world.send(to, MPI_TAGS[packet.tag] ?? OWN_TAG_CODE, encode([this.jobNumber, packet]));
    this.noteActivity(packet);
  }

  receive(): Packet | undefined {
    for (let payload = this.world.receive(); payload !== undefined; payload = this.world.receive()) {
      const [jobNumber, packet] = decode(payload) as [number, Packet];
      if (jobNumber < this.jobNumber) continue;
      this.jobNumber = jobNumber;
      this.noteActivity(packet);
      return packet;
    }
    return undefined;
  }

  wait(maxSeconds: number): undefined {
    const idleSeconds = seconds() - this.activeSeconds;
    if (idleSeconds < SPIN_SECONDS) return;
    const limitSeconds = this.world.rank === 0 || this.world.isTransferring ? BRIEF_SLEEP_SECONDS : MAX_SLEEP_SECONDS;
    sleep(Math.min(idleSeconds * SLEEP_SHARE, limitSeconds, maxSeconds));
  }

  /** The roll call is no sign that more is coming. */
  private noteActivity({ tag }: Packet): void {
    if (tag !== 'call' && tag !== 'present') this.activeSeconds = seconds();
  }
}
