import type { Rank } from '../parallel/rank.ts';
import { RunClock, seconds } from './clock.ts';
import { errorOf } from './failure.ts';
import { usableCores } from './host.ts';
import type { Crew, Ending, Packet } from './link.ts';
import { RollCall } from './roll-call.ts';
import { MAX_PACKETS_IN_A_ROW, Slicer } from './slices.ts';
import type { Launch, RunFacts, StartPolicy } from './transport.ts';

/** The longest that the root keeps its caller's event loop waiting, unless a single item takes longer. */
const TURN_SECONDS = 0.004;
/** An idle root still has limits to check, and deaths to notice. */
const WATCH_SECONDS = 0.02;
/** A slice may be as short as one box, and limits need no such care. */
const LEAST_WATCH_GAP_SECONDS = 200e-6;
/**
 * How long a run lasts before the root starts the workers. Starting them takes about a tenth of a second, so a shorter
 * run gains nothing. Even `at-once` allows one turn, in which a warm program reads and solves most small problems.
 */
const HIRE_AFTER_SECONDS: Record<StartPolicy, number> = { 'if-it-lasts': 0.1, 'at-once': TURN_SECONDS, together: 0 };

export type Hire = (workers: number) => Crew | Promise<Crew>;

/** Drives rank 0 in real time, in the calling thread. Without `hire` it works alone. */
export function runRoot(launch: Launch, hire?: Hire): Promise<RunFacts> {
  return new RootLoop(launch, launch.workers > 0 ? hire : undefined).run();
}

class RootLoop {
  private readonly launch: Launch;
  private readonly hire: Hire | undefined;
  private readonly clock: RunClock = new RunClock();
  private readonly slicer: Slicer = new Slicer();
  private readonly cores: Set<string> = new Set();
  private readonly calledSeconds: number = seconds();
  private crew: Crew | undefined;
  private rollCall: RollCall | undefined;
  private readyWorkers: number = 0;
  private nextWatchSeconds: number = 0;
  private isOpen: boolean = false;

  constructor(launch: Launch, hire: Hire | undefined) {
    this.launch = launch;
    this.hire = hire;
  }

  async run(): Promise<RunFacts> {
    let ending: Ending = 'failed';
    try {
      // The workers load and compile while the root does.
      await this.hireIfDue();
      const root = await this.launch.assemble({
        id: 0,
        rankCount: this.launch.workers + 1,
        send: (to, message) => this.crew?.link.send(to, message),
        now: this.clock.now,
      });
      if (this.crew && this.launch.start === 'together') await this.awaitWorkers(root, this.crew);
      const startupSeconds = seconds() - this.calledSeconds;
      this.clock.start();
      await this.solve(root);
      ending = this.isOpen ? 'finished' : 'unneeded';
      const cores = this.cores.size || usableCores();
      return { simulated: false, startupSeconds, solvingSeconds: this.clock.now(), cores };
    } finally {
      this.tellWorkers(() => ({ tag: 'dismiss' }));
      await this.crew?.disband(ending);
    }
  }

  private async awaitWorkers(root: Rank, crew: Crew): Promise<void> {
    for (;;) {
      this.launch.watch(0);
      // Without touching an item, the root can answer a request to stop.
      root.work(0);
      if (root.isFinished) return;
      const isDrained = this.drain(root, crew);
      if (this.readyWorkers === this.launch.workers) return;
      if (isDrained) this.rollCall?.review();
      if (isDrained) await crew.link.wait(WATCH_SECONDS);
      await this.slicer.passTurn();
    }
  }

  private async solve(root: Rank): Promise<void> {
    while (!root.isFinished) {
      await this.takeTurn(root);
      if (root.isFinished) return;
      await this.slicer.passTurn();
      if (!this.crew) await this.hireIfDue();
    }
  }

  private async takeTurn(root: Rank): Promise<void> {
    const { crew, slicer } = this;
    const turnSeconds = Math.min(TURN_SECONDS, crew?.link.turnSeconds ?? Infinity);
    do {
      const isDrained = crew === undefined || this.drain(root, crew);
      if (crew && !this.isOpen && this.readyWorkers === this.launch.workers) this.open(root);
      if (root.isFinished) return;
      if (!root.isIdle) slicer.workOneSlice(root);
      else if (isDrained) await crew?.link.wait(WATCH_SECONDS);
      if (!root.isFinished) this.watch(isDrained);
    } while (!slicer.isTurnOver(turnSeconds));
  }

  private watch(isDrained: boolean): void {
    const nowSeconds = this.clock.now();
    if (nowSeconds < this.nextWatchSeconds) return;
    this.nextWatchSeconds = nowSeconds + LEAST_WATCH_GAP_SECONDS;
    this.launch.watch(nowSeconds);
    if (isDrained) this.rollCall?.review();
  }

  private async hireIfDue(): Promise<void> {
    const { workers, start, spentSeconds = 0, onSilence } = this.launch;
    if (!this.hire || spentSeconds + seconds() - this.calledSeconds < HIRE_AFTER_SECONDS[start]) return;
    const job = this.launch.job();
    this.crew = await this.hire(workers);
    const { link } = this.crew;
    for (const core of link.cores?.() ?? []) this.cores.add(core);
    this.tellWorkers((id) => ({ tag: 'job', job, id, rankCount: workers + 1 }));
    if (onSilence) this.rollCall = new RollCall(workers, (id) => link.send(id, { tag: 'call' }), onSilence);
  }

  private open(root: Rank): void {
    this.isOpen = true;
    this.tellWorkers(() => ({
      tag: 'open',
      originSeconds: this.clock.originSeconds,
      elapsedSeconds: this.clock.now(),
    }));
    root.open();
  }

  private tellWorkers(packetFor: (id: number) => Packet): void {
    for (let id = 1; this.crew && id <= this.launch.workers; id++) this.crew.link.send(id, packetFor(id));
  }

  /** Returns whether no packet is left. Throws what befell a worker. */
  private drain(root: Rank, crew: Crew): boolean {
    for (let count = 0; count < MAX_PACKETS_IN_A_ROW; count++) {
      if (crew.death) throw crew.death;
      const startSeconds = this.clock.now();
      const packet = crew.link.receive();
      if (packet === undefined) return true;
      if (packet.tag === 'failed') throw errorOf(packet);
      if (packet.tag === 'ready' || packet.tag === 'present') this.rollCall?.heard(packet.id);
      if (packet.tag === 'ready') {
        this.readyWorkers++;
        for (const core of packet.cores) this.cores.add(core);
      } else if ('from' in packet) root.receive(packet, startSeconds);
    }
    return false;
  }
}
