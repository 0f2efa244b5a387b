import { ExpressionParser } from './expression-parser.ts';
import type { TokenKind } from './lexer.ts';
import type {
  Comparison,
  Declared,
  Expression,
  FunctionDefinition,
  IntegerDeclaration,
  Relation,
  Restriction,
  Statement,
  VariableDeclaration,
} from './syntax.ts';

/** As in IBEX, a strict inequality stands for its closure. */
const RELATIONS: ReadonlyMap<TokenKind, Relation> = new Map([
  ['<=', '<='],
  ['<', '<='],
  ['>=', '>='],
  ['>', '>='],
  ['=', '='],
  ['in', 'in'],
]);

const DASHED_RANGE = /^[-−]?[\d.]+\s*[-−–—]\s*[\d.]+$/;

/** Declarations and statements. */
export class Parser extends ExpressionParser {
  /** The comma after a variable without bounds, while its list goes on. */
  private bareCommaAt: number | undefined;

  constant(): Declared & { value: Expression } {
    // A star lets a C++ program change the constant later. Here it changes nothing.
    this.accept('*');
    const declared = this.declared();
    if (this.accept('in')) return { ...declared, value: this.domain() };
    this.expect('=');
    return { ...declared, value: this.expression() };
  }

  variable(): VariableDeclaration {
    const declared = this.declared();
    if (this.accept('in')) {
      // IBEX reads `x, y in [0, 1]` as bounds for y alone, and a mathematician as bounds for both.
      if (this.bareCommaAt !== undefined)
        throw this.source.error(
          this.bareCommaAt,
          "give each variable its own bounds, or write ';' after one with none",
        );
      return { ...declared, domain: this.domain() };
    }
    if (!this.is(';') && !this.is(',') && !this.is('endOfText')) throw this.unexpected("'in [lower, upper]'");
    this.bareCommaAt = this.is(',') ? this.at : undefined;
    return declared;
  }

  /** What follows `in`. `0-10` is meant as a range, and must not pass for the single number −10. */
  private domain(): Expression {
    const { at } = this;
    const domain = this.expression();
    if (DASHED_RANGE.test(this.source.text.slice(at, this.previousEnd)))
      throw this.source.error(at, 'write a range as [lower, upper]');
    return domain;
  }

  private declared(): Declared {
    const label = this.spelling.replace(/^["“]|["”]$/g, '');
    const { name, at } = this.name();
    const dimensions: Expression[] = [];
    while (this.accept('[')) {
      dimensions.push(this.expression());
      if (this.is(',')) throw this.source.error(this.at, "write bounds as 'x in [0, 1]', and a matrix as 'x[2][3]'");
      this.expect(']');
    }
    if (dimensions.length > 2) throw this.source.error(at, 'arrays of more than two dimensions are not supported');
    return { name, label, at, dimensions };
  }

  /** What follows the keyword `function`. */
  functionDefinition(): FunctionDefinition {
    const { name, at } = this.name();
    this.expect('(');
    const parameters = [this.declared()];
    while (this.accept(',')) parameters.push(this.declared());
    this.expect(')');
    const locals: FunctionDefinition['locals'][number][] = [];
    while (this.is('name')) {
      const local = this.name();
      this.expect('=');
      locals.push({ name: local, value: this.expression() });
      this.expect(';');
    }
    this.expect('return');
    const result = this.expression();
    this.accept(';');
    this.expect('end');
    return { name, at, parameters, locals, result };
  }

  /** Constraints and loops, with the `end` that closes them. */
  statements(): Statement[] {
    const statements: Statement[] = [];
    this.descend();
    while (!this.accept('end')) {
      if (this.is('endOfText')) throw this.unexpected("'end'");
      if (this.accept('for')) {
        const repetition = this.repetition();
        this.expect(';');
        statements.push({ ...repetition, kind: 'loop', body: this.statements() });
      } else if (!this.accept(';')) {
        statements.push(...this.restrictions());
        if (!this.is('end')) this.expect(';');
      }
    }
    this.ascend();
    return statements;
  }

  /** As `comparisons`, or a declaration of integer variables. */
  restrictions(): Restriction[] {
    if (this.wrapsComparison()) return this.comparisons();
    const left = this.expression();
    const declaration = RELATIONS.has(this.kind) ? undefined : asIntegerDeclaration(left);
    return declaration ? [declaration] : this.bareComparisons(left);
  }

  /** One constraint, or the two of `a <= x <= b`. */
  comparisons(): Comparison[] {
    if (!this.wrapsComparison()) return this.bareComparisons(this.expression());
    this.descend();
    this.advance();
    const comparisons = this.comparisons();
    this.expect(')');
    this.ascend();
    return comparisons;
  }

  private bareComparisons(left: Expression): Comparison[] {
    const first = this.comparisonFrom(left);
    const continues =
      (first.relation === '<=' || first.relation === '>=') && RELATIONS.get(this.kind) === first.relation;
    if (!continues) return [first];
    // Without its semicolon, `x <= 1` would run on into a next line such as `-y <= 2`.
    const gap = this.source.text.slice(first.right.at, this.at).search(/[\r\n][ \t]*[-+−(]/);
    if (gap >= 0) throw this.source.error(first.right.at + gap, "expected ';', or both comparisons on one line");
    return [first, this.comparisonFrom(first.right)];
  }

  private comparisonFrom(left: Expression): Comparison {
    const relation = RELATIONS.get(this.kind);
    if (relation) {
      // `=<1, 0.5>` is a ball.
      if (/^=(>|<[^,]*(;|$))/.test(this.source.text.slice(this.at, this.at + 80)))
        throw this.source.error(this.at, "write '<=' or '>=', with the '=' last");
      const isStrict = this.is('<') || this.is('>');
      const at = this.skip();
      return {
        kind: 'comparison',
        at,
        left,
        relation,
        isStrict,
        right: relation === 'in' ? this.domain() : this.expression(),
      };
    }
    if (asIntegerDeclaration(left)) throw this.source.error(left.at, 'a fit cannot take integer variables');
    throw this.unexpected("'<=', '>=' or '='");
  }

  /** Whether the parenthesis here holds a whole constraint, as in `(x <= 1)`, rather than the start of its left side. */
  private wrapsComparison(): boolean {
    if (!this.is('(')) return false;
    const ahead = this.fork();
    let groups = 0;
    let opening = true;
    let leadingGroups = 0;
    do {
      if (ahead.is('(')) groups++;
      else opening = false;
      if (ahead.is(')')) groups--;
      leadingGroups = opening ? groups : Math.min(leadingGroups, groups);
      // Deeper in, '=' belongs to a sum's counter.
      if (RELATIONS.has(ahead.kind) && groups === leadingGroups) return true;
      ahead.advance();
    } while (groups > 0 && !ahead.is('endOfText'));
    return false;
  }
}

function asIntegerDeclaration(call: Expression): IntegerDeclaration | undefined {
  if (call.kind !== 'application' || call.target.kind !== 'name') return undefined;
  const kind = call.target.name.toLowerCase();
  const targets = call.items.filter((item): item is Expression => item.kind !== 'slice');
  const isDeclaration = (kind === 'integer' || kind === 'binary') && targets.length === call.items.length;
  return isDeclaration ? { kind, at: call.at, targets } : undefined;
}
