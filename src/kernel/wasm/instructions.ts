// WebAssembly instructions as functions that nest like the expressions they compute.
// Opcodes: WebAssembly Core Specification 2.0, section 5.4.

/** Bytes of code, nested as they were composed. `ByteWriter` flattens them. */
export type Code = number | Uint8Array | readonly Code[];

export const ValueType = { i32: 0x7f, i64: 0x7e, f64: 0x7c, v128: 0x7b } as const;
export type ValueType = (typeof ValueType)[keyof typeof ValueType];

type Unary = (x: Code) => Code;
type Binary = (x: Code, y: Code) => Code;
type Load = (address: Code, offset?: number) => Code;
type Store = (address: Code, value: Code, offset?: number) => Code;

export const I32_CONST = 0x41;
export const LOCAL_SET = 0x21;

export function unsigned(value: number): number[] {
  const bytes: number[] = [];
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
  return bytes;
}

function signed(value: number): number[] {
  const bytes: number[] = [];
  let rest = value;
  for (; rest < -0x40 || rest > 0x3f; rest >>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest & 0x7f);
  return bytes;
}

function littleEndian(x: number): Uint8Array {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, x, true);
  return new Uint8Array(view.buffer);
}

const simd = (opcode: number): Code => [0xfd, ...unsigned(opcode)];
const unary =
  (opcode: Code): Unary =>
  (x) => [x, opcode];
const binary =
  (opcode: Code): Binary =>
  (x, y) => [x, y, opcode];
const load =
  (opcode: Code): Load =>
  (address, offset = 0) => [address, opcode, 0, unsigned(offset)];
const store =
  (opcode: Code): Store =>
  (address, value, offset = 0) => [address, value, opcode, 0, unsigned(offset)];

export const i32 = {
  const: (value: number): Code => [I32_CONST, signed(value)],
  load: load(0x28),
  store: store(0x36),
  eqz: unary(0x45),
  eq: binary(0x46),
  lt: binary(0x48),
  le: binary(0x4c),
  ge: binary(0x4e),
  add: binary(0x6a),
  sub: binary(0x6b),
  mul: binary(0x6c),
  and: binary(0x71),
  or: binary(0x72),
  shl: binary(0x74),
  leadingZeros: unary(0x67),
  truncate: unary([0xfc, 0x02]),
};

export const f64 = {
  const: (value: number): Code => [0x44, littleEndian(value)],
  lt: binary(0x63),
  gt: binary(0x64),
  le: binary(0x65),
  ge: binary(0x66),
  neg: unary(0x9a),
  ceil: unary(0x9b),
  add: binary(0xa0),
  fromInteger: unary(0xb7),
};

export const v128 = {
  load: load(simd(0x00)),
  store: store(simd(0x0b)),
  and: binary(simd(0x4e)),
  /** x & ~y */
  andNot: binary(simd(0x4f)),
  or: binary(simd(0x50)),
  xor: binary(simd(0x51)),
  /** The bits of `set` where the mask has ones, and of `clear` elsewhere. */
  select: (mask: Code, set: Code, clear: Code): Code => [set, clear, mask, simd(0x52)],
  any: unary(simd(0x53)),
};

export const i64x2 = {
  all: unary(simd(0xc3)),
  shl: binary(simd(0xcb)),
  shrUnsigned: binary(simd(0xcd)),
  add: binary(simd(0xce)),
  sub: binary(simd(0xd1)),
};

const LANE_BYTES: readonly Uint8Array[] = [0, 1, 2, 3].map((lane) => new Uint8Array(8).map((_, i) => 8 * lane + i));

export const f64x2 = {
  /** Two of the four lanes of x (0, 1) and y (2, 3). */
  shuffle: (x: Code, y: Code, first: number, second: number): Code => [
    x,
    y,
    simd(0x0d),
    LANE_BYTES[first],
    LANE_BYTES[second],
  ],
  splat: unary(simd(0x14)),
  lane: (x: Code, lane: 0 | 1): Code => [x, simd(0x21), lane],
  replace: (x: Code, lane: 0 | 1, value: Code): Code => [x, value, simd(0x22), lane],
  eq: binary(simd(0x47)),
  ne: binary(simd(0x48)),
  lt: binary(simd(0x49)),
  gt: binary(simd(0x4a)),
  le: binary(simd(0x4b)),
  ge: binary(simd(0x4c)),
  ceil: unary(simd(0x74)),
  floor: unary(simd(0x75)),
  abs: unary(simd(0xec)),
  neg: unary(simd(0xed)),
  sqrt: unary(simd(0xef)),
  add: binary(simd(0xf0)),
  sub: binary(simd(0xf1)),
  mul: binary(simd(0xf2)),
  div: binary(simd(0xf3)),
  /** `y < x ? y : x`: one machine instruction, and a NaN in y is ignored. */
  min: binary(simd(0xf6)),
  /** `x < y ? y : x`: one machine instruction, and a NaN in y is ignored. */
  max: binary(simd(0xf7)),
};

const VOID = 0x40;
const END = 0x0b;

export const control = {
  call: (index: number, ...operands: Code[]): Code => [operands, 0x10, unsigned(index)],
  return: (value: Code = []): Code => [value, 0x0f],
  if: (condition: Code, ...body: Code[]): Code => [condition, 0x04, VOID, body, END],
  ifElse: (condition: Code, yes: Code, no: Code): Code => [condition, 0x04, VOID, yes, 0x05, no, END],
  /** An expression that evaluates only the branch that it takes. */
  choose: (type: ValueType, condition: Code, yes: Code, no: Code): Code => [condition, 0x04, type, yes, 0x05, no, END],
  /** An expression that evaluates both branches, and so needs no jump. */
  select: (condition: Code, yes: Code, no: Code): Code => [yes, no, condition, 0x1b],
  /** Runs the case that `selector` picks, again and again, until it picks one past the last. */
  dispatch: (selector: Code, cases: readonly Code[]): Code => {
    const [BLOCK, LOOP, BRANCH, BRANCH_TABLE] = [0x02, 0x03, 0x0c, 0x0e];
    const jump = [
      selector,
      BRANCH_TABLE,
      unsigned(cases.length),
      cases.map((_, i) => unsigned(i)),
      unsigned(cases.length + 1),
    ];
    const bodies = cases.map((body, i) => [END, body, BRANCH, unsigned(cases.length - 1 - i)]);
    return [BLOCK, VOID, LOOP, VOID, cases.map(() => [BLOCK, VOID]), jump, bodies, END, END];
  },
  while: (condition: Code, ...body: Code[]): Code => [0x03, VOID, condition, 0x04, VOID, body, 0x0c, 1, END, END],
};

/** A local variable. As code, it reads the variable. */
export type Local = readonly Code[] & { set(value: Code): Code };

export function local(index: number): Local {
  const bytes = unsigned(index);
  return Object.assign([0x20, ...bytes], { set: (value: Code): Code => [value, LOCAL_SET, bytes] });
}
