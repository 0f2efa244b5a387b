import type { Node } from '../../model/graph.ts';
import { MAX_NESTING } from '../common/limits.ts';
import { quoted } from '../text/source-text.ts';
import { suggestion } from '../text/suggest.ts';
import { BUILTINS, builtinConstant, hintForName, UNSUPPORTED } from './builtins.ts';
import { evaluateConditional } from './conditions.ts';
import { LoopForecast } from './forecast.ts';
import { select } from './indexing.ts';
import { Scope, type UserFunction } from './scope.ts';
import type { Application, Chain, Expression, Name, Repetition } from './syntax.ts';
import { add, addAll, concatenate, divide, multiply, negate, transpose } from './values/algebra.ts';
import type { Context } from './values/context.ts';
import { rangeBetween } from './values/ranges.ts';
import { asMatrix, describeShape, sameShape, type Value } from './values/values.ts';

/** A shorter sum is added in the order in which it was written. */
const BALANCED_FROM_TERMS = 8;
/** Room for a sum, a product and a call in each level of parentheses. Node's stack holds about twice as many. */
const MAX_DEPTH: number = 3 * MAX_NESTING + 32;

/** Turns expressions into nodes of the graph, writing out every sum, matrix operation and call. */
export class Evaluator {
  private readonly context: Context;
  private readonly literals: Map<string, Node> = new Map();
  private depth = 0;
  private innermostLoop: LoopForecast | undefined;

  constructor(context: Context) {
    this.context = context;
  }

  evaluate(expression: Expression, scope: Scope): Value {
    this.context.spend(1, expression.at);
    if (++this.depth > MAX_DEPTH)
      throw this.context.error(expression.at, `operations and calls are nested more than ${MAX_DEPTH} levels deep`);
    const value = this.dispatch(expression, scope);
    this.depth--;
    return value;
  }

  /** Runs a body for each value of a counter. */
  repeat({ counter, from, to, at }: Repetition, scope: Scope, body: (inner: Scope) => void): void {
    const { context, innermostLoop: outer } = this;
    const first = context.integer(this.evaluate(from, scope), from.at);
    const last = context.integer(this.evaluate(to, scope), to.at);
    const loop = new LoopForecast(last - first + 1, outer);
    this.innermostLoop = loop;
    for (let i = first; i <= last; i++) {
      const before = context.steps;
      const inner = new Scope(scope);
      inner.declare(context, counter, { value: context.graph.number(i) });
      context.spend(1, at);
      body(inner);
      context.foresee(loop.afterRound(context.steps - before), at);
    }
    this.innermostLoop = outer;
  }

  private dispatch(expression: Expression, scope: Scope): Value {
    const { context } = this;
    const { at } = expression;
    switch (expression.kind) {
      case 'number':
        return this.literal(expression.text, at);
      case 'name':
        return this.lookUp(expression, scope);
      case 'terms':
      case 'factors':
        return this.chain(expression, scope);
      case 'application':
        return this.application(expression, scope);
      case 'negation':
        return negate(context, this.evaluate(expression.operand, scope), at);
      case 'transpose':
        return transpose(context, this.evaluate(expression.operand, scope), at);
      case 'power': {
        const base = context.node(this.evaluate(expression.left, scope), at);
        return context.apply('pow', base, context.node(this.evaluate(expression.right, scope), at));
      }
      case 'interval':
        return rangeBetween(context, this.evaluate(expression.left, scope), this.evaluate(expression.right, scope), at);
      case 'ball': {
        const [centre, radius] = this.evaluateAll([expression.left, expression.right], scope);
        return rangeBetween(
          context,
          add(context, 'sub', centre, radius, at),
          add(context, 'add', centre, radius, at),
          at,
        );
      }
      case 'row':
      case 'column':
        context.decimalCommaAt = expression.decimalCommaAt ?? context.decimalCommaAt;
        return concatenate(context, expression.kind, this.evaluateAll(expression.items, scope), at);
      case 'condition':
        throw context.error(at, "'if' is a name of yours here, so it takes no comparison");
      case 'sum': {
        const terms: Value[] = [];
        this.repeat(expression, scope, (inner) => terms.push(this.evaluate(expression.body, inner)));
        return addAll(context, terms, at);
      }
    }
  }

  private evaluateAll(items: Application['items'], scope: Scope): Value[] {
    const values: Value[] = [];
    for (const item of items) {
      if (item.kind === 'slice') throw this.context.error(item.at, "':' belongs in an index, not in a call");
      values.push(this.evaluate(item, scope));
    }
    return values;
  }

  private literal(text: string, at: number): Node {
    let node = this.literals.get(text);
    if (node === undefined) {
      node = text.startsWith('#') ? this.bitPattern(text, at) : this.context.graph.decimal(text);
      this.literals.set(text, node);
    }
    return node;
  }

  /** `#3fb999999999999a`: the bits of a double. */
  private bitPattern(text: string, at: number): Node {
    const [double] = new Float64Array(BigUint64Array.of(BigInt(`0x${text.slice(1)}`)).buffer);
    if (!Number.isFinite(double)) throw this.context.error(at, 'these are not the bits of a finite double');
    return this.context.graph.number(double);
  }

  private lookUp({ name, at }: Name, scope: Scope): Value {
    const binding = scope.find(name);
    if (binding && 'value' in binding) {
      binding.used = true;
      return binding.value;
    }
    const constant = binding ? undefined : builtinConstant(this.context, name.toLowerCase());
    if (constant !== undefined) return constant;
    if (binding || BUILTINS.has(name.toLowerCase()))
      throw this.context.error(
        at,
        `${quoted(name)} is a function; give its arguments in parentheses${binding ? '' : ', or declare a variable of that name'}`,
      );
    throw this.context.error(at, `unknown name ${quoted(name)}${hintForName(name, [...scope.names(), 'pi'])}`);
  }

  private chain({ kind, first, rest, at }: Chain, scope: Scope): Value {
    const { context } = this;
    context.spend(rest.length - 1, at);
    let value = this.evaluate(first, scope);
    const terms = kind === 'terms' && rest.length >= BALANCED_FROM_TERMS ? [value] : undefined;
    for (const link of rest) {
      const operand = this.evaluate(link.operand, scope);
      if (terms) terms.push(link.inverse ? negate(context, operand, link.at) : operand);
      else if (kind === 'terms') value = add(context, link.inverse ? 'sub' : 'add', value, operand, link.at);
      else value = (link.inverse ? divide : multiply)(context, value, operand, link.at);
    }
    return terms ? addAll(context, terms, at) : value;
  }

  private application(application: Application, scope: Scope): Value {
    const { target } = application;
    if (target.kind === 'name' && application.firstIndex === 1) {
      const binding = scope.find(target.name);
      if (!binding) return this.callBuiltin(target, application, scope);
      if ('definition' in binding) return this.call(binding, application, scope);
    }
    return select(this.context, this.evaluate(target, scope), application, (index) => this.evaluate(index, scope));
  }

  private callBuiltin({ name, at }: Name, call: Application, scope: Scope): Value {
    const key = name.toLowerCase();
    if (key === 'if') return evaluateConditional(this.context, call, (part) => this.evaluate(part, scope));
    const builtin = BUILTINS.get(key);
    if (!builtin) {
      const hint = builtinConstant(this.context, key) !== undefined ? "; write a product with '*'" : undefined;
      const unknown = `unknown function ${quoted(name)}${hint ?? suggestion(name, [...scope.names(), ...BUILTINS.keys()])}`;
      throw this.context.error(at, UNSUPPORTED.get(key) ?? unknown);
    }
    this.checkArity(name, builtin.arity, call);
    return builtin.call(this.context, this.evaluateAll(call.items, scope), at);
  }

  private call({ definition, shapes, scope: home, steps }: UserFunction, call: Application, scope: Scope): Value {
    const { context } = this;
    this.checkArity(definition.name, shapes.length, call);
    context.foresee(steps, call.at);
    const inner = new Scope(home);
    for (const [i, value] of this.evaluateAll(call.items, scope).entries()) {
      const shape = asMatrix(value);
      if (!sameShape(shape, shapes[i]))
        throw context.shapeError(
          call.items[i].at,
          `expected ${describeShape(shapes[i])}, but this is ${describeShape(shape)}`,
        );
      inner.bind(context, definition.parameters[i], { value });
    }
    for (const { name, value } of definition.locals) inner.bind(context, name, { value: this.evaluate(value, inner) });
    return this.evaluate(definition.result, inner);
  }

  private checkArity(name: string, arity: number | undefined, { items, at, decimalCommaAt }: Application): void {
    if (arity === undefined ? items.length >= 2 : items.length === arity) return;
    this.context.decimalCommaAt = decimalCommaAt;
    const wanted = arity === 1 ? '1 argument' : `${arity ?? 'at least 2'} arguments`;
    throw this.context.shapeError(at, `${quoted(name)} takes ${wanted}, not ${items.length}`);
  }
}
