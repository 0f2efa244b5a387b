import type { Pick } from '../numerics/store/heap.core.ts';
import type { Choice } from './search.ts';

/** As the core's heap numbers them. */
export const PICKS: Readonly<Record<Choice, Pick>> = { best: 0, alternate: 1, worst: 2 };
