import type { Tag } from '../../../src/parallel/messages.ts';
import type { Summary } from '../../../src/parallel/reports.ts';
import type { SchemeSettings } from '../../../src/parallel/scheme-settings.ts';
import { builtInScheme } from '../../../src/parallel/schemes/index.ts';
import { type Costs, costsOf } from '../../../src/transports/sim/costs.ts';
import type { Sent } from '../../../src/transports/sim/hostile/checker.ts';
import { checkTrial } from '../../../src/transports/sim/hostile/ordeals.ts';
import { Leaves, TreeSearch } from '../../../src/transports/sim/hostile/tree-search.ts';
import { type Plan, runTrial, type Trial } from '../../../src/transports/sim/hostile/trial.ts';
import { machineOf } from '../../../src/transports/sim/machine.ts';

/** Some thousands of items, of which the bound prunes a good part. */
export const LEAVES = new Leaves(1, 4000, 100_000, 15_000);

export interface CalmTrial extends Trial {
  readonly summary: Summary;
  readonly log: Sent[];
  sent<T extends Tag>(tag: T): Extract<Sent, { tag: T }>[];
}

/** A checked run on an ordinary machine, on which an item costs 100 µs. */
export function calmRun(
  choice: SchemeSettings | Plan['scheme'],
  rankCount: number,
  changes: Partial<Plan> = {},
  costs: Partial<Costs> = {},
): CalmTrial {
  const machine = machineOf(costsOf({ simBoxCost: 100, ...costs }, { operations: 0, variables: 1 }), 0, rankCount);
  const scheme = typeof choice === 'function' ? choice : builtInScheme(choice);
  const log: Sent[] = [];
  const onSend = (message: Sent) => log.push(message);
  const trial = runTrial({ newSearch: () => new TreeSearch(LEAVES), scheme, rankCount, machine, onSend, ...changes });
  if (!changes.newSearch) checkTrial(LEAVES, trial);
  const { summary } = trial;
  if (!summary) throw new Error('the run crashed');
  return {
    ...trial,
    summary,
    log,
    sent: <T extends Tag>(tag: T) => log.filter((message): message is Extract<Sent, { tag: T }> => message.tag === tag),
  };
}

export function itemCount({ rows }: { rows: Float64Array }): number {
  return rows.length / 3;
}
