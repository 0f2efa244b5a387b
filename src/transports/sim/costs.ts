/** What things cost in the simulator. The defaults come from scripts/measure-costs.ts. */
import { LOOK_SECONDS, SLICE_SECONDS } from '../slices.ts';

/** In microseconds: the price of work that is charged by the box and the evaluation. */
export interface CountCosts {
  /** Of taking a box from the list, splitting it and storing its parts. */
  readonly simBoxCost: number;
  readonly simFCost: number;
  readonly simGradientCost: number;
  readonly simHessianCost: number;
  readonly simContractionCost: number;
}

/** Times are in microseconds. */
export interface Costs extends CountCosts {
  /** All work takes this many times as long. */
  readonly simWorkScale: number;
  /** And this many times as long again when there are several ranks, as if they shared caches or cores. */
  readonly simCrowding: number;
  /** Of a message, on the clock of its sender and of its receiver. */
  readonly simSendCost: number;
  readonly simReceiveCost: number;
  /** Of each kilobyte of a message, on both of those clocks. */
  readonly simKilobyteCost: number;
  readonly simLatency: number;
  /** A message takes between 1 and 1 + `simJitter` latencies, by the seed. */
  readonly simJitter: number;
  /** Of each rank's outgoing link, in megabytes a second. */
  readonly simBandwidth: number;
  /** Of a look at the mail, with the scheme's turn. */
  readonly simLookCost: number;
  /** The longest that a rank works between two looks. */
  readonly simSlice: number;
}

export interface FormulaSize {
  readonly operations: number;
  readonly variables: number;
}

/** The processor's costs are those of MPI. The latency and the bandwidth are assumed, for a fast cluster network. */
export const FIXED_COSTS = {
  simWorkScale: 1,
  simCrowding: 1,
  simSendCost: 2.3,
  simReceiveCost: 2.3,
  simKilobyteCost: 0.8,
  simLatency: 2,
  simJitter: 0.1,
  simBandwidth: 10_000,
  simLookCost: 1e6 * LOOK_SECONDS,
  simSlice: 1e6 * SLICE_SECONDS,
} satisfies Partial<Costs>;

/** What a unit of effort takes on an AMD EPYC. `benchmarks/simulator.ts work` prints the value that fits best. */
export const EFFORT_MICROSECONDS = 2.7e-3;

export interface Tariff extends Costs {
  /** Whether work is charged by the search's own count of its effort, if it keeps one. */
  readonly chargesEffort: boolean;
}

/**
 * Work is charged by counts, never by a clock, so that a run can be repeated exactly. Whoever prices a box or an
 * evaluation describes a machine of their own, and pays the others of those prices by the formula's size.
 */
export function costsOf(given: Partial<Costs>, { operations, variables }: FormulaSize): Tariff {
  const bySize: CountCosts = {
    simBoxCost: 4.2 * Math.max(1, variables),
    simFCost: 0.006 * operations,
    simGradientCost: 0.005 * operations,
    simHessianCost: 0.004 * operations * variables,
    simContractionCost: 0.005 * operations,
  };
  return { ...FIXED_COSTS, ...bySize, ...given, chargesEffort: !Object.keys(bySize).some((name) => name in given) };
}
