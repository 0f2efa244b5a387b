import type { RankState } from '../../parallel/reports.ts';
import { lowerBoundOfRows, stateOf } from '../../parallel/survey.ts';
import { ROOT } from '../../parallel/tree.ts';
import { Slicer } from '../slices.ts';
import type { Launch, RunFacts, Transport } from '../transport.ts';
import { type Costs, costsOf, type FormulaSize } from './costs.ts';
import { machineOf } from './machine.ts';
import { Simulation } from './simulation.ts';

/** The longest that a simulation keeps its caller's event loop waiting, in real time. */
const TURN_SECONDS = 0.008;
/** An idle root is watched by the count of events, not by the real clock, so that a run can be repeated exactly. */
const EVENTS_PER_WATCH = 16;

export interface SimulatorSettings extends Partial<Costs> {
  readonly seed: number;
}

/** Runs every rank in the calling thread, in virtual time. The same settings give the same run. */
export function simulator(settings: SimulatorSettings, size: FormulaSize): Transport {
  const costs = costsOf(settings, size);
  return {
    run: (launch) => {
      const rankCount = launch.workers + 1;
      return simulate(new Simulation(machineOf(costs, settings.seed, rankCount), rankCount), launch);
    },
  };
}

async function simulate(simulation: Simulation, launch: Launch): Promise<RunFacts> {
  const { rankCount, ranks } = simulation;
  const slicer = new Slicer();
  for (let id = 0; id < rankCount; id++) {
    simulation.add(await launch.assemble(simulation.communicator(id)));
    ranks[id].open();
    if (slicer.isTurnOver(TURN_SECONDS)) await slicer.passTurn();
  }

  const root = ranks[ROOT];
  const watch = (): void => launch.watch(simulation.clockOf(ROOT));
  root.overview = () => overviewOf(simulation);
  for (let events = 0; !root.isFinished; events++) {
    const concernsRoot = simulation.step() === ROOT;
    if (root.isFinished || !(concernsRoot || events % EVENTS_PER_WATCH === 0)) continue;
    simulation.interrupt(ROOT, watch);
    if (slicer.isTurnOver(TURN_SECONDS)) await slicer.passTurn();
  }
  return { simulated: true, startupSeconds: 0, solvingSeconds: simulation.clockOf(ROOT), cores: rankCount };
}

function overviewOf(simulation: Simulation): RankState[] {
  const { rowLength } = simulation.ranks[ROOT].search;
  const inTransit = simulation
    .inTransit()
    .flatMap((message) =>
      message.tag === 'tag_box' ? { lowerBound: lowerBoundOfRows(message.rows, rowLength), balance: 0 } : [],
    );
  return [...simulation.ranks.map(stateOf), ...inTransit];
}
