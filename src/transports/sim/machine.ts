import { seededRandom } from '../../numerics/random.ts';
import type { Counters } from '../../search/search.ts';
import { EFFORT_MICROSECONDS, type Tariff } from './costs.ts';

/** The computer that is simulated: how long everything takes, in seconds. */
export interface Machine {
  /** The longest that a rank works between two looks at its mail, and what a look costs. */
  readonly sliceSeconds: number;
  readonly lookSeconds: number;
  /** Of all the work that the counters show. */
  workSeconds(counters: Counters): number;
  sendSeconds(bytes: number): number;
  receiveSeconds(bytes: number): number;
  /** How long a message occupies its sender's link. */
  linkSeconds(bytes: number): number;
  /** From leaving that link until arriving. */
  latencySeconds(from: number, to: number): number;
  /** What else a rank loses before a look. */
  pauseSeconds(rank: number): number;
}

const MICROSECOND = 1e-6;
/** The ranks' own streams of random numbers are numbered from 0. */
const NETWORK_STREAM = -1;

/** Equal ranks on a switched network. */
export function machineOf(costs: Tariff, seed: number, rankCount: number): Machine {
  const workUnit = MICROSECOND * costs.simWorkScale * (rankCount > 1 ? costs.simCrowding : 1);
  const random = seededRandom(seed, NETWORK_STREAM);
  return {
    sliceSeconds: costs.simSlice * MICROSECOND,
    lookSeconds: costs.simLookCost * MICROSECOND,
    workSeconds: (counters) => {
      const effort = costs.chargesEffort ? counters.effort : undefined;
      return workUnit * (effort === undefined ? priceOfCounts(counters, costs) : effort * EFFORT_MICROSECONDS);
    },
    sendSeconds: (bytes) => (costs.simSendCost + (bytes / 1000) * costs.simKilobyteCost) * MICROSECOND,
    receiveSeconds: (bytes) => (costs.simReceiveCost + (bytes / 1000) * costs.simKilobyteCost) * MICROSECOND,
    linkSeconds: (bytes) => (bytes / costs.simBandwidth) * MICROSECOND,
    latencySeconds: () => costs.simLatency * (1 + costs.simJitter * random()) * MICROSECOND,
    pauseSeconds: () => 0,
  };
}

function priceOfCounts({ boxes, f, gradient, hessian, contractions }: Counters, costs: Tariff): number {
  return (
    boxes * costs.simBoxCost +
    f * costs.simFCost +
    gradient * costs.simGradientCost +
    hessian * costs.simHessianCost +
    contractions * costs.simContractionCost
  );
}
