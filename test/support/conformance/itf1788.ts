// Reads the IEEE 1788 test vectors of the ITF1788 project (Nehmeier, Heimlich and others), which are not part of this
// repository. The environment variable ITF1788 names the folder of `.itl` files.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Bounds, EMPTY, ENTIRE, hull, isEmpty, point } from '../../../src/interval/bounds.ts';
import { Regularity } from '../../../src/interval/regularity.ts';
import type { OperatorName } from '../../../src/model/operators/operator.ts';
import { OPERATORS } from '../../../src/model/operators.ts';
import type { Vector } from './vectors.ts';

const ITF1788_FOLDER = process.env.ITF1788 ?? '../shared/outside/itf1788';
export const hasItf1788 = existsSync(ITF1788_FOLDER);

/**
 * Two vectors expect more than the solution set. For x in [1/4, 1], xʸ ≥ 2 needs y ≤ ln 2/ln x ≤ −1/2, so y = 0, which
 * both results hold, is no solution. They are judged by the true set.
 */
export const ERRATA: Record<string, Bounds> = {
  'powRev2 [0.25, 0.5] [2.0, infinity] [entire] = [entire];': { lo: -Infinity, hi: -0.5 },
  'powRev2 [0.25, 1.0] [2.0, infinity] [entire] = [-infinity, 0.0];': { lo: -Infinity, hi: -0.5 },
};

type Call = Pick<Vector, 'name' | 'x' | 'y' | 'reverse'>;

const backward = (name: OperatorName, operand: 0 | 1, x: Bounds, y: Bounds, z: Bounds): Call => ({
  name,
  x,
  y,
  reverse: { operand, z },
});

/** The calls whose name or order of arguments is not ours. */
const CALLS: Record<string, (...args: Bounds[]) => Call> = {
  log: (x) => ({ name: 'ln', x, y: x }),
  pown: (x, y) => ({ name: 'powInt', x, y }),
  recip: (y) => ({ name: 'div', x: point(1), y }),
  pownRev: (z, n) => backward('powInt', 0, ENTIRE, n, z),
  pownRevBin: (z, x, n) => backward('powInt', 0, x, n, z),
  powRev1: (y, z, x) => backward('pow', 0, x, y, z),
  powRev2: (x, z, y) => backward('pow', 1, x, y, z),
  mulRev: (y, z) => backward('mul', 0, ENTIRE, y, z),
  mulRevTen: (y, z, x) => backward('mul', 0, x, y, z),
  mulRevToPair: (y, z) => backward('mul', 0, ENTIRE, y, z),
};

function callOf(operation: string, args: Bounds[]): Call {
  if (operation in CALLS) return CALLS[operation](...args);
  const name = operation.replace(/Rev(Bin)?$/, '') as OperatorName;
  if (name === operation) return { name, x: args[0], y: args[1] ?? args[0] };
  return backward(name, 0, args[1] ?? ENTIRE, args[1] ?? ENTIRE, args[0]);
}

/** Each vector as its whole line, its operation, its arguments and its result. */
export function readLines(): string[][] {
  const files = readdirSync(ITF1788_FOLDER).filter((file) => file.endsWith('.itl'));
  const text = files.map((file) => readFileSync(join(ITF1788_FOLDER, file), 'utf8')).join('\n');
  return [...text.matchAll(/^\s*(\w+) (\[[^=\n]*)=([^;\n]*);/gm)];
}

export function readNumber(text: string): number {
  const hexadecimal = /^([+-]?)0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)$/i.exec(text.trim());
  if (!hexadecimal) return Number(text.replace('infinity', 'Infinity'));
  const [, sign, whole, fraction, power] = hexadecimal;
  const significand = Number(BigInt(`0x${whole}${fraction}`)) / 16 ** fraction.length;
  const half = Number(power) >> 1;
  return (sign === '-' ? -significand : significand) * 2 ** half * 2 ** (Number(power) - half);
}

export function readIntervals(text: string): Bounds[] {
  return [...text.matchAll(/\[([^\]]*)\]|[+-]?\d+/g)].map(([whole, inside = whole]) => {
    if (inside === 'empty' || inside === 'nai') return EMPTY;
    if (inside === 'entire') return ENTIRE;
    const [lo, hi = lo] = inside.split(',').map(readNumber);
    if (!(lo <= hi)) throw new Error(`cannot read the interval ${whole}`);
    return { lo, hi };
  });
}

/** A result's decoration speaks of the operation only where it is worse than those of the arguments. */
function greatestRegularity(args: string, result: string): Regularity {
  if (args.includes('_trv')) return Regularity.smooth;
  if (result.includes('_trv')) return Regularity.unknown;
  return result.includes('_def') && !args.includes('_def') ? Regularity.defined : Regularity.smooth;
}

/**
 * The vectors of our operators. No operator is ever given an empty argument, so those vectors are only counted. Where
 * a result has two pieces, each is a vector of its own, with the operand cut to that piece's side of zero.
 */
export function readItf1788(): { vectors: Vector[]; withEmptyArgument: number } {
  const vectors: Vector[] = [];
  let withEmptyArgument = 0;
  for (const [line, operation, args, result] of readLines()) {
    if (!(operation in CALLS) && !(operation.replace(/Rev(Bin)?$/, '') in OPERATORS)) continue;
    const intervals = readIntervals(args);
    if (intervals.some(isEmpty)) withEmptyArgument++;
    else {
      const pieces = readIntervals(result);
      const vector = { ...callOf(operation, intervals), text: line.trim(), atMost: greatestRegularity(args, result) };
      if (pieces.length === 1 || isEmpty(pieces[1]))
        vectors.push({ ...vector, expected: ERRATA[vector.text] ?? pieces[0] });
      else vectors.push(...pieces.map((piece) => ({ ...vector, x: hull(piece, point(0)), expected: piece })));
    }
  }
  return { vectors, withEmptyArgument };
}
