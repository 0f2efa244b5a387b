import { seededRandom } from '../../../numerics/random.ts';
import type { Machine } from '../machine.ts';

export class Dice {
  readonly random: () => number;

  constructor(seed: number, stream: number) {
    this.random = seededRandom(seed, stream);
  }

  chance(probability: number): boolean {
    return this.random() < probability;
  }

  /** Every order of magnitude is equally likely. */
  scale(least: number, most: number): number {
    return least * (most / least) ** this.random();
  }

  whole(least: number, most: number): number {
    return Math.floor(this.scale(least, most + 1));
  }

  pick<const Value>(...values: Value[]): Value {
    return values[Math.floor(this.random() * values.length)];
  }
}

/** In units of one item's work: latencies over four orders of magnitude, slow links, slow ranks, and long stalls. */
export function hostileMachine(dice: Dice): Machine {
  const latency = dice.scale(0.01, 10);
  const spread = dice.pick(1, 10, 1000);
  const messageCost = dice.pick(0, 0.1, 2);
  const stallChance = dice.pick(0, 0.002, 0.05);
  const slowLinks = dice.pick(2, 3, 7, Infinity);
  const slowness = Array.from({ length: 23 }, () => (dice.chance(0.1) ? dice.scale(1, 50) : 0));
  return {
    sliceSeconds: dice.scale(1, 30),
    lookSeconds: dice.pick(0.01, 0.01, 1),
    workSeconds: ({ f }) => f / 2,
    sendSeconds: () => messageCost,
    receiveSeconds: () => messageCost,
    linkSeconds: (bytes) => bytes / 1000,
    latencySeconds: (from, to) => latency * dice.scale(1, spread) * ((5 * from + to + 1) % slowLinks === 0 ? 30 : 1),
    pauseSeconds: (rank) => slowness[rank % 23] + (dice.chance(stallChance) ? dice.scale(10, 1000) : 0),
  };
}
