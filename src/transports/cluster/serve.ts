import { leaveSignalsToRoot } from '../system/signals.ts';
import { surviveFailedWrites, surviveHangUp } from '../system/standard-streams.ts';
import type { Assemble } from '../transport.ts';
import { serveJob } from '../worker-loop.ts';
import type { WorkerNotice } from './crew.ts';
import { OrphanWatch } from './orphan-watch.ts';
import { SocketLink } from './socket-link.ts';

/** The whole life of a worker process. `runsUserCode` tells whether a job might hang. */
export async function serveProcess<Job>(
  assemble: Assemble<Job>,
  runsUserCode: (job: Job) => boolean = () => true,
): Promise<never> {
  const [folder, id, rankCount, rootPid] = process.argv.slice(2);
  leaveSignalsToRoot();
  surviveFailedWrites();
  surviveHangUp();
  const orphanWatch = new OrphanWatch(Number(rootPid), folder);
  const link = new SocketLink(folder, (_, error) => notify({ infimum: 'broken', cause: error.message }));
  await link.listen(Number(id), Number(rankCount));
  notify({ infimum: 'listening' });
  const assembleWatched: Assemble<Job> = (job, communicator) => {
    if (runsUserCode(job)) orphanWatch.watchFromThread();
    return assemble(job, communicator);
  };
  await serveJob(link, assembleWatched, () => orphanWatch.check());
  // A user's module may have left timers running.
  process.exit(0);
}

/** If the root is gone there is nobody to tell, and this process is about to follow it. */
function notify(notice: WorkerNotice): void {
  process.send?.(notice, () => undefined);
}
