/** What every search is told, whatever its method. */
export interface Goal {
  readonly find: 'all' | 'value';
  readonly tol: number;
  readonly relTol: number;
  readonly seed: number;
  /** Whose search this is. Ranks that drew the same random numbers would all make the same guesses. */
  readonly rank?: number;
  /** This rank's share of the memory for waiting and settled items. */
  readonly memoryBytes: number;
  /** The ranks whose shares of the memory the root may borrow, for what it alone keeps. By default only its own. */
  readonly ranksSharingMemory?: number;
  /** A point of the box to start from. */
  readonly start?: readonly number[];
  /** Told of each discarded box (lo, hi, lo, hi, ...) and the test that discarded it. The array is reused. */
  readonly onDiscard?: (box: Float64Array, test: string) => void;
}
