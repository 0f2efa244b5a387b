import { DEFAULT_PARAMETERS as DEFAULTS, SCHEME_NAMES, type SchemeParameters } from '../../parallel/scheme-settings.ts';
import { type SchemeSpec, splitSpec } from '../../parallel/scheme-spec.ts';
import { integer, type Kind, oneOf } from './kinds.ts';
import type { Option, OptionTable } from './option.ts';

/** Its parameters are checked when the scheme is loaded, since a module says which it has. */
const SPEC: Kind<SchemeSpec> = {
  placeholder: 'NAME',
  expected: `one of ${SCHEME_NAMES.join(', ')}, or the path of a module that ends in .mjs, .cjs or .js`,
  names: [...SCHEME_NAMES, './FILE.mjs'],
  fromText: (word) => word,
  accepts: (value): value is SchemeSpec => typeof value === 'string' && splitSpec(value) !== undefined,
};

/** None has a fixed default, since a scheme may have its own. */
export const PARAMETER_OPTIONS = {
  treeArity: {
    kind: integer('N', { min: 1 }),
    otherwise: '2; 3 for central-tree',
    help: 'distributed, central-tree: the children of a rank in the tree',
  },
  broadcast: {
    kind: oneOf(['tree', 'flat'], 'WAY'),
    otherwise: String(DEFAULTS.broadcast),
    help: 'distributed: a better bound goes down the tree, or from its finder to each rank',
  },
  listLengths: {
    kind: oneOf(['tree', 'root'], 'WAY'),
    otherwise: String(DEFAULTS.listLengths),
    help: 'distributed: list lengths and requests go up a tree of managers, or straight to the root',
  },
  groupSize: {
    kind: integer('N', { min: 2 }),
    otherwise: String(DEFAULTS.groupSize),
    help: 'distributed: the ranks under each manager',
  },
  lengthReports: {
    kind: oneOf(['ratio', 'step'], 'WHEN'),
    otherwise: String(DEFAULTS.lengthReports),
    help: 'distributed: report a length when it has doubled or halved, or changed by the number of ranks',
  },
  boxShare: {
    kind: oneOf(['half', 'mean'], 'SIZE'),
    otherwise: String(DEFAULTS.boxShare),
    help: "distributed: an idle rank gets half of its provider's list, or the mean length of the lists",
  },
  mixBoxes: {
    kind: integer('N', { min: 0 }),
    otherwise: String(DEFAULTS.mixBoxes),
    help: 'distributed: now and then send up to N of the best boxes to a random rank',
  },
  floodedRoot: {
    kind: oneOf(['works', 'pauses'], 'WHAT'),
    otherwise: String(DEFAULTS.floodedRoot),
    help: 'distributed: what the root does after reading as many messages as there are ranks',
  },
  maxSend: {
    kind: integer('N', { min: 1 }),
    otherwise: String(DEFAULTS.maxSend),
    help: 'mediator, random-steal: the most boxes in one message',
  },
  slaveKeeps: {
    kind: oneOf(['none', 'one'], 'PARTS'),
    otherwise: String(DEFAULTS.slaveKeeps),
    help: 'master-slave: the parts of its box that a slave keeps',
  },
  ringPush: {
    kind: oneOf(['dynamic', 'static', 'none'], 'LIMIT'),
    otherwise: String(DEFAULTS.ringPush),
    help: 'ring: the limit above which a rank sends its best box to a random rank',
  },
  ringLimit: {
    kind: integer('N', { min: 1 }),
    otherwise: String(DEFAULTS.ringLimit),
    help: 'ring: that limit at the start',
  },
  initialization: {
    kind: oneOf(['distributed', 'centralized'], 'WAY'),
    otherwise: String(DEFAULTS.initialization),
    help: 'round-robin: every rank starts with a part of the box, or the root with all of it',
  },
  granularity: {
    kind: integer('N', { min: 1 }),
    otherwise: String(DEFAULTS.granularity),
    help: 'task-per-box: the boxes that a task handles before it launches new tasks',
  },
} satisfies Record<keyof SchemeParameters, Option>;

/** Every rank is given these as its scheme's settings, with `scheme` as their `name`. */
export const SCHEME_OPTIONS = {
  scheme: {
    kind: SPEC,
    default: 'distributed' as SchemeSpec,
    help: 'who gives boxes to whom, with any parameters as in ring:ring-limit=8',
  },
  ...PARAMETER_OPTIONS,
} satisfies OptionTable;
