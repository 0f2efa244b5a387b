import { areWithin } from '../../numerics/arithmetic/vectors.ts';
import type { Box } from './box.ts';
import type { Spot } from './landscape.ts';

/** Each box looks through all of them, so only the best are remembered. */
const MAX_MINIMIZERS = 2048;

/** The local minimizers that a rank knows, the best first. No two lie within the radius of each other. */
export class Minimizers {
  readonly all: Spot[] = [];

  constructor(readonly radius: number) {}

  /** Of two that are close, the better stays. */
  add({ point, value }: Spot): void {
    const { all } = this;
    const twins = all.filter((known) => areWithin(this.radius, known.point, point));
    if (twins[0]?.value <= value) return;
    for (const twin of twins) all.splice(all.indexOf(twin), 1);
    all.splice(all.findLastIndex((known) => known.value <= value) + 1, 0, { point: point.slice(), value });
    if (all.length > MAX_MINIMIZERS) all.pop();
  }

  /** Whether a descent that has come to the spot would only find one of these minimizers again. */
  attract({ point, value }: Spot, minimizers: readonly Spot[] = this.all): boolean {
    for (const known of minimizers) {
      if (known.value > value) return false;
      if (areWithin(this.radius, known.point, point)) return true;
    }
    return false;
  }

  atMost(value: number): Spot[] {
    const end = this.all.findIndex((known) => known.value > value);
    return this.all.slice(0, end < 0 ? undefined : end);
  }

  within(box: Box): Spot[] {
    return this.all.filter(({ point }) => box.holds(point));
  }
}
