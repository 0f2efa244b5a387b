import type { Bounds } from '../interval/bounds.ts';
import type { Regularity } from '../interval/regularity.ts';
import type { OperatorName } from '../model/operators/operator.ts';
import type { Sign } from './lanes/lanes.ts';
import { memoized, Recent } from './recent.ts';

/** Products and quotients of two numbers between 1/LARGE and LARGE neither overflow nor underflow. */
const LARGE = 1e150;
const REMEMBERED_OPERATIONS = 1024;

/** What is known of z = name(x, y) on the kernel's whole domain. The code for it is chosen by these facts alone. */
export interface Operation {
  readonly name: OperatorName;
  readonly x: Sign;
  readonly y: Sign;
  readonly z: Sign;
  /** No operand or result is near overflow. */
  readonly bounded: boolean;
  /** No result is near underflow. */
  readonly normal: boolean;
  readonly regularity: Regularity;
  /** That of `powInt` or `zeta`, if it is one double; otherwise 0. */
  readonly exponent: number;
}

export function describe(name: OperatorName, x: Bounds, y: Bounds, z: Bounds, regularity: Regularity): Operation {
  return {
    name,
    x: signOf(x),
    y: signOf(y),
    z: signOf(z),
    bounded: Math.max(-x.lo, x.hi, -y.lo, y.hi, -z.lo, z.hi) < LARGE,
    normal: Math.max(z.lo, -z.hi) > 1 / LARGE,
    regularity,
    exponent: (name === 'powInt' || name === 'zeta') && y.lo === y.hi ? y.lo : 0,
  };
}

/** Remembers what is made for an operation, so that alike ones share it, in this problem and in later ones. */
export function byOperation<Value>(create: (operation: Operation) => Value): (operation: Operation) => Value {
  const byFacts = new Recent<Value>(REMEMBERED_OPERATIONS);
  return memoized((operation) => {
    const facts = Object.values(operation).join();
    return byFacts.get(facts) ?? byFacts.set(facts, create(operation));
  });
}

export function areAlike(a: Operation, b: Operation): boolean {
  const sameSigns = a.x === b.x && a.y === b.y && a.z === b.z;
  const sameSizes = a.bounded === b.bounded && a.normal === b.normal;
  return sameSigns && sameSizes && a.name === b.name && a.regularity === b.regularity && a.exponent === b.exponent;
}

function signOf(x: Bounds): Sign {
  if (x.lo >= 0) return 'positive';
  return x.hi <= 0 ? 'negative' : 'mixed';
}
