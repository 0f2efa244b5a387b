import { Core } from '../../kernel/core/core.ts';
import { clusters, hullOf, type PavingBox, rangesOf } from '../../numerics/boxes/clusters.ts';
import { sidesOfEnds } from '../../numerics/boxes/starting-box.ts';
import type { BoxList } from '../../numerics/store/box-list.core.ts';
import { Inlet, pavingOf } from '../../numerics/store/rows.ts';
import type { Outcome } from '../../search/search.ts';

/** With one constant for the whole box, millions of simplices may survive. At twice 2¹², neighbours are merged. */
const MERGED_BITS = 12;
const MERGED_BOXES: number = 1 << MERGED_BITS;

/** Boxes around the simplices that need no more work, but may hold a minimizer. */
export class Survivors {
  private readonly core: Core = new Core();
  private readonly boxes: BoxList;
  private readonly inlet: Inlet;

  /** `cutoff` gives the best value so far. */
  constructor(
    private readonly n: number,
    private readonly cutoff: () => number,
  ) {
    this.boxes = this.core.create<typeof BoxList>('BoxList', n);
    this.inlet = new Inlet(this.core, n);
  }

  add(lower: number, box: Float64Array): void {
    const { boxes } = this;
    boxes.add(this.inlet.fromPaving({ lower, upper: Infinity, memo: 0, sides: sidesOfEnds(box) }));
    if (boxes.length < 2 * MERGED_BOXES) return;
    boxes.purge(this.cutoff());
    if (boxes.length > MERGED_BOXES) boxes.coarsen(MERGED_BITS);
  }

  /** Each box as its lower bound and its sides. */
  rows(): number[] {
    return this.alive().flatMap(({ lower, sides }) => [lower, ...sides.flatMap(({ lo, hi }) => [lo, hi])]);
  }

  absorb(rows: Float64Array): void {
    const length = 1 + 2 * this.n;
    for (let at = 0; at < rows.length; at += length) this.add(rows[at], rows.subarray(at + 1, at + length));
  }

  conclude(): Pick<Outcome, 'solutions' | 'paving'> {
    const alive = this.alive();
    const solutions = gathered(clusters(alive).map(hullOf)).map(({ sides }) => ({
      box: rangesOf(sides),
      unique: false,
    }));
    return { solutions, paving: alive.map(({ sides }) => rangesOf(sides)) };
  }

  /** A box whose bound equals the best value may hold a second minimizer, and stays. */
  private alive(): PavingBox[] {
    this.boxes.purge(this.cutoff());
    return pavingOf(this.core, this.boxes.rows);
  }
}

/**
 * Bounds from few vertices are uneven, so around a minimizer the survivors form a ragged patch with islands off its
 * coast. Hulls that are no farther apart than their two widths become one, until none is left to join.
 */
function gathered(hulls: PavingBox[]): PavingBox[] {
  const padded = hulls.map((hull) => ({
    hull,
    sides: hull.sides.map(({ lo, hi }) => ({ lo: lo - (hi - lo), hi: hi + (hi - lo) })),
  }));
  const groups = clusters(padded);
  return groups.length === hulls.length
    ? hulls
    : gathered(groups.map((group) => hullOf(group.map(({ hull }) => hull))));
}
