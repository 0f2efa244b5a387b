import type { Candidate } from '../../numerics/boxes/candidate.core.ts';
import type { Context } from './context.core.ts';

/** An accelerating device (Tapamo Kahou 2.5), or an inclusion form. It allocates when it is built, never for a box. */
export abstract class Device {
  constructor(protected readonly context: Context) {}

  /**
   * May narrow the candidate's box and raise its lower bound, and returns false to discard it. It must keep every global
   * minimizer whose value is at most the cut-off.
   */
  abstract apply(candidate: Candidate): boolean;
}

/** How often a preset that paces its devices calls one. */
export enum Pacing {
  /** As often as the boxes that it saves pay for its work. */
  bySavings = 0,
  /** On every box. It is cheap, or others rely on it, or it keeps a budget of its own. */
  always = 1,
}

/** What a device says of itself. Nothing else in the search knows one device from another. */
export class DeviceKind {
  /** The number of boxes after which pacing lets it start: a problem that is solved sooner is spared compiling it. */
  firstBox: i32 = 0;
  /** If so, it starts later still, and waits while a box's counter of postponement runs (Ibraev 2.5.3). */
  needsHessian: boolean = false;
  /** Without one that does there is no cut-off, and the search would not end. */
  findsUpperBounds: boolean = false;
  /** Whether it is a Newton step, which ends the splitting around an isolated minimizer. */
  isolatesMinimizers: boolean = false;

  constructor(
    readonly name: string,
    readonly pacing: Pacing,
    readonly create: (context: Context) => Device,
  ) {}

  build(context: Context): Device {
    return this.create(context);
  }

  startingAfter(boxes: i32): DeviceKind {
    this.firstBox = boxes;
    return this;
  }

  withHessian(): DeviceKind {
    this.needsHessian = true;
    return this;
  }

  findingUpperBounds(): DeviceKind {
    this.findsUpperBounds = true;
    return this;
  }

  isolatingMinimizers(): DeviceKind {
    this.isolatesMinimizers = true;
    return this;
  }
}
