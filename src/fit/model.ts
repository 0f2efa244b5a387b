import { declareVariables, readWhole, type Variables } from '../formats/inline.ts';
import type { ProblemBuilder } from '../formats/minibex/builder.ts';
import { BUILTINS, builtinConstant, hintForName } from '../formats/minibex/builtins.ts';
import type { Parser } from '../formats/minibex/parser.ts';
import type { Expression, Name } from '../formats/minibex/syntax.ts';
import { walk } from '../formats/minibex/walk.ts';
import { quoted, type SourceText } from '../formats/text/source-text.ts';
import { InputError } from '../model/input-error.ts';

/** What to fit, as the user wrote it. */
export interface ModelText {
  /** `y = a*exp(-b*t)`, perhaps after definitions: `u = b*t; y = a*exp(-u)`. */
  readonly model: string;
  readonly variables: Variables;
  /** A formula in the columns. */
  readonly weight?: string;
}

interface Equation {
  readonly left: Expression;
  readonly right: Expression;
  /** The sides as they were typed. */
  readonly spellings: Readonly<Record<'left' | 'right', string>>;
}

export interface Model extends Equation {
  /** It knows the parameters. */
  readonly builder: ProblemBuilder;
  readonly source: SourceText;
  readonly definitions: readonly { readonly name: Name; readonly value: Expression }[];
  readonly weight?: { readonly source: SourceText; readonly expression: Expression };
}

export function parseModel({ model, variables, weight }: ModelText): Model {
  const builder = declareVariables(variables);
  const parsed = readWhole(builder, 'model', model, (parser) => ({ source: parser.source, ...readEquations(parser) }));
  if (weight === undefined) return { builder, ...parsed };
  const read = (parser: Parser): Model['weight'] => ({ source: parser.source, expression: parser.expression() });
  return { builder, ...parsed, weight: readWhole(builder, 'weight', weight, read) };
}

/** The names that a model leaves to the data, those of its left side first. `pi` is among them, in case it is a column. */
export function freeNames(model: Model): string[] {
  const defined = new Set([...model.builder.scope.names(), ...model.definitions.map(({ name }) => name.name)]);
  return [...new Set(usesOfNames(model).map(({ name }) => name))].filter((name) => !defined.has(name));
}

/** Checks that each name of the model is a parameter or a column, and not both, and that each parameter is used. */
export function checkNames(model: Model, columns: readonly string[]): void {
  const { scope, context } = model.builder;
  const uses = usesOfNames(model);
  const parameters = scope.names();
  const free = freeNames(model);
  checkDefinitions(model, columns);
  refuseCallsOfColumns(model, columns);
  for (const { name, at, source } of uses) {
    const isColumn = columns.includes(name);
    if (isColumn && parameters.includes(name))
      throw source.error(at, `${quoted(name)} is both a column and a parameter`);
    if (isColumn || !free.includes(name) || builtinConstant(context, name.toLowerCase()) !== undefined) continue;
    const listed = columns.filter(Boolean).slice(0, 20).map(quoted).join(', ');
    const hint = hintForName(name, [...columns, ...parameters]) || `; the columns are ${listed}`;
    throw source.error(at, `${quoted(name)} is neither a column nor a parameter with bounds${hint}`);
  }
  const unused = parameters.find((parameter) => !uses.some(({ name }) => name === parameter));
  if (unused) throw new InputError(`the parameter ${quoted(unused)} does not occur in the model`);
  if (!free.some((name) => columns.includes(name))) throw new InputError('the model uses no column of the data');
}

/** Of two equations meant to be fitted together, the first would otherwise pass for a definition and be lost. */
function checkDefinitions(model: Model, columns: readonly string[]): void {
  const roots = [model.left, model.right, model.weight?.expression].filter((root) => root !== undefined);
  const used = new Set(roots.flatMap((root) => [...namesBehind(model, root)]));
  for (const { name, at } of model.definitions.map((definition) => definition.name)) {
    const fault = columns.includes(name) ? 'is a column, and cannot be defined' : 'is defined, but never used';
    if (columns.includes(name) || !used.has(name))
      throw model.source.error(at, `${quoted(name)} ${fault}; only the last equation is fitted`);
  }
}

function refuseCallsOfColumns({ source, left, right, definitions }: Model, columns: readonly string[]): void {
  for (const part of walk([left, right, ...definitions.map(({ value }) => value)])) {
    if (part.kind !== 'application' || part.target.kind !== 'name') continue;
    const { name, at } = part.target;
    if (columns.includes(name) && !BUILTINS.has(name.toLowerCase()))
      throw source.error(at, `${quoted(name)} is a column and takes no argument; write a product with '*'`);
  }
}

/** The names on which an expression depends, directly or through the model's definitions. */
export function namesBehind({ definitions }: Model, expression: Expression): Set<string> {
  const names = new Set<string>();
  const note = (root: Expression): void => {
    for (const part of walk([root])) if (part.kind === 'name') names.add(part.name);
  };
  note(expression);
  for (const { name, value } of definitions.toReversed()) if (names.has(name.name)) note(value);
  return names;
}

function readEquations(parser: Parser): Equation & Pick<Model, 'definitions'> {
  const definitions: Model['definitions'][number][] = [];
  const side = (): [Expression, string] => {
    const { at } = parser;
    return [parser.expression(), parser.source.text.slice(at, parser.previousEnd)];
  };
  for (;;) {
    const [left, leftSpelling] = side();
    if (!parser.accept('='))
      throw parser.source.error(parser.at, "expected '=': a model is an equation, such as y = a*x + b");
    const [right, rightSpelling] = side();
    const spellings = { left: leftSpelling, right: rightSpelling };
    if (!parser.accept(';') || parser.is('endOfText')) return { definitions, left, right, spellings };
    if (left.kind !== 'name')
      throw parser.source.error(left.at, 'expected a name: only the last equation is the model');
    definitions.push({ name: left, value: right });
  }
}

/** Every name that stands for a value, as opposed to a function or the counter of a sum. */
function usesOfNames(model: Model): (Name & { source: SourceText })[] {
  const { source, left, right, definitions, weight } = model;
  const uses = (text: SourceText, roots: readonly Expression[]): (Name & { source: SourceText })[] => {
    const parts = [...walk(roots)];
    const counters = new Set(parts.flatMap((part) => (part.kind === 'sum' ? [part.counter.name] : [])));
    const called = new Set(parts.flatMap((part) => (part.kind === 'application' ? [part.target] : [])));
    return parts
      .filter((part) => part.kind === 'name')
      .filter((part) => !counters.has(part.name) && !(called.has(part) && !model.builder.scope.find(part.name)))
      .map((part) => ({ ...part, source: text }));
  };
  const inModel = uses(source, [left, right, ...definitions.map(({ value }) => value)]);
  return weight ? [...inModel, ...uses(weight.source, [weight.expression])] : inModel;
}
