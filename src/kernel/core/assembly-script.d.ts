// As much of AssemblyScript as the core uses, for the type checker. Only `*.core.ts` files may use the values.
// Fused and relaxed operations are left out on purpose: the proofs count every rounding.
// biome-ignore-all lint/suspicious/noRedeclare: each type has a conversion of its name

type i32 = number;
type u32 = number;
type i64 = number;
type f64 = number;
/** An address in the core's memory. */
type usize = number;

/** A bare block of memory. JavaScript sees one of the core as a typed array, and may pass one to a shared file. */
interface StaticArray<T> {
  [index: number]: T;
  readonly length: i32;
  fill(value: T, start?: i32, end?: i32): StaticArray<T>;
}
declare const StaticArray: new <T>(length: i32) => StaticArray<T>;

declare function i32(x: number | boolean): i32;
declare function u32(x: number): u32;
declare function i64(x: number): i64;
declare function f64(x: number | boolean): f64;
declare function usize(x: number): usize;
declare function min<T extends number>(x: T, y: T): T;
declare function max<T extends number>(x: T, y: T): T;
declare function ctz<T extends number>(x: T): T;
declare function popcnt<T extends number>(x: T): T;
declare function clz<T extends number>(x: T): T;
declare function copysign<T extends number>(size: T, sign: T): T;
declare function changetype<T>(value: unknown): T;
declare function load<T>(address: usize, offset?: i32): T;
declare function store<T>(address: usize, value: T, offset?: i32): void;
declare function call_indirect<T>(index: i32): T;
/** Checked in the tests, and left out of the build. */
declare function assert(condition: boolean, message: string): void;

/** A class that none extends. Only such a one may stand for a bare block of memory. */
declare function final(target: unknown, context: ClassDecoratorContext): void;

declare const heap: { alloc(bytes: usize): usize };
declare const memory: { copy(to: usize, from: usize, bytes: usize): void };

declare class v128 {
  private readonly bits: never;
  static load(address: usize, offset?: i32): v128;
  static store(address: usize, value: v128, offset?: i32): void;
  static and(x: v128, y: v128): v128;
  static or(x: v128, y: v128): v128;
  static bitselect(set: v128, clear: v128, mask: v128): v128;
  static any_true(x: v128): boolean;
  static shuffle<_Lane>(x: v128, y: v128, first: i32, second: i32): v128;
}

declare const i64x2: { bitmask(x: v128): i32 };

type LaneOperation = (x: v128, y: v128) => v128;

declare const f64x2: {
  (first: f64, second: f64): v128;
  splat(x: f64): v128;
  extract_lane(x: v128, lane: 0 | 1): f64;
  abs(x: v128): v128;
  neg(x: v128): v128;
} & Record<'add' | 'sub' | 'mul' | 'div' | 'pmin' | 'pmax' | 'eq' | 'ne' | 'lt' | 'gt', LaneOperation>;
