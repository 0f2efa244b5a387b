import { InputError } from '../model/input-error.ts';
import type { Objective, Problem } from '../model/problem.ts';
import { checkFileSize } from './common/limits.ts';
import { ProblemBuilder } from './minibex/builder.ts';
import type { Parser } from './minibex/parser.ts';
import { quoted, type SourceText } from './text/source-text.ts';

/** A number means the decimal that it prints as. A string is a decimal, or any constant formula such as `'2*pi'`. */
export type Bound = number | string;

/** Declarations such as `'x in [0, 1]'`, or bounds by name. The name `'x[3]'` declares a vector. */
export type Variables = readonly string[] | Readonly<Record<string, readonly [Bound, Bound]>>;

/** A problem typed on the command line or in a call. With no objective it is a system of equations. */
export interface InlineProblem {
  readonly minimize?: string;
  readonly maximize?: string;
  readonly variables: Variables;
  readonly subjectTo?: readonly string[];
}

export function inlineProblem({ minimize, maximize, variables, subjectTo = [] }: InlineProblem): Problem {
  if (minimize !== undefined && maximize !== undefined) throw new InputError('give minimize or maximize, not both');
  const builder = declareVariables(variables);
  const sense = maximize === undefined ? 'minimize' : 'maximize';
  const formula = maximize ?? minimize;
  let objective: Objective | undefined;
  if (formula !== undefined) {
    const expression = readWhole(builder, 'objective', formula, (parser) => parser.expression());
    objective = { sense, body: builder.formula(expression) };
  }
  if (!Array.isArray(subjectTo)) throw new InputError("the constraints must be a list, such as ['x + y <= 1']");
  for (const [i, text] of subjectTo.entries()) {
    const restrictions = readWhole(builder, `constraint ${i + 1}`, text, (parser) => parser.restrictions());
    for (const restriction of restrictions) builder.addRestriction(restriction);
  }
  return builder.finish('inline', objective);
}

/** The start of a problem: a builder that knows its variables. */
export function declareVariables(variables: Variables): ProblemBuilder {
  const isBareBounds = Array.isArray(variables) && variables.some((text) => typeof text !== 'string');
  if (typeof variables !== 'object' || variables === null || variables instanceof Map || isBareBounds)
    throw new InputError("the variables must be given with their bounds, as in { x: [0, 1] } or ['x in [0, 1]']");
  const builder = new ProblemBuilder();
  const declarations = Array.isArray(variables) ? variables : Object.entries(variables).map(declarationOf);
  for (const [i, text] of declarations.entries()) {
    readWhole(builder, `variable ${i + 1}`, text, (parser) => readDeclarations(parser, builder));
  }
  if (builder.variables.length === 0) throw new InputError("there are no variables; declare each, as in 'x in [0, 1]'");
  return builder;
}

/** Parses all of a short text. Until the next one is read, the builder's messages point into it. */
export function readWhole<T>(builder: ProblemBuilder, name: string, text: string, read: (parser: Parser) => T): T {
  if (typeof text !== 'string') throw new InputError(`${name}: expected a string, but got ${typeof text}`);
  checkFileSize(text.length, name);
  const parser = builder.read(name, text);
  refuseFloorDivision(parser.source);
  const result = read(parser);
  parser.accept(';');
  parser.expect('endOfText');
  return result;
}

/** Taken as a comment, Python's `x//2` would drop the rest of the formula. */
function refuseFloorDivision(source: SourceText): void {
  if (!source.text.includes('//') || /[\r\n]/.test(source.text)) return;
  const at = source.text.replace(/"[^"]*"/g, (name) => ' '.repeat(name.length)).indexOf('//');
  if (at >= 0) throw source.error(at, "'//' is ambiguous here; write a/b, floor(a/b), or /* a comment */");
}

function readDeclarations(parser: Parser, builder: ProblemBuilder): void {
  do {
    if (parser.is('number') || parser.is('-'))
      throw parser.source.error(parser.at, "expected a name and its bounds, as in 'x in [0, 1]'");
    builder.addVariable(parser.variable());
  } while ((parser.accept(',') || parser.accept(';')) && !parser.is('endOfText'));
}

function declarationOf([name, bounds]: [string, unknown]): string {
  const isBound = (end: unknown): boolean => typeof end === 'string' || (typeof end === 'number' && !Number.isNaN(end));
  if (!Array.isArray(bounds) || bounds.length !== 2 || !isBound(bounds[0]) || !isBound(bounds[1]))
    throw new InputError(`the bounds of ${quoted(name)} must be two numbers, as in [0, 1]`);
  return `${name} in [${bounds[0]}, ${bounds[1]}]`;
}
