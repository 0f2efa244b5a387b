import type { InputError } from '../../model/input-error.ts';
import { throwIfMustStop } from '../../model/stopping.ts';
import { grouped, MAX_NUMBER_LENGTH, MAX_STEPS, STEPS_BETWEEN_LOOKS, TOO_MANY_STEPS } from '../common/limits.ts';
import { quoted, type SourceText } from '../text/source-text.ts';

/** A symbol's kind is its ASCII spelling, and a keyword's is its lower-case one. */
export type TokenKind = 'number' | 'name' | 'superscript' | 'endOfText' | (string & {});

const KEYWORDS: ReadonlySet<string> = new Set(
  'constants variables function return minimize maximize constraints for end in'.split(' '),
);
const SYMBOLS = "+-*/^()[],;:'=<>";
/** Other spellings: those of programming languages, and what is pasted from a typeset page. */
const SPELLINGS: ReadonlyMap<string, TokenKind> = new Map(
  Object.entries({
    '<=': '<= ≤ ⩽ ≦',
    '>=': '>= ≥ ⩾ ≧',
    '=': '==',
    '^': '** ˆ',
    '-': '− – ‐ ‑ ‒ —',
    '*': '× · ⋅ ∗ ∙',
    '/': '÷ ∕ ⁄',
    "'": '’ ′',
    in: '∈',
  }).flatMap(([kind, spellings]) => spellings.split(' ').map((spelling): [string, TokenKind] => [spelling, kind])),
);
/** What to write in place of a character from another notation. */
const ADVICE: Readonly<Record<string, string>> = {
  '#': "a comment starts with '//'",
  '%': "a comment starts with '//', and there is no remainder or percentage",
  '|': 'write abs(x)',
  '√': 'write sqrt(x)',
  '~': "write an equation with '='",
  '!': "there is no '!=' and no factorial",
  '&': 'give each constraint by itself',
  '.': "write sin(x) and x^2, with no prefix such as 'np.' and no point before an operator",
  '{': 'group with parentheses; a variable ranges over an interval, as in [0, 1]',
  '\0': 'is this a text file?',
};
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻';

const BLANK = /[\s\u200b-\u200f\u2060\u00ad]+|\/\/[^\r\n]*/y;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+−–]?\d+)?|#[\da-fA-F]{1,16}\b/y;
const ASCII_NAME = /[A-Za-z_]\w*/y;
/** Names are printed, so they hold no control characters. A quotation mark is doubled, as in CSV. */
const QUOTED_NAME = /["“](?:[ !#-~\u00a0-\u201c\u201e-\uffff]|"")+["”]/y;
const SUPERSCRIPT = /⁻?[⁰¹²³⁴-⁹]+/y;
let unicodeName: RegExp | undefined;

/** One key for names that look alike, such as the micro sign and the Greek mu. */
export function canonicalName(name: string): string {
  return name.normalize('NFKC');
}

/** A cursor on the tokens of a text. */
export class Lexer {
  readonly source: SourceText;
  kind: TokenKind = 'endOfText';
  /** A number or a superscript in ASCII, or a canonical name. */
  value = '';
  at = 0;
  /** Where the token before this one ended. */
  previousEnd = 0;
  private end: number;
  private steps = 0;

  constructor(source: SourceText, from = 0) {
    this.source = source;
    this.end = from;
    this.advance();
  }

  /** The token as it was typed. */
  get spelling(): string {
    return this.source.text.slice(this.at, this.end);
  }

  /** A second cursor on this token, to look ahead with. */
  fork(): Lexer {
    return new Lexer(this.source, this.at);
  }

  is(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  accept(kind: TokenKind): boolean {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  advance(): void {
    const { text } = this.source;
    if (this.kind !== ')' && ++this.steps > MAX_STEPS) throw this.source.error(this.at, TOO_MANY_STEPS);
    if (this.steps % STEPS_BETWEEN_LOOKS === 0) throwIfMustStop();
    this.previousEnd = this.end;
    this.skipBlanks();
    if (this.at >= text.length) {
      this.at = this.previousEnd;
      this.take('endOfText', 0);
    } else if (SYMBOLS.includes(text[this.at])) {
      const pair = '=*'.includes(text[this.at + 1]) ? SPELLINGS.get(text.slice(this.at, this.at + 2)) : undefined;
      this.take(pair ?? text[this.at], pair ? 2 : 1);
    } else if (!this.scanNumber() && !this.scanSpelling() && !this.scanName()) {
      throw this.strayCharacter();
    }
  }

  private skipBlanks(): void {
    const { text } = this.source;
    this.at = this.end;
    for (;;) {
      const code = text.charCodeAt(this.at);
      if (code > 32 && code < 127 && text[this.at] !== '/') return;
      if (text.startsWith('/*', this.at)) {
        const close = text.indexOf('*/', this.at + 2);
        if (close < 0) throw this.source.error(this.at, "this comment has no closing '*/'");
        this.at = close + 2;
      } else {
        const blank = this.match(BLANK);
        if (!blank) return;
        this.at += blank.length;
      }
    }
  }

  private scanNumber(): boolean {
    const digits = this.match(NUMBER);
    if (!digits) return false;
    if (digits.length > MAX_NUMBER_LENGTH)
      throw this.source.error(this.at, `a number may have at most ${grouped(MAX_NUMBER_LENGTH)} digits`);
    return this.take('number', digits.length, digits.replace(/[−–]/, '-'));
  }

  private scanSpelling(): boolean {
    const character = this.source.text[this.at];
    if (character <= '~') return false;
    if (character === '∞') return this.take('name', 1, 'oo');
    const raised = this.match(SUPERSCRIPT);
    if (raised) {
      const exponent = [...raised].map((digit) => '0123456789-'[SUPERSCRIPTS.indexOf(digit)]).join('');
      return this.take('superscript', raised.length, exponent);
    }
    const kind = SPELLINGS.get(character);
    return kind !== undefined && this.take(kind, 1);
  }

  private scanName(): boolean {
    let name = this.match(ASCII_NAME);
    let key = name;
    if (this.source.text.charCodeAt(this.at + name.length) > 127) {
      // Built on demand: Unicode classes take a millisecond to compile. Modifier letters look like exponents.
      const letter = '\\p{Lu}\\p{Ll}\\p{Lt}\\p{Lo}_';
      unicodeName ??= new RegExp(`[${letter}][${letter}\\p{M}\\d₀-₉]*`, 'uy');
      name = this.match(unicodeName);
      key = canonicalName(name);
    }
    if (name) return this.take(KEYWORDS.has(key.toLowerCase()) ? key.toLowerCase() : 'name', name.length, key);
    name = this.match(QUOTED_NAME);
    return name !== '' && this.take('name', name.length, canonicalName(name.slice(1, -1).replaceAll('""', '"')));
  }

  private strayCharacter(): InputError {
    const code = this.source.text.codePointAt(this.at) ?? 0;
    const character = String.fromCodePoint(code);
    const described =
      code > 32 && code < 127 ? quoted(character) : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    const hint = ADVICE[character] ? `; ${ADVICE[character]}` : '';
    return this.source.error(this.at, `unexpected character ${described}${hint}`);
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return pattern.test(this.source.text) ? this.source.text.slice(this.at, pattern.lastIndex) : '';
  }

  private take(kind: TokenKind, length: number, value = ''): true {
    this.kind = kind;
    this.value = value;
    this.end = this.at + length;
    return true;
  }
}
