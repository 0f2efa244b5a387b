import { setTimeout as sleep } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import type { Crew, Ending } from '../link.ts';
import { WorkerDeath } from '../transport.ts';
import { borrowPool, returnPool } from './pools.ts';
import { PortLink, type Wiring, wire } from './port-link.ts';

/** A thread that is blocked in a system call cannot be ended, and the run must not wait for it. */
const END_MILLISECONDS = 250;

/** Each worker is one task of a pool, and lasts as long as the run. */
export class ThreadCrew implements Crew {
  readonly link: PortLink;
  death?: WorkerDeath;
  private readonly pool: Piscina;
  private readonly tasks: Promise<void>[];

  constructor(filename: string, workers: number) {
    const [own, ...others] = wire(workers + 1);
    this.link = new PortLink(own);
    this.pool = borrowPool(filename, workers);
    this.tasks = others.map((wiring) => this.host(wiring));
  }

  disband(ending: Ending): Promise<void> | undefined {
    this.link.close();
    // After a failure the other threads may be deep in an item that never ends.
    if (ending === 'failed')
      return Promise.race([this.pool.destroy(), sleep(END_MILLISECONDS, undefined, { ref: false })]);
    returnPool(this.pool, ending === 'unneeded' ? Promise.all(this.tasks) : undefined);
    return undefined;
  }

  /** The task catches all that its rank throws, so it fails only if its thread does. */
  private async host(wiring: Wiring): Promise<void> {
    try {
      await this.pool.run(wiring, { transferList: wiring.ports.filter((port) => port !== null) });
    } catch (error) {
      this.death ??= new WorkerDeath(wiring.id, error instanceof Error ? error.message : String(error));
      this.link.wake(0);
    }
  }
}
