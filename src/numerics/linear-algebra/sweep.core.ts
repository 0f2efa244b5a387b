// The symmetric sweep operator (Goodnight 1979). With the variables F swept in, and the others N, a symmetric H becomes
//
//     −H_FF⁻¹          H_FF⁻¹·H_FN
//     H_NF·H_FF⁻¹      H_NN − H_NF·H_FF⁻¹·H_FN
//
// and to move one variable in or out is an update of rank one. Approximate: no proof rests on its accuracy.
import { addPairs, scalePairs, type Vector } from '../arithmetic/pairs.core.ts';

/** Sweeps variable k in, or out if it was in. The rows are even vectors, and the pivot is not zero. */
export function sweep(matrix: StaticArray<Vector>, k: i32, wasIn: boolean): void {
  const pivotRow = matrix[k];
  const inverse = 1 / pivotRow[k];
  const scale = wasIn ? -inverse : inverse;
  // The rows are updated in pairs, so column k is taken out of the update, and written apart.
  pivotRow[k] = 0;
  for (let i = 0; i < matrix.length; i++) {
    const entry = pivotRow[i];
    if (entry === 0) continue;
    const row = matrix[i];
    addPairs(row, -entry * inverse, pivotRow);
    row[k] = entry * scale;
  }
  scalePairs(pivotRow, scale, pivotRow);
  pivotRow[k] = -inverse;
}
