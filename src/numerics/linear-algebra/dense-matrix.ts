// Approximate linear algebra on small square matrices, stored by rows. No proof rests on its accuracy.

/** Writes the inverse of `matrix`, which it destroys. False if it is singular or not finite. */
export function invert(matrix: StaticArray<f64>, n: i32, inverse: StaticArray<f64>): boolean {
  setToIdentity(inverse, n);
  for (let column = 0; column < n; column++) if (!eliminateColumn(matrix, n, column, inverse)) return false;
  return true;
}

export function setToIdentity(matrix: StaticArray<f64>, n: i32): void {
  for (let k = 0; k < n * n; k++) matrix[k] = 0;
  for (let i = 0; i < n; i++) matrix[i * n + i] = 1;
}

/** One step of Gauss–Jordan elimination with row pivoting, on `matrix` and alike on `inverse`. */
export function eliminateColumn(matrix: StaticArray<f64>, n: i32, column: i32, inverse: StaticArray<f64>): boolean {
  let pivot = column;
  for (let row = column + 1; row < n; row++) {
    if (Math.abs(matrix[row * n + column]) > Math.abs(matrix[pivot * n + column])) pivot = row;
  }
  const scale = 1 / matrix[pivot * n + column];
  if (!Number.isFinite(scale) || scale === 0) return false;
  moveRow(matrix, n, pivot, column, scale);
  moveRow(inverse, n, pivot, column, scale);
  for (let row = 0; row < n; row++) {
    const factor = matrix[row * n + column];
    if (row === column || factor === 0) continue;
    for (let j = column; j < n; j++) matrix[row * n + j] -= factor * matrix[column * n + j];
    for (let j = 0; j < n; j++) inverse[row * n + j] -= factor * inverse[column * n + j];
  }
  return true;
}

/** Swaps two rows, and scales the one that moves to `to`. */
function moveRow(matrix: StaticArray<f64>, n: i32, from: i32, to: i32, scale: f64): void {
  for (let j = 0; j < n; j++) {
    const moved = matrix[from * n + j];
    matrix[from * n + j] = matrix[to * n + j];
    matrix[to * n + j] = moved * scale;
  }
}

/** Replaces the lower triangle by its Cholesky factor. False if the matrix does not seem positive definite. */
export function factorCholesky(matrix: StaticArray<f64>, n: i32): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * n + j];
      for (let k = 0; k < j; k++) sum -= matrix[i * n + k] * matrix[j * n + k];
      if (i === j && !(sum > 0 && sum < Infinity)) return false;
      matrix[i * n + j] = i === j ? Math.sqrt(sum) : sum / matrix[j * n + j];
    }
  }
  return true;
}

/** Replaces b by the solution of L·Lᵀ·x = b. */
export function solveCholesky(factor: StaticArray<f64>, n: i32, b: StaticArray<f64>): void {
  for (let i = 0; i < n; i++) {
    let sum = b[i];
    for (let k = 0; k < i; k++) sum -= factor[i * n + k] * b[k];
    b[i] = sum / factor[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    let sum = b[i];
    for (let k = i + 1; k < n; k++) sum -= factor[k * n + i] * b[k];
    b[i] = sum / factor[i * n + i];
  }
}
