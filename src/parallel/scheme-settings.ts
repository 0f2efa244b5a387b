/** The parameters of all schemes. Each scheme reads those that concern it. */
export interface SchemeParameters {
  /** Of the tree that bounds go down, or of the central tree. By default 2 and 3. */
  readonly treeArity?: number;
  readonly broadcast: 'tree' | 'flat';
  /** Whether lengths and requests go to the root, or up a tree of managers with `groupSize` ranks under each. */
  readonly listLengths: 'tree' | 'root';
  readonly groupSize: number;
  /** Whether a length is reported when it has doubled or halved, or when it has changed by the number of ranks. */
  readonly lengthReports: 'ratio' | 'step';
  /** Whether an idle rank gets half of its provider's list, or the mean length of all lists. */
  readonly boxShare: 'half' | 'mean';
  /** The most items that a rank sends unasked to a random other one, now and then. */
  readonly mixBoxes: number;
  /** Whether the root skips its turn of work when it has just read as many messages as there are ranks. */
  readonly floodedRoot: 'works' | 'pauses';
  /** The most items in one transfer. */
  readonly maxSend: number;
  readonly slaveKeeps: 'none' | 'one';
  /** The ring's sender-initiated balancing, and the length of a list at which it begins. */
  readonly ringPush: 'dynamic' | 'static' | 'none';
  readonly ringLimit: number;
  readonly initialization: 'distributed' | 'centralized';
  /** The items that a task handles before it creates new tasks. */
  readonly granularity: number;
}

export const DEFAULT_PARAMETERS: SchemeParameters = {
  broadcast: 'tree',
  listLengths: 'tree',
  groupSize: 16,
  lengthReports: 'ratio',
  boxShare: 'half',
  mixBoxes: 16,
  floodedRoot: 'works',
  maxSend: 32,
  slaveKeeps: 'none',
  ringPush: 'dynamic',
  ringLimit: 5,
  initialization: 'distributed',
  granularity: 1,
};

const OF_DISTRIBUTED = [
  'treeArity',
  'broadcast',
  'listLengths',
  'groupSize',
  'lengthReports',
  'boxShare',
  'mixBoxes',
  'floodedRoot',
] as const;

/** The built-in schemes, each with the parameters that it reads. */
export const PARAMETERS_READ = {
  distributed: OF_DISTRIBUTED,
  leadership: [],
  mediator: ['maxSend'],
  'master-slave': ['slaveKeeps'],
  'central-tree': ['treeArity'],
  ring: ['ringPush', 'ringLimit'],
  'random-steal': ['maxSend'],
  neighbours: [],
  'round-robin': ['initialization'],
  static: [],
  'task-per-box': ['granularity'],
  'distributed-thesis': OF_DISTRIBUTED,
  'round-robin-centralized': ['initialization'],
} as const satisfies Record<string, readonly (keyof SchemeParameters)[]>;

export type SchemeName = keyof typeof PARAMETERS_READ;

export const SCHEME_NAMES: readonly SchemeName[] = Object.keys(PARAMETERS_READ) as SchemeName[];

/** Plain data. */
export interface SchemeSettings extends Partial<SchemeParameters> {
  readonly name: SchemeName;
}
