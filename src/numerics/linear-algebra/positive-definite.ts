import { middle, radius, relativeError, TINY } from '../rounding-error.ts';
import { factorCholesky, invert } from './dense-matrix.ts';

/** An m × m interval matrix as midpoints and radii. */
interface MidRad {
  readonly mids: Float64Array;
  readonly radii: Float64Array;
}

/**
 * Proves that every symmetric matrix in the chosen rows and columns of an n × n interval matrix H is positive definite.
 * With C the inverse of the midpoint's Cholesky factor, C·H·Cᵀ is near the identity, and Gershgorin's circles decide.
 */
export function isPositiveDefinite(matrix: Float64Array, n: number, chosen: Int32Array): boolean {
  const m = chosen.length;
  const mids = new Float64Array(m * m);
  const radii = new Float64Array(m * m);
  for (let k = 0; k < m * m; k++) {
    const at = 2 * (chosen[Math.floor(k / m)] * n + chosen[k % m]);
    mids[k] = middle(matrix[at], matrix[at + 1]);
    radii[k] = radius(matrix[at], matrix[at + 1], mids[k]);
  }
  const factor = mids.slice();
  if (!factorCholesky(factor, m)) return false;
  for (let i = 0; i < m; i++) factor.fill(0, i * m + i + 1, (i + 1) * m);
  const inverse = new Float64Array(m * m);
  if (!invert(factor, m, inverse)) return false;

  const congruent = timesTransposed(inverse, timesTransposed(inverse, { mids, radii }, m), m);
  for (let i = 0; i < m; i++) {
    let reach = 0;
    for (let j = 0; j < m; j++)
      reach += congruent.radii[i * m + j] + (i === j ? 0 : Math.abs(congruent.mids[i * m + j]));
    if (!(congruent.mids[i * m + i] > reach * (1 + relativeError(2 * m)))) return false;
  }
  return true;
}

/** Encloses C·Aᵀ. */
function timesTransposed(c: Float64Array, a: MidRad, m: number): MidRad {
  const mids = new Float64Array(m * m);
  const radii = new Float64Array(m * m);
  const error = relativeError(m);
  for (let i = 0; i < m; i++) {
    for (let j = 0; j < m; j++) {
      let mid = 0;
      let spread = 0;
      for (let k = 0; k < m; k++) {
        mid += c[i * m + k] * a.mids[j * m + k];
        spread += Math.abs(c[i * m + k]) * (a.radii[j * m + k] + error * Math.abs(a.mids[j * m + k]));
      }
      mids[i * m + j] = mid;
      radii[i * m + j] = spread * (1 + error) + TINY;
    }
  }
  return { mids, radii };
}
