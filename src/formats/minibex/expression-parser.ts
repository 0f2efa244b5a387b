import type { InputError } from '../../model/input-error.ts';
import { MAX_NESTING } from '../common/limits.ts';
import { quoted } from '../text/source-text.ts';
import { DECIMAL_COMMA } from '../text/suggest.ts';
import { BUILTINS } from './builtins.ts';
import { Lexer, type TokenKind } from './lexer.ts';
import type { Application, Chain, ConditionRelation, Expression, Link, Name, Repetition, Slice } from './syntax.ts';

const CONDITION_RELATIONS: readonly TokenKind[] = ['<', '<=', '>', '>=', '='];
const STARTS_OF_OPERANDS: readonly TokenKind[] = ['name', 'number', '('];

/** Recursive descent, with the precedence of mathematics: `-x^2` is `-(x^2)`, and `x^-2*y` is `(x^-2)*y`. */
export class ExpressionParser extends Lexer {
  private depth = 0;
  /** An operand that has been read already, with which the next expression starts. */
  private head: Expression | undefined;

  expression(): Expression {
    const first = this.product();
    if (!this.is('+') && !this.is('-')) return first;
    const rest: Link[] = [];
    while (this.is('+') || this.is('-')) rest.push({ inverse: this.is('-'), at: this.skip(), operand: this.product() });
    return chainOf('terms', first, rest);
  }

  expect(kind: TokenKind): void {
    if (!this.accept(kind)) throw this.unexpected(kind === 'endOfText' ? 'nothing more' : `'${kind}'`);
  }

  protected name(): Name {
    if (!this.is('name')) throw this.unexpected('a name');
    return { kind: 'name', name: this.value, at: this.skip() };
  }

  protected repetition(): Repetition {
    const counter = this.name();
    this.expect('=');
    const from = this.expression();
    this.expect(':');
    return { at: counter.at, counter, from, to: this.expression() };
  }

  /** Moves on, and returns where the token was. */
  protected skip(): number {
    const { at } = this;
    this.advance();
    return at;
  }

  protected descend(): void {
    if (++this.depth > MAX_NESTING) throw this.source.error(this.at, `nested more than ${MAX_NESTING} levels deep`);
  }

  protected ascend(levels = 1): void {
    this.depth -= levels;
  }

  protected unexpected(wanted: string): InputError {
    if (this.isDecimalComma()) return this.source.error(this.at, DECIMAL_COMMA);
    const found = this.is('endOfText') ? 'the end of the text' : quoted(this.spelling);
    // What is missing belongs at the end of the line before, not in front of the next statement.
    const at = wanted === "';'" && this.startsLine() ? this.previousEnd : this.at;
    return this.source.error(at, `expected ${wanted}, but found ${found}`);
  }

  private product(): Expression {
    const first = this.signed();
    const rest: Link[] = [];
    while (this.is('*') || this.is('/')) rest.push({ inverse: this.is('/'), at: this.skip(), operand: this.signed() });
    if (STARTS_OF_OPERANDS.includes(this.kind) && !this.startsLine())
      throw this.missingOperator(rest.at(-1)?.operand ?? first);
    return rest.length > 0 ? chainOf('factors', first, rest) : first;
  }

  private missingOperator(before: Expression): InputError {
    const base = before.kind === 'power' ? before.left : before;
    let hint = "write a product with '*'";
    if (this.value === 'and') hint = 'give each constraint by itself, and in a condition write a < x < b';
    else if (base.kind === 'name' && base.name.toLowerCase() === 'if') hint = 'write if(a < b, then, else)';
    else if (base.kind === 'name' && BUILTINS.has(base.name.toLowerCase()))
      hint = `write ${base.name}(x)${base === before ? '' : '^2'}`;
    else if (base.kind === 'number' && this.is('number')) hint = 'two numbers need an operator or a comma between them';
    return this.source.error(this.at, `an operator is missing before ${quoted(this.spelling)}; ${hint}`);
  }

  private signed(isExponent = false): Expression {
    const { at } = this;
    let negative = false;
    const { head } = this;
    this.head = undefined;
    for (; !head && (this.is('-') || this.is('+')); this.advance()) negative = negative !== this.is('-');
    let operand = this.suffixed(head ?? this.primary());
    if (!isExponent && this.isPower()) {
      operand = { kind: 'power', at: this.at, left: operand, right: this.exponent() };
      // IBEX groups a^b^c from the left, and mathematics from the right.
      if (this.isPower()) throw this.source.error(this.at, 'a^b^c is ambiguous; write (a^b)^c or a^(b^c)');
    }
    return negative ? { kind: 'negation', at, operand } : operand;
  }

  private exponent(): Expression {
    if (this.accept('^')) return this.signed(true);
    const negative = this.value.startsWith('-');
    const operand: Expression = { kind: 'number', text: this.value.replace('-', ''), at: this.skip() };
    return negative ? { kind: 'negation', at: operand.at, operand } : operand;
  }

  private suffixed(primary: Expression): Expression {
    let target = primary;
    let levels = 0;
    for (; this.is("'") || this.is('[') || (this.is('(') && target.kind !== 'number'); levels++) {
      this.descend();
      target = this.is("'") ? { kind: 'transpose', at: this.skip(), operand: target } : this.application(target);
    }
    this.ascend(levels);
    return target;
  }

  private application(target: Expression): Expression {
    const firstIndex = this.is('(') ? 1 : 0;
    this.advance();
    if (target.kind === 'name' && target.name.toLowerCase() === 'sum' && this.startsRepetition()) {
      const repetition = this.repetition();
      this.expect(',');
      const body = this.expression();
      this.expect(')');
      return { ...repetition, kind: 'sum', at: target.at, body };
    }
    const items: Application['items'][number][] = [];
    let decimalCommaAt: number | undefined;
    let hasSpacedComma = false;
    const isConditional = target.kind === 'name' && target.name.toLowerCase() === 'if';
    do {
      if (isConditional && items.length === 0) items.push(this.conditionFrom(this.expression()));
      else items.push(this.is(':') ? { kind: 'slice', at: this.skip() } : this.sliceFrom(this.expression()));
      if (this.isDecimalComma()) decimalCommaAt = this.at;
      hasSpacedComma ||= this.source.text.startsWith(', ', this.at);
    } while (this.accept(','));
    // No count of arguments gives `max(x, 0,5)` away, but its spacing does.
    if (hasSpacedComma && decimalCommaAt !== undefined && target.kind === 'name' && /^(min|max)$/i.test(target.name))
      throw this.source.error(decimalCommaAt, `${DECIMAL_COMMA}, or a blank after the comma`);
    this.expect(firstIndex === 1 ? ')' : ']');
    return { kind: 'application', at: target.at, target, items, firstIndex, decimalCommaAt };
  }

  private conditionFrom(first: Expression): Expression {
    const sides = [first];
    const relations: ConditionRelation[] = [];
    while (CONDITION_RELATIONS.includes(this.kind)) {
      relations.push(this.kind as ConditionRelation);
      this.advance();
      sides.push(this.expression());
    }
    return relations.length > 0 ? { kind: 'condition', at: first.at, sides, relations } : first;
  }

  private sliceFrom(from: Expression): Expression | Slice {
    return this.accept(':') ? { kind: 'slice', at: from.at, ends: [from, this.expression()] } : from;
  }

  private primary(): Expression {
    if (this.is('number')) return { kind: 'number', text: this.value, at: this.skip() };
    if (this.is('name')) return this.name();
    if (!this.is('(') && !this.is('[') && !this.is('<')) throw this.unexpected('a number, a name or a parenthesis');
    this.descend();
    const group = this.is('(')
      ? this.parenthesized()
      : this.is('[')
        ? this.pair('interval', ']')
        : this.pair('ball', '>');
    this.ascend();
    return group;
  }

  /** Programs write a long sum as `(((a + b) + c) + d)`, so a run of opening parentheses is read without recursion. */
  private parenthesized(): Expression {
    const openings: number[] = [];
    while (this.is('(')) openings.push(this.skip());
    let group = this.groupOpenedAt(openings.pop() as number);
    for (const at of openings.reverse()) {
      this.head = group;
      group = this.groupOpenedAt(at);
    }
    return group;
  }

  private groupOpenedAt(at: number): Expression {
    const items = [this.expression()];
    const separator = this.is(';') ? ';' : ',';
    let decimalCommaAt: number | undefined;
    while (this.is(separator)) {
      if (this.isDecimalComma()) decimalCommaAt = this.at;
      this.advance();
      if (separator === ';' && this.endsStatements()) throw this.source.error(at, 'this parenthesis is never closed');
      items.push(this.expression());
    }
    if (this.endsStatements()) throw this.source.error(at, 'this parenthesis is never closed');
    if (decimalCommaAt !== undefined && this.is(';')) throw this.source.error(decimalCommaAt, DECIMAL_COMMA);
    this.expect(')');
    return items.length === 1 ? items[0] : { kind: separator === ',' ? 'row' : 'column', at, items, decimalCommaAt };
  }

  private pair(kind: 'interval' | 'ball', closer: TokenKind): Expression {
    const at = this.skip();
    const left = this.expression();
    const suspectAt = this.isDecimalComma() ? this.at : undefined;
    if (this.is(']')) throw this.source.error(at, 'square brackets hold a range, as in [0, 1]; group with parentheses');
    this.expect(',');
    const right = this.expression();
    if (suspectAt !== undefined && (this.is(',') || this.is(';')) && !this.isDecimalComma() && !this.startsLine())
      throw this.source.error(suspectAt, `expected '${closer}' after two numbers; ${DECIMAL_COMMA}`);
    this.expect(closer);
    return { kind, at, left, right };
  }

  private endsStatements(): boolean {
    return ['endOfText', 'end', 'variables', 'minimize', 'maximize', 'constraints'].includes(this.kind);
  }

  private isPower(): boolean {
    return this.is('^') || this.is('superscript');
  }

  private isDecimalComma(): boolean {
    return this.is(',') && /^\d,\d$/.test(this.source.text.slice(this.at - 1, this.at + 2));
  }

  private startsLine(): boolean {
    return /[\r\n]/.test(this.source.text.slice(this.previousEnd, this.at));
  }

  private startsRepetition(): boolean {
    const ahead = this.fork();
    return ahead.accept('name') && ahead.is('=');
  }
}

/** `(a + b) + c` is `a + b + c`. */
function chainOf(kind: Chain['kind'], first: Expression, rest: Link[]): Chain {
  if (first.kind !== kind) return { kind, at: first.at, first, rest };
  for (const link of rest) first.rest.push(link);
  return first;
}
