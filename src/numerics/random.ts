import { RandomStream } from './arithmetic/random.ts';

/** A `RandomStream` as a function. */
export function seededRandom(seed: number, stream: number): () => number {
  const numbers = new RandomStream(seed, stream);
  return () => numbers.next();
}
