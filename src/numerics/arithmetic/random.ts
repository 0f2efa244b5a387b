const GOLDEN_STEP: i32 = -0x61c88647;
const WORDS: f64 = 4294967296;

/** A seeded generator of numbers in [0, 1): a Weyl sequence through MurmurHash3's finalizer. */
export class RandomStream {
  private state: i32;

  constructor(seed: i32, stream: i32) {
    this.state = scramble(scramble(seed) + stream);
  }

  next(): f64 {
    this.state = (this.state + GOLDEN_STEP) | 0;
    return ((scramble(this.state) >>> 0) as u32 as f64) / WORDS;
  }
}

function scramble(bits: i32): i32 {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b) as i32;
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35) as i32;
  return twice ^ (twice >>> 16);
}
