import { quoted } from '../text/source-text.ts';
import type { FunctionDefinition } from './syntax.ts';
import type { Context } from './values/context.ts';
import type { Shape, Value } from './values/values.ts';

export interface UserFunction {
  readonly definition: FunctionDefinition;
  readonly shapes: readonly Shape[];
  /** What its body sees: the constants and the functions, but no variable. */
  readonly scope: Scope;
  /** The steps that one call takes, at the least. */
  readonly steps: number;
}

export type Binding = { value: Value; isVariable?: boolean; used?: boolean } | UserFunction;

/** The names of one block. It also sees those of the blocks around it. */
export class Scope {
  private readonly parent: Scope | undefined;
  private readonly bindings: Map<string, Binding> = new Map();

  constructor(parent?: Scope) {
    this.parent = parent;
  }

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.find(name);
  }

  /** Binds a name that may hide one from outside this block. */
  bind(context: Context, { name, at }: { name: string; at: number }, binding: Binding): void {
    if (this.bindings.has(name)) throw definedTwice(context, name, at);
    this.bindings.set(name, binding);
  }

  /** Binds a name that must be new. */
  declare(context: Context, named: { name: string; at: number }, binding: Binding): void {
    if (this.find(named.name)) throw definedTwice(context, named.name, named.at);
    this.bindings.set(named.name, binding);
  }

  names(): string[] {
    return [...this.bindings.keys(), ...(this.parent?.names() ?? [])];
  }
}

function definedTwice(context: Context, name: string, at: number): Error {
  return context.error(at, `${quoted(name)} is defined twice`);
}
