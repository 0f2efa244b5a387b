/** Student's t distribution, in plain doubles. */

const BISECTIONS = 60;

/** The t with P(|T| ≤ t) = level. Its square is the level's quantile of F with 1 and ν degrees of freedom. */
export function studentQuantile(level: number, degreesOfFreedom: number): number {
  let [lo, hi] = [0, Math.PI / 2];
  for (let step = 0; step < BISECTIONS; step++) {
    const angle = (lo + hi) / 2;
    if (probabilityWithin(angle, degreesOfFreedom) < level) lo = angle;
    else hi = angle;
  }
  return Math.sqrt(degreesOfFreedom) * Math.tan(hi);
}

/** P(|T| ≤ √ν·tan θ). For a whole ν, integrating cos^(ν−1) by parts leaves a finite series in cos² θ. */
function probabilityWithin(angle: number, degreesOfFreedom: number): number {
  const parity = degreesOfFreedom % 2;
  const cosine = Math.cos(angle);
  let series = 0;
  let term = parity === 1 ? cosine : 1;
  for (let power = parity; power < degreesOfFreedom && term > Number.EPSILON ** 2; power += 2) {
    series += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return parity === 1 ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
}
