// What the published methods keep with a box, as two digits of its `memo`. Any value is sound: it only steers the work.

export const MAX_POSTPONEMENT: i32 = 15;
const DIGIT_BITS: i32 = 4;

/** Ibraev's counter t: for how many more generations the second-order tests are skipped. */
export function postponementOf(memo: f64): i32 {
  return (memo as i32) & MAX_POSTPONEMENT;
}

/** The variable whose turn it is, along the box's line of descent. */
export function turnOf(memo: f64): i32 {
  return (memo as i32) >> DIGIT_BITS;
}

export function memoOf(postponement: i32, turn: i32): f64 {
  return postponement + (turn << DIGIT_BITS);
}
