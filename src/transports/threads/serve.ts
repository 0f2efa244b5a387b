import { shareAddressSpace } from '../../kernel/core/memory.ts';
import type { Assemble } from '../transport.ts';
import { serveJob } from '../worker-loop.ts';
import { PortLink, type Wiring } from './port-link.ts';

/** The task that a worker thread's entry point exports. */
export function threadTask<Job>(assemble: Assemble<Job>): (wiring: Wiring) => Promise<void> {
  return async (wiring) => {
    shareAddressSpace(wiring.ports.length);
    const link = new PortLink(wiring);
    await serveJob(link, assemble);
    link.close();
  };
}
