// JavaScript's handles on the core's objects. A handle has the public fields and methods of its class, so the class in
// the core's source is its type.
import { coreManifest, type Signature, type TypeName } from './files.ts';

export type Entry = (...values: number[]) => number;

/** One instance of the core, as handles need it. */
export interface Instance {
  /** The function of that number in the manifest. */
  entry(number: number): Entry;
  /** A view that reaches at least to that address. */
  viewTo(address: number): DataView;
}

/** Its own fields are marked, so that they hide none of the class. */
export class Handle {
  constructor(
    readonly $instance: Instance,
    readonly $address: number,
  ) {}
}

type Lift = (instance: Instance, raw: number) => unknown;

/** Arrays and strings have their length in bytes just before them. */
export const LENGTH_OFFSET = -4;

const bytesAt = (instance: Instance, address: number): number =>
  instance.viewTo(address).getUint32(address + LENGTH_OFFSET, true);

function arrayOf<Items>(kind: {
  new (buffer: ArrayBufferLike, offset: number, length: number): Items;
  readonly BYTES_PER_ELEMENT: number;
}): (instance: Instance, raw: number) => Items {
  return (instance, raw) => {
    const address = raw >>> 0;
    const bytes = bytesAt(instance, address);
    return new kind(instance.viewTo(address + bytes).buffer, address, bytes / kind.BYTES_PER_ELEMENT);
  };
}

const codeUnits = arrayOf<Uint16Array>(Uint16Array);

const LIFTS: Readonly<Record<TypeName, Lift>> = {
  void: () => undefined,
  f64: (_, raw) => raw,
  i32: (_, raw) => raw,
  usize: (_, raw) => raw >>> 0,
  boolean: (_, raw) => raw !== 0,
  string: (instance, raw) => String.fromCharCode(...codeUnits(instance, raw)),
  'StaticArray<f64>': arrayOf<Float64Array>(Float64Array),
  'StaticArray<i32>': arrayOf<Int32Array>(Int32Array),
};

/** From what the core returns to what JavaScript gets. */
export function liftOf(type: TypeName): Lift {
  return LIFTS[type] ?? ((instance, raw) => (raw === 0 ? null : new (classOf(type))(instance, raw >>> 0)));
}

/** From what JavaScript has to what the core takes. An array must be one that the core has allocated. */
export function lower(value: unknown): number {
  if (typeof value !== 'object' || value === null) return Number(value);
  if (value instanceof Handle) return value.$address;
  if (ArrayBuffer.isView(value) && value.buffer instanceof SharedArrayBuffer) return value.byteOffset;
  throw new TypeError('the core was given something that does not lie in its memory');
}

const classes: Map<string, typeof Handle> = new Map();

function classOf(name: string): typeof Handle {
  let known = classes.get(name);
  if (!known) {
    const { base, fields, getters, methods } = coreManifest().classes[name];
    known = class extends (base ? classOf(base) : Handle) {};
    const define = (key: string, descriptor: PropertyDescriptor): unknown =>
      Object.defineProperty(known?.prototype, key, descriptor);
    for (const [key, [offset, type]] of Object.entries(fields)) define(key, accessorsOf(offset, type));
    for (const [key, signature] of Object.entries(getters)) define(key, { get: methodOf(signature) });
    for (const [key, signature] of Object.entries(methods)) define(key, { value: methodOf(signature) });
    classes.set(name, known);
  }
  return known;
}

function methodOf([entry, parameters, result]: Signature): (this: Handle, ...values: unknown[]) => unknown {
  const lift = liftOf(result);
  if (parameters.length === 0) {
    return function () {
      return lift(this.$instance, this.$instance.entry(entry)(this.$address));
    };
  }
  return function (...values) {
    return lift(this.$instance, this.$instance.entry(entry)(this.$address, ...values.map(lower)));
  };
}

function accessorsOf(offset: number, type: TypeName): PropertyDescriptor {
  const lift = liftOf(type);
  return {
    get(this: Handle): unknown {
      const at = this.$address + offset;
      const view = this.$instance.viewTo(at + Float64Array.BYTES_PER_ELEMENT);
      if (type === 'f64') return view.getFloat64(at, true);
      return lift(this.$instance, type === 'boolean' ? view.getUint8(at) : view.getInt32(at, true));
    },
    set(this: Handle, value: unknown): void {
      const at = this.$address + offset;
      const view = this.$instance.viewTo(at + Float64Array.BYTES_PER_ELEMENT);
      if (type === 'f64') view.setFloat64(at, value as number, true);
      else if (type === 'boolean') view.setUint8(at, lower(value));
      else view.setInt32(at, lower(value), true);
    },
  };
}
