// A stored box is a row of doubles: these fields of its `Candidate`, and then lo, hi, lo, hi, ... Messages and
// checkpoints hold the same rows, so the layout is fixed.
export const LOWER: i32 = 0;
export const UPPER: i32 = 1;
export const DIRECTIONS: i32 = 2;
export const MEMO: i32 = 3;
export const HEADER: i32 = 4;

/** What a waiting box in n variables costs: its row, a key and an address, with room for the heap to grow. */
export function bytesPerBox(n: f64): f64 {
  return 8 * (HEADER + 2 * n) + 16;
}
