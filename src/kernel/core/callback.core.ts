// The core's one way out to JavaScript. V8 compiles an adapter for each signature that a module imports, so there is one.

declare function host(callback: i32, argument: f64): f64;

/** A JavaScript function, for rare work. `Core.callback` makes one. */
export class Callback {
  private hasBuilt: boolean = false;
  private product: usize = 0;

  constructor(private readonly id: i32) {}

  call(argument: f64): f64 {
    return host(this.id, argument);
  }

  callOn<Subject>(subject: Subject): f64 {
    return host(this.id, f64(changetype<usize>(subject)));
  }

  /** The object that the function builds. */
  build<Built>(): Built {
    this.product = usize(host(this.id, 0));
    this.hasBuilt = true;
    return changetype<Built>(this.product);
  }

  /** The same, built only once. */
  built<Built>(): Built {
    return this.hasBuilt ? changetype<Built>(this.product) : this.build<Built>();
  }
}

/** Every core has these two first. */
const STOP_CALLBACK: i32 = 0;
const SCALAR_TABLE_CALLBACK: i32 = 1;

/** About a millisecond, in units of one interval operation. */
const EFFORT_PER_LOOK: f64 = 1e6;

let effortSinceLook: f64 = 0;

/**
 * Notes some work, and now and then asks whether the run must stop. If so, `Stopped` is thrown through the core. So
 * nothing may call this while it changes a list, or holds a box that is stored nowhere else.
 */
export function watchForStop(effort: f64): void {
  effortSinceLook += effort;
  if (effortSinceLook < EFFORT_PER_LOOK) return;
  effortSinceLook = 0;
  host(STOP_CALLBACK, 0);
}

/** What the kernel's passes import. */
export function askScalarTable(request: i32): void {
  host(SCALAR_TABLE_CALLBACK, request);
}
