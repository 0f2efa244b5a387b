/** A costly test is tried ever more rarely while it fails, and every time again once it has worked. */
export class Pace {
  private readonly maxPause: number;
  private pause = 0;
  private skipped = 0;

  constructor(maxPause: number) {
    this.maxPause = maxPause;
  }

  isDue(): boolean {
    return this.skipped++ >= this.pause;
  }

  note(hasWorked: boolean): void {
    this.skipped = 0;
    this.pause = hasWorked ? 0 : Math.min(2 * this.pause + 1, this.maxPause);
  }
}
