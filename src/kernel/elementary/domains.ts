// What a routine records about an argument that reaches the edge of its function's domain.
import type { Bounds } from '../../interval/bounds.ts';
import { Regularity } from '../../interval/regularity.ts';
import { negate } from '../lanes/lanes.ts';
import type { Routine, Scope } from '../lanes/routine.ts';
import { type Code, control, f64x2, type Local, v128 } from '../wasm/instructions.ts';
import { type LaneFunction, routineOf } from './approximation.ts';

/** For a function that is defined and smooth strictly between two ends. */
export function onOpenDomain(domain: Bounds, enclose: LaneFunction): Routine {
  return routineOf((scope, x) => [
    control.if(
      touchesEdge(scope, x, domain),
      scope.demote(Regularity.unknown),
      control.if(v128.any(f64x2.le(negate(x), beyond(scope, domain))), scope.demote(Regularity.nowhereDefined)),
    ),
    enclose(scope, x),
  ]);
}

/** For a function that is also defined at the two ends, though not smooth there. */
export function onClosedDomain(domain: Bounds, enclose: LaneFunction): Routine {
  return routineOf((scope, x) => [
    control.if(
      touchesEdge(scope, x, domain),
      scope.demote(Regularity.defined),
      control.if(v128.any(f64x2.gt(x, scope.constant(-domain.lo, domain.hi))), scope.demote(Regularity.unknown)),
      control.if(v128.any(f64x2.lt(negate(x), beyond(scope, domain))), scope.demote(Regularity.nowhereDefined)),
    ),
    enclose(scope, x),
  ]);
}

/** An infinite end is no edge, and nothing compares as ≥ NaN. */
function touchesEdge(scope: Scope, x: Local, { lo, hi }: Bounds): Code {
  return v128.any(f64x2.ge(x, scope.constant(-lo, hi === Infinity ? NaN : hi)));
}

/** The lanes (hi, −lo) of an argument lie below these if it has passed one end of the domain altogether. */
function beyond(scope: Scope, { lo, hi }: Bounds): Code {
  return scope.constant(lo, -hi);
}
