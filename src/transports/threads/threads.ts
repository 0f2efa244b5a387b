import { runRoot } from '../root-loop.ts';
import { workerFile } from '../system/worker-files.ts';
import type { Transport } from '../transport.ts';

/** Worker threads, hosted by piscina, which is loaded only once they are wanted. `filename` is their entry point. */
export function threadTransport(filename?: string): Transport {
  return {
    run: (launch) =>
      runRoot(launch, async (workers) => {
        const { ThreadCrew } = await import('./crew.ts');
        return new ThreadCrew(filename ?? workerFile('thread'), workers);
      }),
  };
}

export const threads: Transport = threadTransport();
