import { Regularity } from '../interval/regularity.ts';
import type { Arena } from './arena.ts';
import { coreManifest } from './core/files.ts';
import type { Routine, Scope } from './lanes/routine.ts';
import { OUTSIDE_DOMAIN, scalarRequest } from './scalar-gate.ts';
import { encodeModule, FIRST_FUNCTION, type FunctionCode, SCALAR_IMPORT } from './wasm/encode-module.ts';
import { type Code, control, i32, type Local, local, ValueType, v128 } from './wasm/instructions.ts';
import { Address } from './wasm/layout.ts';
import { SPARED_COST_ADDRESS } from './wasm/spared-cost.ts';

const ZERO: Code = i32.const(0);
const load = (address: number): Code => v128.load(ZERO, address);
/** What the running pass has proved so far. */
export const REGULARITY: Code = i32.load(ZERO, Address.regularity);
const setRegularity = (value: Code): Code => i32.store(ZERO, value, Address.regularity);

export const vectors = (count: number): ValueType[] => new Array<ValueType>(count).fill(ValueType.v128);

/** Ends the pass, which then reports that no point of the box is left. */
export const GIVE_UP: Code = [setRegularity(i32.const(Regularity.nowhereDefined)), control.return()];

export const REPORT_OUTSIDE_DOMAIN: Code = control.call(SCALAR_IMPORT, i32.const(OUTSIDE_DOMAIN));

/** Notes that work of this cost was skipped, so that the search is not charged for it. */
export const spare = (cost: number): Code =>
  i32.store(ZERO, i32.add(i32.load(ZERO, SPARED_COST_ADDRESS), i32.const(cost)), SPARED_COST_ADDRESS);

/** Code that runs only if the word at an address shares a bit with a mask. */
export interface Guard {
  readonly address: number;
  readonly mask: number;
  /** What is spared if it does not run. */
  readonly cost: number;
}

/** A pass as machine code. It serves in any arena that has its constants at the same addresses. */
export interface CompiledPass {
  readonly module: WebAssembly.Module;
  readonly constants: readonly (readonly [first: number, second: number, address: number])[];
}

/** Gives the arena the pass's constants, and says whether they fell where the code looks for them. */
export function fits({ constants }: CompiledPass, arena: Arena): boolean {
  return constants.every(([first, second, address]) => arena.constant(first, second) === address);
}

export function instantiate({ module }: CompiledPass, arena: Arena): () => Regularity {
  // The gate is the core's, because V8 compiles an adapter for each module that imports a JavaScript function, and that
  // takes longer than compiling a small pass.
  const [gate] = coreManifest().functions.askScalarTable;
  const kernel = { memory: arena.core.memory, scalar: arena.core.entry(gate) };
  return new WebAssembly.Instance(module, { kernel }).exports.run as () => Regularity;
}

/** Puts functions and the routines that they call together into one module. */
export class Assembler {
  private readonly functions: FunctionCode[] = [];
  private readonly indices: Map<Routine, number> = new Map();
  private readonly constants: Map<number, CompiledPass['constants'][number]> = new Map();
  private readonly arena: Arena;

  constructor(arena: Arena) {
    this.arena = arena;
  }

  /** Returns the function's index. */
  define(code: FunctionCode): number {
    return FIRST_FUNCTION + this.functions.push(code) - 1;
  }

  /** A scope for code whose own locals are numbered from `firstLocal`, and are noted in `locals`. */
  scope(firstLocal: number, locals: ValueType[]): Scope {
    const newLocal = (type: ValueType = ValueType.v128): Local => local(firstLocal + locals.push(type) - 1);
    return {
      local: newLocal,
      let: (value, body) => {
        const variable = newLocal();
        return [variable.set(value), body(variable)];
      },
      constant: (first, second = first) => {
        const address = this.arena.constant(first, second);
        this.constants.set(address, [first, second, address]);
        return load(address);
      },
      call: (routine, ...operands) => control.call(this.indexOf(routine), ...operands),
      demote: (level) =>
        setRegularity(control.select(i32.lt(REGULARITY, i32.const(level)), REGULARITY, i32.const(level))),
      scalar: (name, x, y) => askScalar(scalarRequest(name), y ? [x, y] : [x]),
      scalarInverse: (name, operand, x, y, z) => askScalar(scalarRequest(name, operand), [x, y, z]),
    };
  }

  /** Compiles a pass that calls these functions in turn. Threads that compile the same bytes share the machine code. */
  finish(sequence: readonly (readonly [index: number, guard?: Guard])[]): CompiledPass {
    const stopIfEmpty = control.if(i32.eqz(REGULARITY), control.return(REGULARITY));
    const calls = sequence.map(([index, guard]) => {
      const call = [control.call(index), stopIfEmpty];
      if (!guard) return call;
      return control.ifElse(i32.and(i32.load(ZERO, guard.address), i32.const(guard.mask)), call, spare(guard.cost));
    });
    const body = [setRegularity(i32.const(Regularity.smooth)), calls, REGULARITY];
    this.define({ parameters: [], results: [ValueType.i32], locals: [], body });
    return { module: new WebAssembly.Module(encodeModule(this.functions)), constants: [...this.constants.values()] };
  }

  private indexOf(routine: Routine): number {
    let index = this.indices.get(routine);
    if (index === undefined) {
      const parameters = vectors(routine.parameters);
      const locals: ValueType[] = [];
      const body = routine.body(this.scope(parameters.length, locals), ...parameters.map((_, i) => local(i)));
      index = this.define({ parameters, results: vectors(routine.results ?? 1), locals, body });
      this.indices.set(routine, index);
    }
    return index;
  }
}

function askScalar(request: number, operands: readonly Code[]): Code {
  const stores = operands.map((operand, i) => v128.store(ZERO, operand, [Address.x, Address.y, Address.z][i]));
  return [stores, control.call(SCALAR_IMPORT, i32.const(request)), load(Address.z)];
}
