// From the boxes that all ranks have settled to the roots, each reported once.
import { mustStop, unlessStopped } from '../../model/stopping.ts';
import { clusters, hullOf, type PavingBox } from '../../numerics/boxes/clusters.ts';
import { readSides } from '../../numerics/boxes/starting-box.ts';
import type { BoxList } from '../../numerics/store/box-list.core.ts';
import type { BoxQueue } from '../../numerics/store/box-queue.core.ts';
import { pavingOf } from '../../numerics/store/rows.ts';
import type { Outcome } from '../../search/search.ts';
import type { Goal } from '../../search/settings.ts';
import { RootCount } from '../proof/root-count.ts';
import { type Cluster, coarsened, countOf, isUndecided, joinCrumbs } from './clusters.ts';
import type { Finisher } from './finisher.ts';
import { outcomeOfRoots } from './outcome.ts';

/** An undecided cluster may hold roots that are close together, or none. It is searched again at these resolutions. */
const FINAL_COARSENESSES: readonly number[] = [1, 2 ** -10, 2 ** -20, 2 ** -40, 2 ** -120];
const BOXES_PER_REFINEMENT = 1000;
const REFINEMENT_BOXES = 20_000;

export function concludeRoots(
  solver: Finisher,
  settled: readonly PavingBox[],
  goal: Goal,
  isAbandoned: boolean,
): Outcome {
  const refiner = new Refiner(solver);
  const cover = coarsened(solver, settled.filter(isUndecided));
  let found = merge(solver, clusters(settled.filter((box) => !isUndecided(box)).concat(cover)), isAbandoned);
  for (const coarseness of isAbandoned ? [] : FINAL_COARSENESSES) {
    found = found.filter((cluster) => !isMerelySingular(solver, cluster));
    if (refiner.isSpent || found.every((cluster) => countOf(cluster) !== RootCount.undecided)) break;
    solver.resolution.coarseness = coarseness;
    const smallestFirst = found.toSorted((a, b) => a.length - b.length);
    const refined = smallestFirst.map((cluster) => refiner.refined(cluster));
    if (refined.every((cluster, k) => cluster === smallestFirst[k])) break;
    found = merge(solver, clusters(refined.flat()), false);
  }
  return outcomeOfRoots(solver, isAbandoned ? found : joinCrumbs(found, solver.resolution), goal, isAbandoned);
}

/** Whether an undecided cluster is proved to hold no root, but only a pole or another point that is undefined. */
function isMerelySingular({ limits }: Finisher, cluster: Cluster): boolean {
  return cluster.every(isUndecided) && unlessStopped(() => limits().rulesOutSingular(hullOf(cluster).sides)) === true;
}

/** Boxes that touch may hold the same root, or two. Only a proof for their hull shows that it is one. */
function merge({ inlet, isolator }: Finisher, found: readonly Cluster[], isHurried: boolean): readonly Cluster[] {
  const merged = found.flatMap((cluster) => {
    if (cluster.length === 1 || (isHurried && cluster.some(isUndecided)) || mustStop()) return cluster;
    const hull = hullOf(cluster);
    const { box } = inlet.fromPaving(hull);
    const memo = unlessStopped(() => isolator.isolate(box)) ?? RootCount.undecided;
    if (memo === RootCount.none) return [];
    return memo === RootCount.undecided ? cluster : [{ ...hull, memo, sides: readSides(box) }];
  });
  // A box that has shrunk to its root may now touch another with the same root.
  return merged.length === found.flat().length ? found : clusters(merged);
}

/** Searches clusters again, each apart, within one budget. */
class Refiner {
  private readonly queue: BoxQueue;
  private readonly list: BoxList;
  private boxesLeft: number = REFINEMENT_BOXES;

  constructor(private readonly solver: Finisher) {
    const { core, domain } = solver.equations;
    this.queue = core.create<typeof BoxQueue>('BoxQueue', domain.n);
    this.queue.isDepthFirst = true;
    this.list = core.create<typeof BoxList>('BoxList', domain.n);
  }

  get isSpent(): boolean {
    return this.boxesLeft <= 0 || mustStop();
  }

  /** The cluster stays as it is if its search does not end within the budget. */
  refined(cluster: Cluster): Cluster {
    const { queue, list, solver } = this;
    if (!cluster.some(isUndecided) || this.isSpent) return cluster;
    for (const box of cluster.filter(isUndecided)) queue.push(solver.inlet.fromPaving(box));
    const isFinished = unlessStopped(() => {
      for (let left = BOXES_PER_REFINEMENT; queue.length > 0; left--, this.boxesLeft--) {
        if (queue.length > Math.min(left, this.boxesLeft)) return false;
        solver.pruner.step(queue, list);
      }
      return true;
    });
    queue.clear();
    const settled = this.takeList();
    return isFinished ? cluster.filter((box) => !isUndecided(box)).concat(settled) : cluster;
  }

  private takeList(): PavingBox[] {
    const boxes = pavingOf(this.solver.equations.core, this.list.rows);
    this.list.rows.clear();
    return boxes;
  }
}
