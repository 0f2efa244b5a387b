import { runRoot } from '../root-loop.ts';
import { workerFile } from '../system/worker-files.ts';
import type { Transport } from '../transport.ts';

/** Worker processes on this machine, started through `node:cluster`. `filename` is their entry point. */
export function clusterTransport(filename?: string): Transport {
  return {
    run: (launch) =>
      runRoot(launch, async (workers) => {
        const { ProcessCrew } = await import('./crew.ts');
        return ProcessCrew.hire(filename ?? workerFile('process'), workers);
      }),
  };
}

export const cluster: Transport = clusterTransport();
