import { type Costs, FIXED_COSTS } from '../../transports/sim/costs.ts';
import { type Kind, real } from './kinds.ts';
import type { Option } from './option.ts';

/** A day: far from where sums of costs could overflow. */
const MAX_MICROSECONDS = 86_400e6;
const COST: Kind<number> = real('US', { min: 0, max: MAX_MICROSECONDS });
/** Virtual time must pass as boxes are handled. */
const POSITIVE_COST: Kind<number> = real('US', { above: 0, max: MAX_MICROSECONDS });
const FACTOR: Kind<number> = real('R', { min: 1e-6, max: 1e9 });
const BY_SIZE = "the search's own count of its effort; with any of these five, from the formula's size";

/** The costs from which the `sim` transport makes virtual time. */
export const SIMULATOR_OPTIONS = {
  simBoxCost: { kind: POSITIVE_COST, otherwise: BY_SIZE, help: 'microseconds for a box, beside its evaluations' },
  simFCost: { kind: COST, otherwise: BY_SIZE, help: 'microseconds for a value of the objective' },
  simGradientCost: { kind: COST, otherwise: BY_SIZE, help: 'microseconds for a gradient' },
  simHessianCost: { kind: COST, otherwise: BY_SIZE, help: 'microseconds for a Hessian' },
  simContractionCost: { kind: COST, otherwise: BY_SIZE, help: 'microseconds for a propagation or a relaxation' },
  simWorkScale: { kind: FACTOR, default: FIXED_COSTS.simWorkScale, help: 'all work takes R times as long' },
  simCrowding: {
    kind: FACTOR,
    default: FIXED_COSTS.simCrowding,
    help: 'work takes R times as long again when there are several ranks',
  },
  simSendCost: { kind: COST, default: FIXED_COSTS.simSendCost, help: 'microseconds that a message costs its sender' },
  simReceiveCost: {
    kind: COST,
    default: FIXED_COSTS.simReceiveCost,
    help: 'microseconds that a message costs its receiver',
  },
  simKilobyteCost: {
    kind: COST,
    default: FIXED_COSTS.simKilobyteCost,
    help: 'microseconds that each kilobyte of it costs them both',
  },
  simLatency: { kind: COST, default: FIXED_COSTS.simLatency, help: 'microseconds that a message is on its way' },
  simJitter: {
    kind: real('R', { min: 0, max: 1e6 }),
    default: FIXED_COSTS.simJitter,
    help: 'a message is later still by a random time of up to R latencies',
  },
  simBandwidth: {
    kind: real('MB/S', { min: 1e-6 }),
    default: FIXED_COSTS.simBandwidth,
    help: 'megabytes a second that a rank can send',
  },
  simLookCost: {
    kind: POSITIVE_COST,
    default: FIXED_COSTS.simLookCost,
    help: 'microseconds for a look at the mail',
  },
  simSlice: {
    kind: POSITIVE_COST,
    default: FIXED_COSTS.simSlice,
    help: 'the most microseconds that a rank works between two looks',
  },
} satisfies Record<keyof Costs, Option>;
