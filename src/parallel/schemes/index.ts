import type { Host, Scheme, SchemeMaker } from '../scheme.ts';
import { DEFAULT_PARAMETERS, type SchemeName, type SchemeParameters, type SchemeSettings } from '../scheme-settings.ts';
import { ROOT } from '../tree.ts';
import { CentralTree } from './central-tree.ts';
import { Distributed } from './distributed.ts';
import { Leadership } from './leadership.ts';
import { Master, Slave } from './master-slave.ts';
import { MediatedWorker, Mediator } from './mediator.ts';
import { Neighbours } from './neighbours.ts';
import { RandomSteal } from './random-steal.ts';
import { Ring } from './ring.ts';
import { RoundRobin } from './round-robin.ts';
import { Static } from './static.ts';
import { TaskPerBox } from './task-per-box.ts';

type Role = new (host: Host, parameters: SchemeParameters) => Scheme;

interface Cast {
  readonly root: Role;
  /** The root's, unless given. */
  readonly worker?: Role;
  /** Where they differ from the common ones. */
  readonly defaults?: Partial<SchemeParameters>;
}

const CASTS: Readonly<Record<SchemeName, Cast>> = {
  distributed: { root: Distributed },
  leadership: { root: Leadership },
  mediator: { root: Mediator, worker: MediatedWorker },
  'master-slave': { root: Master, worker: Slave },
  'central-tree': { root: CentralTree },
  ring: { root: Ring },
  'random-steal': { root: RandomSteal },
  neighbours: { root: Neighbours },
  'round-robin': { root: RoundRobin },
  static: { root: Static },
  'task-per-box': { root: TaskPerBox },
  'distributed-thesis': {
    root: Distributed,
    defaults: { listLengths: 'root', lengthReports: 'step', boxShare: 'mean', mixBoxes: 0, floodedRoot: 'pauses' },
  },
  'round-robin-centralized': { root: RoundRobin, defaults: { initialization: 'centralized' } },
};

export function builtInScheme({ name, ...given }: SchemeSettings): SchemeMaker {
  const { root, worker = root, defaults } = CASTS[name];
  const parameters = { ...DEFAULT_PARAMETERS, ...defaults, ...given };
  return (host) => new (host.rank === ROOT ? root : worker)(host, parameters);
}
