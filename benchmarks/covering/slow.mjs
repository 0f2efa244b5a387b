// An objective that costs about a millisecond a call, to measure parallel efficiency.
//   infimum study benchmarks/covering/slow.mjs --ranks 1,2 --work evaluations --max-evaluations 6000
// The cost is a fixed amount of arithmetic. Watching a clock would go on while a rank is off its core.

const ITERATIONS = 110_000;

export const bounds = { x: [-3, 3], y: [-3, 3] };

/** 5 is a Lipschitz constant. */
export default function slow([x, y]) {
  let one = 2 + x * x;
  for (let i = 0; i < ITERATIONS; i++) one = Math.sqrt(one);
  return one * (Math.sin(3 * x) + Math.cos(2 * y) + (x * x + y * y) / 10);
}
