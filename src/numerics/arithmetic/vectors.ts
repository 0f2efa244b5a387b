// Vectors in plain floating point, for the local searches. No proof rests on them.

export function dot(a: StaticArray<f64>, b: StaticArray<f64>): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addMultiple(sum: StaticArray<f64>, factor: f64, x: StaticArray<f64>): void {
  for (let i = 0; i < x.length; i++) sum[i] += factor * x[i];
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

export function areWithin(radius: number, a: Float64Array, b: Float64Array): boolean {
  let room = radius * radius;
  for (let i = 0; i < a.length && room >= 0; i++) room -= (a[i] - b[i]) * (a[i] - b[i]);
  return room >= 0;
}

/** The matrix is square, and stored by rows. */
export function multiply(matrix: Float64Array, vector: Float64Array, product: Float64Array): Float64Array {
  const n = vector.length;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += matrix[i * n + j] * vector[j];
    product[i] = sum;
  }
  return product;
}
