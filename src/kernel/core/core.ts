// The path of a box is AssemblyScript, in the `*.core.ts` files of every folder, and is built into one WebAssembly
// module. JavaScript imports only their types, and reaches the code through an instance of this class.
import { throwIfMustStop } from '../../model/stopping.ts';
import type { allocateDoubles, allocateIntegers } from './allocation.core.ts';
import type { Callback } from './callback.core.ts';
import { coreManifest, coreModule } from './files.ts';
import { type Entry, type Instance, liftOf, lower } from './handles.ts';
import { createMemory, maxBytesOf } from './memory.ts';

type Constructor = new (...parameters: never[]) => object;
type Procedure = (...parameters: never[]) => unknown;

/**
 * One instance of the core, with its memory. That is declared shared, though no other thread sees it, because views
 * of a shared memory stay valid when it grows.
 */
export class Core implements Instance {
  readonly memory: WebAssembly.Memory;
  private readonly entries: Map<number, Entry> = new Map();
  private readonly table: WebAssembly.Table;
  private readonly callbacks: ((argument: number) => unknown)[] = [throwIfMustStop];
  private view: DataView;
  private viewBytes = 0;

  /** Growing a memory is slow, so it starts with room for `expectedBytes` more, if the address space has that. */
  constructor(expectedBytes: number = 0) {
    this.memory = createMemory(coreManifest().initialPages, expectedBytes);
    this.view = new DataView(this.memory.buffer);
    const env = {
      memory: this.memory,
      abort: (message: number, file: number, line: number): never => {
        const [what, where] = [message, file].map((text) => (text ? liftOf('string')(this, text) : ''));
        throw new Error(`broken invariant at ${where}:${line}: ${what}`);
      },
    };
    const host = (id: number, argument: number): number => lower(this.callbacks[id](argument));
    const { exports } = new WebAssembly.Instance(coreModule(), { env, 'callback.core': { host } });
    this.table = exports.table as WebAssembly.Table;
  }

  /** How far the memory can grow. */
  get maxBytes(): number {
    return maxBytesOf(this.memory);
  }

  entry(number: number): Entry {
    const known = this.entries.get(number);
    if (known) return known;
    const entry: Entry = this.table.get(coreManifest().firstEntry + number);
    this.entries.set(number, entry);
    return entry;
  }

  /** As `new`: `core.create<typeof Box>('Box', n)`. */
  create<Class extends Constructor>(name: string, ...values: ConstructorParameters<Class>): InstanceType<Class> {
    return this.call<(...values: unknown[]) => InstanceType<Class>>(name, ...values);
  }

  call<Called extends Procedure>(name: string, ...values: Parameters<Called>): ReturnType<Called> {
    const [entry, , result] = coreManifest().functions[name];
    return liftOf(result)(this, this.entry(entry)(...values.map(lower))) as ReturnType<Called>;
  }

  /** The handle of the object of that class at an address. */
  at<Subject>(name: string, address: number): Subject {
    return liftOf(name)(this, address) as Subject;
  }

  /** A copy in the core's memory. */
  doubles(values: ArrayLike<number>): Float64Array {
    const copy = this.call<typeof allocateDoubles>('allocateDoubles', values.length) as Float64Array;
    copy.set(values);
    return copy;
  }

  integers(values: ArrayLike<number>): Int32Array {
    const copy = this.call<typeof allocateIntegers>('allocateIntegers', values.length) as Int32Array;
    copy.set(values);
    return copy;
  }

  /** Lets the core call a function, which may return a number, a truth value or a handle. */
  callback(action: (argument: number) => unknown): Callback {
    return this.create<typeof Callback>('Callback', this.callbacks.push(action) - 1);
  }

  /** The index by which the core calls a function of another module, without a detour through JavaScript. */
  link(code: WebAssembly.ExportValue): number {
    return this.table.grow(1, code);
  }

  viewTo(address: number): DataView {
    if (address > this.viewBytes) {
      this.view = new DataView(this.memory.buffer);
      this.viewBytes = this.view.byteLength;
    }
    return this.view;
  }
}
