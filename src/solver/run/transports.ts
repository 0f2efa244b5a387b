import { nodesUnder } from '../../model/traversal.ts';
import { isBuiltIn, splitSpec } from '../../parallel/scheme-spec.ts';
import { mpi } from '../../transports/mpi/mpi.ts';
import { sequential } from '../../transports/sequential.ts';
import type { FormulaSize } from '../../transports/sim/costs.ts';
import type { Transport } from '../../transports/transport.ts';
import { withDefaults } from '../options/option.ts';
import { SIMULATOR_OPTIONS } from '../options/simulator.ts';
import type { SourcedProblem } from '../sourced-problem.ts';
import type { Plan } from './plan.ts';

export async function loadTransport(plan: Plan): Promise<Transport> {
  const transport = await namedTransport(plan);
  const { name = '' } = splitSpec(plan.orders.scheme.name) ?? {};
  const isSimulated = plan.placement.transport === 'sim';
  if (isBuiltIn(name) && !isSimulated) return transport;
  return (await import('../schemes/stalls.ts')).reportingStalls(transport, name, isSimulated);
}

/** A transport's code is loaded only when it is asked for. */
async function namedTransport({ problem, settings, placement }: Plan): Promise<Transport> {
  const { transport, workers } = placement;
  if (transport === 'sim') {
    const { simulator } = await import('../../transports/sim/simulator.ts');
    return simulator({ ...withDefaults(SIMULATOR_OPTIONS, settings), seed: settings.seed }, formulaSizeOf(problem));
  }
  if (transport === 'mpi') return mpi;
  if (workers === 0) return sequential;
  if (transport === 'cluster') return (await import('../../transports/cluster/cluster.ts')).cluster;
  return (await import('../../transports/threads/threads.ts')).threads;
}

/** Counts what the problem itself uses: an earlier search may have added derivatives to its graph. */
export function formulaSizeOf({ graph, objective, constraints, variables }: SourcedProblem): FormulaSize {
  const bodies = [...(objective ? [objective] : []), ...constraints].map(({ body }) => body);
  const operations = nodesUnder(graph, bodies).filter((node) => graph.isOperation(node)).length;
  return { operations, variables: variables.length };
}
