// Memory for JavaScript to fill. Nothing in the core is ever freed: it all goes when its search does.

export function allocateBytes(bytes: usize): usize {
  return heap.alloc(bytes);
}

export function allocateDoubles(length: i32): StaticArray<f64> {
  return new StaticArray<f64>(length);
}

export function allocateIntegers(length: i32): StaticArray<i32> {
  return new StaticArray<i32>(length);
}
