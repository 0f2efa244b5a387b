import { clusters, hullOf, type PavingBox } from '../../numerics/boxes/clusters.ts';
import type { BoxList } from '../../numerics/store/box-list.core.ts';
import { pavingOf } from '../../numerics/store/rows.ts';
import { RootCount } from '../proof/root-count.ts';
import type { Resolution } from '../system/resolution.core.ts';
import type { Finisher } from './finisher.ts';

/** Past this many boxes, finding which of them touch would take longer than the search did... */
const MAX_CLUSTERED_BOXES: number = 1 << 13;
/** ...so they become at most 2¹² hulls. */
const COARSE_BITS = 12;
/** Rounding scatters crumbs around a multiple root. Their gaps are below the tolerance, or this share of their hull. */
const CRUMB_GAP_SHARE = 0.25;

export type Cluster = readonly PavingBox[];

export const isUndecided = ({ memo }: PavingBox): boolean => memo === RootCount.undecided;

export function countOf(cluster: Cluster): number {
  return cluster.length === 1 ? cluster[0].memo : RootCount.undecided;
}

/** A cover of the boxes that is small enough to cluster. */
export function coarsened({ equations, inlet }: Finisher, boxes: readonly PavingBox[]): readonly PavingBox[] {
  if (boxes.length <= MAX_CLUSTERED_BOXES) return boxes;
  const list = equations.core.create<typeof BoxList>('BoxList', equations.domain.n);
  for (const box of boxes) list.add(inlet.fromPaving(box));
  list.coarsen(COARSE_BITS);
  return pavingOf(equations.core, list.rows);
}

/** Undecided clusters that are parted only by such gaps become one. */
export function joinCrumbs(found: readonly Cluster[], resolution: Resolution): readonly Cluster[] {
  const isOpen = (cluster: Cluster): boolean => countOf(cluster) === RootCount.undecided;
  const widened = (cluster: Cluster): PavingBox['sides'] =>
    hullOf(cluster).sides.map(({ lo, hi }, i) => {
      const margin = Math.max(CRUMB_GAP_SHARE * (hi - lo), 0.5 * resolution.toleranceAt(Math.max(lo, -hi, 0), i));
      return margin < Infinity ? { lo: lo - margin, hi: hi + margin } : { lo, hi };
    });
  const open = found.filter(isOpen).map((cluster) => ({ cluster, sides: widened(cluster) }));
  const joined = clusters(open).map((group) => group.flatMap(({ cluster }) => cluster));
  if (joined.length === open.length) return found;
  return joinCrumbs([...found.filter((cluster) => !isOpen(cluster)), ...joined], resolution);
}
