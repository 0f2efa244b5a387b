import { Candidate } from '../../numerics/boxes/candidate.ts';
import { clusters, coarsen, hullOf } from '../../numerics/boxes/clusters.ts';
import type { Outcome, Range } from '../../search/search.ts';

/** With one constant for the whole box, millions of simplices may survive. Past this many, neighbours are merged. */
const MAX_BOXES = 8192;

/** Boxes around the simplices that need no more work, but may hold a minimizer. */
export class Survivors {
  private boxes: Candidate[] = [];

  /** `cutoff` gives the best value so far. */
  constructor(
    private readonly n: number,
    private readonly cutoff: () => number,
  ) {}

  add(lower: number, box: Float64Array): void {
    const candidate = new Candidate(this.n);
    candidate.lower = lower;
    candidate.box.set(box);
    if (this.boxes.push(candidate) < MAX_BOXES) return;
    const alive = this.alive();
    this.boxes = alive.length > MAX_BOXES / 2 ? this.merged(alive) : alive;
  }

  /** Each box as its lower bound and its sides. */
  rows(): number[] {
    return this.alive().flatMap(({ lower, box }) => [lower, ...box]);
  }

  absorb(rows: Float64Array): void {
    const length = 1 + 2 * this.n;
    for (let at = 0; at < rows.length; at += length) this.add(rows[at], rows.subarray(at + 1, at + length));
  }

  conclude(): Pick<Outcome, 'solutions' | 'paving'> {
    const alive = this.alive();
    const sides = ({ box }: Candidate): Range[] =>
      Array.from({ length: this.n }, (_, i) => [box[2 * i] + 0, box[2 * i + 1] + 0]);
    const solutions = gathered(clusters(alive).map(hullOf)).map((hull) => ({ box: sides(hull), unique: false }));
    return { solutions, paving: alive.map(sides) };
  }

  /** A box whose bound equals the best value may hold a second minimizer, and stays. */
  private alive(): Candidate[] {
    const cutoff = this.cutoff();
    return this.boxes.filter(({ lower }) => lower <= cutoff);
  }

  private merged(boxes: Candidate[]): Candidate[] {
    return coarsen((visit) => boxes.forEach(visit), this.n, MAX_BOXES / 2);
  }
}

/**
 * Bounds from few vertices are uneven, so around a minimizer the survivors form a ragged patch with islands off its
 * coast. Hulls that are no farther apart than their two widths become one, until none is left to join.
 */
function gathered(hulls: Candidate[]): Candidate[] {
  const originals = new Map(hulls.map((hull) => [padded(hull), hull]));
  const groups = clusters([...originals.keys()]);
  if (groups.length === hulls.length) return hulls;
  return gathered(groups.map((group) => hullOf(group.map((pad) => originals.get(pad) as Candidate))));
}

function padded(hull: Candidate): Candidate {
  const pad = hull.clone();
  for (let i = 0; i < pad.box.length; i++) pad.box[i] += hull.box[i] - hull.box[i ^ 1];
  return pad;
}
