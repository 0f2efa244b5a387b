import { Candidate, HEADER } from '../numerics/boxes/candidate.ts';

/** What a branch and bound has finished with: the boxes that it keeps, and a bound on those that it has dropped. */
export class Settled {
  /** No point that was dropped for being within the tolerance has a value below this. */
  droppedLowerBound: number = Infinity;
  /** Whether the search was cut short, so that some of the boxes are merely what was left. */
  isAbandoned = false;
  length = 0;
  private data: Float64Array = new Float64Array(0);
  private readonly n: number;
  private readonly rowLength: number;

  constructor(n: number) {
    this.n = n;
    this.rowLength = HEADER + 2 * n;
  }

  get rows(): Float64Array {
    return this.data.subarray(0, this.length * this.rowLength);
  }

  get bytes(): number {
    return this.data.byteLength;
  }

  add(box: Candidate): void {
    if (this.length * this.rowLength === this.data.length) {
      const larger = new Float64Array(Math.ceil(1.5 * this.length + 4) * this.rowLength);
      larger.set(this.data);
      this.data = larger;
    }
    box.write(this.data, this.length++ * this.rowLength);
  }

  dropAbove(bound: number): number {
    if (bound < this.droppedLowerBound) this.droppedLowerBound = bound;
    return bound;
  }

  lowerBound(): number {
    let least = this.droppedLowerBound;
    for (let i = 0; i < this.length; i++) least = Math.min(least, this.data[i * this.rowLength]);
    return least;
  }

  /** Removes all boxes, and returns those that the cut-off test spares. */
  takeAll(cutoff: number): Candidate[] {
    const boxes: Candidate[] = [];
    for (let offset = 0; offset < this.length * this.rowLength; offset += this.rowLength) {
      if (this.data[offset] <= cutoff) boxes.push(new Candidate(this.n).read(this.data, offset));
    }
    this.length = 0;
    this.data = new Float64Array(0);
    return boxes;
  }
}
