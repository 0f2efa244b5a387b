import { quoted } from '../text/source-text.ts';
import { BUILTINS, builtinConstant, hintForName, UNSUPPORTED } from './builtins.ts';
import type { Scope } from './scope.ts';
import type { FunctionDefinition } from './syntax.ts';
import type { Context } from './values/context.ts';
import { walk } from './walk.ts';

/**
 * Checks the names in a function's body, and returns the steps that a call takes if each sum in it has one term.
 * Functions that each call the one before twice cost exponentially many, which this shows before the first is spent.
 */
export function checkFunction(context: Context, definition: FunctionDefinition, scope: Scope): number {
  const { parameters, locals, result } = definition;
  const own = new Set([...parameters, ...locals.map((local) => local.name)].map(({ name }) => name));
  let steps = 0;
  for (const part of walk([...locals.map(({ value }) => value), result])) {
    steps++;
    if (part.kind === 'sum') own.add(part.counter.name);
    if (part.kind !== 'name' || own.has(part.name)) continue;
    const { name, at } = part;
    const binding = scope.find(name);
    if (name === definition.name) throw context.error(at, `${quoted(name)} cannot call itself`);
    if (!binding && !isBuiltin(context, name.toLowerCase()))
      throw context.error(
        at,
        `unknown name ${quoted(name)}${hintForName(name, [...own, ...scope.names(), ...BUILTINS.keys()])}`,
      );
    if (binding && 'definition' in binding) steps += binding.steps;
    else if (binding?.isVariable)
      throw context.error(at, `a function sees no variables; pass ${quoted(name)} as an argument`);
  }
  return steps;
}

function isBuiltin(context: Context, name: string): boolean {
  return name === 'if' || BUILTINS.has(name) || UNSUPPORTED.has(name) || builtinConstant(context, name) !== undefined;
}
