/** What stored rows mean. A search that read them in another way than they were written would give a wrong answer. */
import { point } from '../../interval/bounds.ts';
import { encloseTightly } from '../../model/enclose.ts';
import type { Problem } from '../../model/problem.ts';
import { between } from '../../numerics/boxes/cuts.ts';
import type { Task } from '../../optimize/context/task.ts';
import { withoutObjectiveVariable } from '../../optimize/presolve/objective-variable.ts';
import { decompositionFor } from '../../optimize/structure/decompose.ts';
import type { Range } from '../../search/search.ts';
import { assembleSearch, type Orders } from '../run/assemble.ts';

/** How far along each side a part is sampled: not halfway, where many functions are 0 whatever their factor. */
const SAMPLE_SHARE = 0.3819;

export interface Layout {
  /** The length of a row, and what the search says of its meaning. */
  readonly layout: string;
  /**
   * For the interval method, the value of each independent part at a fixed point. Bounds are stored by part, so they
   * hold only while every constant and factor stays with the part that it was in.
   */
  readonly partValues?: readonly Range[];
}

export async function layoutOf(problem: Problem, orders: Orders): Promise<Layout> {
  const { rowLength, layout = '' } = await assembleSearch(problem, orders);
  return { layout: `${rowLength} ${layout}`, partValues: partValuesOf(problem, orders) };
}

export function areAlike(stored: Layout, own: Layout): boolean {
  if (stored.layout !== own.layout) return false;
  // Enclosures of one value may differ from release to release, but they meet.
  const meet = (a: Range, b: Range): boolean => (a[0] <= b[1] && b[0] <= a[1]) || (a[0] > a[1] && b[0] > b[1]);
  return stored.partValues?.every((value, k) => own.partValues?.[k] && meet(value, own.partValues[k])) ?? true;
}

function partValuesOf(problem: Problem, { search }: Orders): Range[] | undefined {
  if (!problem.objective || search.method !== 'interval') return undefined;
  const searched = withoutObjectiveVariable(problem, search).problem;
  return decompositionFor(searched, search).parts.map(({ task }) => sample(task));
}

function sample({ graph, objective, domain }: Task): Range {
  const place = domain.outer.map(({ lo, hi }, i) =>
    point(domain.clamp(between(lo, hi, SAMPLE_SHARE) || SAMPLE_SHARE, i)),
  );
  const [{ lo, hi }] = encloseTightly(graph, [objective], place).values;
  return [lo, hi];
}
