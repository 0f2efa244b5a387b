import { integer, type Kind, listOf, oneOf, real } from './kinds.ts';
import type { OptionTable } from './option.ts';

/** A coordinate for each variable: in their order, or by name. */
export type StartingPoint = readonly number[] | Readonly<Record<string, number>>;

const COORDINATES = listOf(real('X'));

const POINT: Kind<StartingPoint> = {
  placeholder: 'X,...',
  expected: 'a finite number for each variable',
  fromText: (words) => COORDINATES.fromText(words),
  accepts: (value): value is StartingPoint =>
    typeof value === 'object' && value !== null && COORDINATES.accepts(Object.values(value)),
};

export const GOAL_OPTIONS = {
  find: {
    kind: oneOf(['all', 'value'], 'WHAT'),
    default: 'all',
    help: 'enclose every optimizer, or only the optimal value and one good point',
  },
  tol: { kind: real('T', { min: 0 }), default: 1e-6, help: "done when the value's enclosure is at most this wide" },
  relTol: {
    kind: real('R', { min: 0 }),
    default: 0,
    help: "done when the value's enclosure is at most this wide, relative to its magnitude",
  },
  method: {
    kind: oneOf(['interval', 'lipschitz', 'black-box', 'projection']),
    otherwise:
      'interval; lipschitz if its constant is given; black-box for a JavaScript function; projection for most fits',
    help: 'the search method',
  },
  start: { kind: POINT, help: 'a guess at the optimizer, in the box' },
  seed: { kind: integer('N', { min: 0, max: 2 ** 32 - 1 }), default: 1, help: 'the seed of every random choice' },
} satisfies OptionTable;
