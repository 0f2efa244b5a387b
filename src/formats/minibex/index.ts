import type { Objective, Problem } from '../../model/problem.ts';
import { checkFileSize } from '../common/limits.ts';
import { quoted } from '../text/source-text.ts';
import { suggestion } from '../text/suggest.ts';
import { ProblemBuilder } from './builder.ts';
import type { Parser } from './parser.ts';

const SECTIONS: readonly string[] = ['Constants', 'Variables', 'function', 'Minimize', 'Maximize', 'Constraints'];

/** Reads a problem in Minibex, the language of IBEX. See docs/reference/language.md. */
export function parseMinibex(text: string, sourceName: string): Problem {
  checkFileSize(text.length, sourceName);
  const builder = new ProblemBuilder();
  const parser = builder.read(sourceName, text);
  const readFunctions = (): void => {
    while (parser.accept('function')) {
      builder.addFunction(parser.functionDefinition());
      parser.accept(';');
    }
  };

  if (parser.accept('constants')) readConstants(parser, builder);
  readFunctions();
  if (!parser.accept('variables')) throw misplaced(parser, "the section 'Variables'");
  readVariables(parser, builder);
  readFunctions();
  const objective = readObjective(parser, builder);
  if (parser.accept('constraints')) builder.addStatements(parser.statements());
  else if (objective) parser.accept('end');
  else throw misplaced(parser, "'Minimize', 'Maximize' or 'Constraints'");
  parser.accept(';');
  if (!parser.is('endOfText')) throw misplaced(parser, 'the end of the problem');
  return builder.finish(sourceName, objective);
}

function readConstants(parser: Parser, builder: ProblemBuilder): void {
  while (parser.is('*') || startsDeclaration(parser)) {
    const constant = parser.constant();
    parser.expect(';');
    builder.addConstant(constant);
  }
}

function readVariables(parser: Parser, builder: ProblemBuilder): void {
  do {
    const variable = parser.variable();
    if (!parser.accept(',')) parser.expect(';');
    builder.addVariable(variable);
  } while (startsDeclaration(parser));
}

function readObjective(parser: Parser, builder: ProblemBuilder): Objective | undefined {
  const sense = parser.is('maximize') ? 'maximize' : 'minimize';
  if (!parser.accept(sense)) return undefined;
  const expression = parser.expression();
  if (!parser.is('endOfText') && !parser.is('constraints') && !parser.is('end')) parser.expect(';');
  return { sense, body: builder.formula(expression) };
}

/** A name starts a declaration, unless it looks like a misspelt heading. */
function startsDeclaration(parser: Parser): boolean {
  if (!parser.is('name')) return false;
  const ahead = parser.fork();
  ahead.advance();
  return ['in', '=', '[', ';', ','].includes(ahead.kind) || suggestion(parser.value, SECTIONS) === '';
}

function misplaced(parser: Parser, wanted: string): Error {
  const found = parser.is('endOfText') ? 'the end of the text' : quoted(parser.spelling);
  const isSection = SECTIONS.some((section) => parser.is(section.toLowerCase()));
  const hint = isSection
    ? '; the order is Constants, Variables, Minimize, Constraints'
    : suggestion(parser.value, SECTIONS);
  return parser.source.error(parser.at, `expected ${wanted}, but found ${found}${hint}`);
}
