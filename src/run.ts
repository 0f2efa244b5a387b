/** The command `infimum`. */
import { main } from './cli/main.ts';
import { needsNoGuardsFlag } from './kernel/core/memory.ts';
import { surviveFailedWrites, surviveHangUp } from './transports/system/standard-streams.ts';

/** A user's module may leave a timer or a connection open. */
const LINGER_MS = 1000;

surviveFailedWrites();
surviveHangUp();
const work = needsNoGuardsFlag()
  ? import('./cli/relaunch.ts').then(({ relaunchWithoutGuards }) => relaunchWithoutGuards())
  : main(process.argv.slice(2));

work.then((status) => {
  process.exitCode = status;
  // Left to itself, Node would first take its heap apart. Another listener may have more work to start.
  process.once('beforeExit', () => process.listenerCount('beforeExit') > 0 || process.exit());
  setTimeout(() => process.stdout.write('', () => process.exit()), LINGER_MS).unref();
});
