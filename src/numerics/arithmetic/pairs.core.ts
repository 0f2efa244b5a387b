// Two doubles in one register: the ends of an interval, a midpoint and a radius, or neighbours in a vector.

export type Pair = v128;

/** A point, or any other list of doubles. */
export type Vector = StaticArray<f64>;

/** Numbers of variables, of rows or of entries. */
export type Indices = StaticArray<i32>;

export function first(pair: Pair): f64 {
  return f64x2.extract_lane(pair, 0);
}

export function second(pair: Pair): f64 {
  return f64x2.extract_lane(pair, 1);
}

export function swapped(pair: Pair): Pair {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

export function total(pair: Pair): f64 {
  return first(pair) + second(pair);
}

/** sum + factor·x, with both operations rounded. */
export function plusProduct(sum: Pair, factor: Pair, x: Pair): Pair {
  return f64x2.add(sum, f64x2.mul(factor, x));
}

/** `Math.min` takes several branches, and this none. It is x if either is NaN. */
export function lesser(x: f64, y: f64): f64 {
  return first(f64x2.pmin(f64x2.splat(x), f64x2.splat(y)));
}

export function greater(x: f64, y: f64): f64 {
  return first(f64x2.pmax(f64x2.splat(x), f64x2.splat(y)));
}

export function clamped(x: f64, lo: f64, hi: f64): f64 {
  return lesser(greater(x, lo), hi);
}

/** Entries j and j + 1. */
export function pairAt(vector: Vector, j: i32): Pair {
  assert(j >= 0 && j + 1 < vector.length, 'a pair lies within its vector');
  return v128.load(changetype<usize>(vector) + (usize(j) << 3));
}

export function setPairAt(vector: Vector, j: i32, pair: Pair): void {
  assert(j >= 0 && j + 1 < vector.length, 'a pair lies within its vector');
  v128.store(changetype<usize>(vector) + (usize(j) << 3), pair);
}

/** Zeros, and one more if n is odd, so that the functions below can go through it in pairs. */
export function evenVector(n: i32): Vector {
  return new StaticArray<f64>(n + (n & 1));
}

/** Each row is an even vector. */
export function evenMatrix(rows: i32, columns: i32): StaticArray<Vector> {
  const matrix = new StaticArray<Vector>(rows);
  for (let i = 0; i < rows; i++) matrix[i] = evenVector(columns);
  return matrix;
}

export function clearPairs(x: Vector): void {
  for (let j = 0, n = x.length; j < n; j += 2) setPairAt(x, j, f64x2.splat(0));
}

/** to = factor·from */
export function scalePairs(to: Vector, factor: f64, from: Vector): void {
  const factors = f64x2.splat(factor);
  for (let j = 0, n = to.length; j < n; j += 2) setPairAt(to, j, f64x2.mul(factors, pairAt(from, j)));
}

/** sum += factor·x */
export function addPairs(sum: Vector, factor: f64, x: Vector): void {
  const factors = f64x2.splat(factor);
  for (let j = 0, n = sum.length; j < n; j += 2) setPairAt(sum, j, plusProduct(pairAt(sum, j), factors, pairAt(x, j)));
}

export function dotPairs(x: Vector, y: Vector): f64 {
  let sum = f64x2.splat(0);
  for (let j = 0, n = x.length; j < n; j += 2) sum = plusProduct(sum, pairAt(x, j), pairAt(y, j));
  return total(sum);
}

/** Σ |xⱼ| */
export function sizeOfPairs(x: Vector): f64 {
  let sum = f64x2.splat(0);
  for (let j = 0, n = x.length; j < n; j += 2) sum = f64x2.add(sum, f64x2.abs(pairAt(x, j)));
  return total(sum);
}
