/** Where a pass adds up, as an i32, the cost of what it has skipped. The core reads it, and sets it back to 0. */
export const SPARED_COST_ADDRESS: usize = 4;
