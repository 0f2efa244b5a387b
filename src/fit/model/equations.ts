import { declareVariables, readWhole, type Variables } from '../../formats/inline.ts';
import type { ProblemBuilder } from '../../formats/minibex/builder.ts';
import { BUILTINS, builtinConstant, hintForName } from '../../formats/minibex/builtins.ts';
import type { Parser } from '../../formats/minibex/parser.ts';
import type { Expression, Name } from '../../formats/minibex/syntax.ts';
import { walk } from '../../formats/minibex/walk.ts';
import { quoted, type SourceText } from '../../formats/text/source-text.ts';
import { InputError } from '../../model/input-error.ts';

export type Loss = 'squares' | 'absolute' | 'huber';

/** What to fit, as the user wrote it. */
export interface ModelText {
  /** `y = a*exp(-b*t)`, perhaps after definitions: `u = b*t; y = a*exp(-u)`. It may hold several equations. */
  readonly model: string;
  readonly variables: Variables;
  /** A formula in the columns, or one for each equation. */
  readonly weight?: string | readonly string[];
  /** Squares, if not given. */
  readonly loss?: Loss;
  /** The weighted residual at which Huber's loss turns from a square to a line. */
  readonly lossScale?: number;
  readonly subjectTo?: readonly string[];
}

interface Statement {
  readonly left: Expression;
  readonly right: Expression;
  /** The sides as they were typed. */
  readonly spellings: Readonly<Record<'left' | 'right', string>>;
}

interface Weight {
  readonly source: SourceText;
  readonly expression: Expression;
}

export interface Equation extends Statement {
  readonly weight?: Weight;
}

export interface Model {
  /** It knows the parameters and the constraints. */
  readonly builder: ProblemBuilder;
  readonly source: SourceText;
  readonly definitions: readonly { readonly name: Name; readonly value: Expression }[];
  /** One for each response. */
  readonly equations: readonly Equation[];
}

export function parseModel({ model, variables, weight = [], subjectTo = [] }: ModelText): Model {
  const builder = declareVariables(variables);
  const [source, statements] = readWhole(
    builder,
    'model',
    model,
    (parser) => [parser.source, readStatements(parser)] as const,
  );
  const readWeight = (parser: Parser): Weight => ({ source: parser.source, expression: parser.expression() });
  const weights = [weight].flat().map((text) => readWhole(builder, 'weight', text, readWeight));
  const { definitions, equations } = sortStatements(statements, builder.scope.names(), weights);
  if (weights.length > 1 && weights.length !== equations.length)
    throw new InputError(
      `give one weight, or one for each equation: there are ${weights.length} for ${equations.length}`,
    );
  for (const [i, text] of subjectTo.entries()) {
    const comparisons = readWhole(builder, `constraint ${i + 1}`, text, (parser) => parser.comparisons());
    for (const comparison of comparisons) builder.addComparison(comparison);
  }
  const weighted = equations.map((equation, i) => ({ ...equation, weight: weights[i] ?? weights[0] }));
  return { builder, source, definitions, equations: weighted };
}

/** `name = formula` is a definition if a later statement uses the name, or if it holds no parameter, as a weight's may. */
function sortStatements(
  statements: readonly Statement[],
  parameters: readonly string[],
  weights: readonly Weight[],
): { definitions: Model['definitions']; equations: Statement[] } {
  const definitions: Model['definitions'][number][] = [];
  const mentions = (roots: readonly Expression[], { name }: Name): boolean =>
    [...walk(roots)].some((part) => part.kind === 'name' && part.name === name);
  const equations = statements.filter(({ left, right }, i) => {
    if (left.kind !== 'name' || i === statements.length - 1) return true;
    const names = namesBehind({ definitions }, right);
    const users = statements.slice(i + 1).flatMap((later) => [later.left, later.right]);
    if (!parameters.some((name) => names.has(name))) users.push(...weights.map(({ expression }) => expression));
    if (!mentions(users, left)) return true;
    definitions.push({ name: left, value: right });
    return false;
  });
  return { definitions, equations };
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

function checkDefinitions({ source, definitions, equations }: Model, columns: readonly string[]): void {
  for (const { name, at } of definitions.map((definition) => definition.name)) {
    if (!columns.includes(name)) continue;
    const advice = 'to fit its equation too, put that after all that use the column';
    throw source.error(at, `${quoted(name)} is a column, and cannot be defined; ${advice}`);
  }
  for (const { left } of equations.slice(0, -1)) {
    if (left.kind === 'name' && !columns.includes(left.name))
      throw source.error(left.at, `${quoted(left.name)} is defined, but never used, and is no column to fit`);
  }
}

/** The sides of the equations, those on the left first, and then what the definitions stand for. */
function formulasOf({ equations, definitions }: Model): Expression[] {
  const sides = (['left', 'right'] as const).flatMap((side) => equations.map((equation) => equation[side]));
  return [...sides, ...definitions.map(({ value }) => value)];
}

function refuseCallsOfColumns(model: Model, columns: readonly string[]): void {
  const { source } = model;
  for (const part of walk(formulasOf(model))) {
    if (part.kind !== 'application' || part.target.kind !== 'name') continue;
    const { name, at } = part.target;
    if (columns.includes(name) && !BUILTINS.has(name.toLowerCase()))
      throw source.error(at, `${quoted(name)} is a column and takes no argument; write a product with '*'`);
  }
}

/** The names on which an expression depends, directly or through the model's definitions. */
export function namesBehind({ definitions }: Pick<Model, 'definitions'>, expression: Expression): Set<string> {
  const names = new Set<string>();
  const note = (root: Expression): void => {
    for (const part of walk([root])) if (part.kind === 'name') names.add(part.name);
  };
  note(expression);
  for (const { name, value } of definitions.toReversed()) if (names.has(name.name)) note(value);
  return names;
}

function readStatements(parser: Parser): Statement[] {
  const statements: Statement[] = [];
  const side = (): [Expression, string] => {
    const { at } = parser;
    return [parser.expression(), parser.source.text.slice(at, parser.previousEnd)];
  };
  for (;;) {
    const [left, leftSpelling] = side();
    if (!parser.accept('='))
      throw parser.source.error(parser.at, "expected '=': a model is an equation, such as y = a*x + b");
    const [right, rightSpelling] = side();
    statements.push({ left, right, spellings: { left: leftSpelling, right: rightSpelling } });
    if (!parser.accept(';') || parser.is('endOfText')) return statements;
  }
}

/** Every name that stands for a value, as opposed to a function or the counter of a sum. */
function usesOfNames(model: Model): (Name & { source: SourceText })[] {
  const uses = (text: SourceText, roots: readonly Expression[]): (Name & { source: SourceText })[] => {
    const parts = [...walk(roots)];
    const counters = new Set(parts.flatMap((part) => (part.kind === 'sum' ? [part.counter.name] : [])));
    const called = new Set(parts.flatMap((part) => (part.kind === 'application' ? [part.target] : [])));
    return parts
      .filter((part) => part.kind === 'name')
      .filter((part) => !counters.has(part.name) && !(called.has(part) && !model.builder.scope.find(part.name)))
      .map((part) => ({ ...part, source: text }));
  };
  const inWeights = model.equations.flatMap(({ weight }) => (weight ? uses(weight.source, [weight.expression]) : []));
  return [...uses(model.source, formulasOf(model)), ...inWeights];
}
