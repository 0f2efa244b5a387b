import { InputError } from '../../model/input-error.ts';
import { Stall, StallAlarm } from '../../parallel/guard/stall.ts';
import { ROOT } from '../../parallel/tree.ts';
import type { Launch, Transport } from '../../transports/transport.ts';

/** Makes a stall the scheme's fault. A built-in one meets only a flood, when thousands of simulated ranks broadcast. */
export function reportingStalls(transport: Transport, scheme: string, isSimulated: boolean): Transport {
  return {
    run: (launch) =>
      transport.run(isSimulated ? launch : withAlarm(launch)).catch((error: unknown) => {
        throw error instanceof Stall ? new InputError(`the scheme ${scheme} ${error.message}`) : error;
      }),
  };
}

function withAlarm(launch: Launch): Launch {
  let alarm: StallAlarm | undefined;
  return {
    ...launch,
    assemble: async (communicator) => {
      const rank = await launch.assemble(communicator);
      if (communicator.id === ROOT) alarm = new StallAlarm(rank);
      return rank;
    },
    watch: (seconds) => {
      launch.watch(seconds);
      alarm?.watch(seconds);
    },
  };
}
