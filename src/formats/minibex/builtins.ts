import type { Node } from '../../model/graph.ts';
import type { BinaryName, UnaryName } from '../../model/operators/operator.ts';
import { suggestion } from '../text/suggest.ts';
import type { Context } from './values/context.ts';
import { asRange } from './values/ranges.ts';
import { asMatrix, describeShape, entryAt, isMatrix, type Value } from './values/values.ts';

export interface Builtin {
  /** Without one, it takes two arguments or more. */
  readonly arity?: number;
  call(context: Context, values: readonly Value[], at: number): Value;
}

const UNARY: readonly UnaryName[] = [
  ...(['sqr', 'sqrt', 'exp', 'ln', 'abs', 'sign', 'floor', 'ceil'] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const),
  ...(['sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'] as const),
  ...(['erf', 'erfc', 'gamma', 'lgamma'] as const),
];

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map([
  ...UNARY.map((name): [string, Builtin] => [name, unary(name)]),
  ['log', unary('ln')],
  ['arcsin', unary('asin')],
  ['arccos', unary('acos')],
  ['arctan', unary('atan')],
  ['log10', logarithm(10)],
  ['log2', logarithm(2)],
  ['pow', { ...folded('pow'), arity: 2 }],
  ['atan2', { ...folded('atan2'), arity: 2 }],
  ['min', folded('min')],
  ['max', folded('max')],
  ['inf', ofRange((_, lower) => lower)],
  ['sup', ofRange((_, _lower, upper) => upper)],
  [
    'mid',
    ofRange((context, lower, upper) => context.apply('div', context.sum([lower, upper]), context.graph.number(2))),
  ],
  ['trace', { arity: 1, call: trace }],
  ['cross', { arity: 2, call: cross }],
]);

/** Functions of IBEX that have no counterpart here, and how to call those that look like functions. */
export const UNSUPPORTED: ReadonlyMap<string, string> = new Map([
  ['chi', "the conditional 'chi' is not supported; write chi(a, b, c) as if(a <= 0, b, c)"],
  ['diff', "symbolic derivatives ('diff') are not supported"],
  ['sinc', "'sinc' is not supported; sin(x)/x is the same but at 0"],
  ['atanhc', "'atanhc' is not supported"],
  ['atanhccc', "'atanhccc' is not supported"],
  ['sum', 'write a sum as sum(i=1:n, term)'],
]);

export function builtinConstant(context: Context, name: string): Value | undefined {
  if (name === 'pi' || name === 'π') return context.graph.pi();
  return name === 'oo' || name === 'inf' || name === 'infinity' ? { kind: 'infinite', negative: false } : undefined;
}

/** A hint for a name that is not known. */
export function hintForName(name: string, known: Iterable<string>): string {
  return name === 'e' ? "; write exp(1) for Euler's number, and exp(x) for e^x" : suggestion(name, known);
}

function unary(name: UnaryName): Builtin {
  return { arity: 1, call: (context, [x], at) => context.apply(name, context.node(x, at)) };
}

function logarithm(base: number): Builtin {
  const call: Builtin['call'] = (context, [x], at) =>
    context.apply('div', context.apply('ln', context.node(x, at)), context.apply('ln', context.graph.number(base)));
  return { arity: 1, call };
}

function folded(name: BinaryName): Builtin {
  return {
    call: (context, values, at) => values.map((x) => context.node(x, at)).reduce((x, y) => context.apply(name, x, y)),
  };
}

function ofRange(pick: (context: Context, lower: Node, upper: Node) => Node): Builtin {
  const call: Builtin['call'] = (context, [x], at) => {
    const { lower, upper } = asRange(context, isMatrix(x) ? context.node(x, at) : x, at);
    if (lower === undefined || upper === undefined) throw context.error(at, 'expected a bounded interval');
    return pick(context, lower, upper);
  };
  return { arity: 1, call };
}

function trace(context: Context, [x]: readonly Value[], at: number): Value {
  const table = asMatrix(x);
  if (table.rows !== table.columns) throw context.shapeError(at, `${describeShape(table)} has no trace`);
  context.spend(table.rows, at);
  return context.sum(Array.from({ length: table.rows }, (_, i) => context.node(entryAt(table, i, i), at)));
}

function cross(context: Context, values: readonly Value[], at: number): Value {
  const [u, v] = values.map(asMatrix);
  if (u.entries.length !== 3 || v.entries.length !== 3) throw context.shapeError(at, 'expected two vectors of 3');
  const product = (i: number, j: number): Node =>
    context.apply('mul', context.node(u.entries[i % 3], at), context.node(v.entries[j % 3], at));
  return context.tabulate(u, at, (row, column) => {
    const i = row + column;
    return context.apply('sub', product(i + 1, i + 2), product(i + 2, i + 1));
  });
}
