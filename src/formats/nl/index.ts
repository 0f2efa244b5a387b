/** AMPL's .nl text format, as Pyomo and JuMP also write it. See docs/guides/ampl.md. */
import { Graph, type Node } from '../../model/graph.ts';
import { withIntegers } from '../../model/integers.ts';
import type { Objective, Problem, Variable } from '../../model/problem.ts';
import { between } from '../common/between.ts';
import { exceeds } from '../common/decimals.ts';
import { checkFileSize } from '../common/limits.ts';
import { quoted, SourceText } from '../text/source-text.ts';
import { readExpression, readNumber, readVariable } from './expressions.ts';
import { type Header, readHeader } from './header.ts';
import { fieldsOf, Lines } from './lines.ts';

const NAME = /^\P{Cc}{1,200}$/u;

type Ends = Pick<Variable, 'lower' | 'upper'>;

/** `columns` is the text of the .col file, with one variable's name on each line. */
export function parseNl(text: string, sourceName: string, columns?: string): Problem {
  checkFileSize(text.length, sourceName);
  return new SegmentReader(new Lines(new SourceText(sourceName, text))).read(sourceName, columns);
}

/** Undefined unless they fit: a .col file may be left over from another model. */
function namesIn(columns: string | undefined, count: number): string[] | undefined {
  const names = columns?.trim().split(/\s*[\r\n]\s*/);
  const areFit = names?.length === count && new Set(names).size === count && names.every((name) => NAME.test(name));
  return areFit ? names : undefined;
}

/** Gathers the segments, whose order varies between writers. */
class SegmentReader {
  private readonly lines: Lines;
  private readonly header: Header;
  private readonly graph: Graph = new Graph();
  /** The problem's own variables, and after them those that `V` segments define. */
  private readonly variables: Map<number, Node> = new Map();
  /** By the opening of their segment, such as `C3` or `G0`. */
  private readonly parts: Map<string, Node> = new Map();
  private readonly guesses: Map<number, number> = new Map();
  private sense: Objective['sense'] = 'minimize';
  private bounds: Ends[] = [];
  private ranges: Ends[] = [];
  private linearTerms = 0;

  constructor(lines: Lines) {
    this.lines = lines;
    this.header = readHeader(lines);
    for (let i = 0; i < this.header.variables; i++) this.variables.set(i, this.graph.variable(i));
  }

  read(name: string, columns?: string): Problem {
    const { lines, header, graph } = this;
    const names = namesIn(columns, header.variables);
    for (let line = lines.read(); line !== undefined; line = lines.read())
      this.readSegment(line[0], fieldsOf(line.slice(1)));
    // A file cut short would otherwise pass for another problem.
    if (this.bounds.length < header.variables) throw lines.error("the file ends without the variables' bounds");
    if (this.ranges.length < header.constraints) throw lines.error("the file ends without the constraints' bounds");
    if (this.linearTerms < header.linearTerms)
      throw lines.error(`the file ends after ${this.linearTerms} of its ${header.linearTerms} linear terms`);
    const problem: Problem = {
      name,
      graph,
      variables: this.bounds.map((ends, i) => ({ name: names?.[i] ?? `v${i}`, ...ends })),
      objective: header.objectives > 0 ? { sense: this.sense, body: this.bodyOf('O0', 'G0') } : undefined,
      constraints: this.ranges.flatMap(({ lower, upper }, i) =>
        between(graph, lower, this.bodyOf(`C${i}`, `J${i}`), upper),
      ),
      start: this.guesses.size > 0 ? this.bounds.map((_, i) => this.guesses.get(i) ?? 0) : undefined,
    };
    return withIntegers(problem, header.integers);
  }

  private readSegment(letter: string, [first, second, third]: readonly string[]): void {
    const { lines, header, graph } = this;
    switch (letter) {
      case 'C':
      case 'O': {
        const key = this.newKey(letter, first, letter === 'C' ? header.constraints : header.objectives);
        if (key === 'O0' && lines.natural(second) !== 0) this.sense = 'maximize';
        this.parts.set(key, readExpression(lines, graph, this.variables));
        break;
      }
      case 'J':
      case 'G': {
        const key = this.newKey(letter, first, letter === 'J' ? header.constraints : header.objectives);
        this.linearTerms += lines.natural(second);
        this.parts.set(key, this.readLinearPart(second));
        break;
      }
      case 'V': {
        const index = lines.natural(first);
        if (this.variables.has(index)) throw lines.error(`the variable v${index} is defined twice`);
        const linear = this.readLinearPart(second);
        this.variables.set(index, graph.apply('add', linear, readExpression(lines, graph, this.variables)));
        break;
      }
      case 'b':
        this.bounds = this.readLines(header.variables, (fields) => this.boundsOf(fields));
        break;
      case 'r':
        this.ranges = this.readLines(header.constraints, (fields) => this.endsOf(fields));
        break;
      case 'x':
        this.readLines(lines.natural(first), ([index, value]) => {
          if (Number.isFinite(Number(value))) this.guesses.set(lines.natural(index, header.variables), Number(value));
        });
        break;
      case 'd':
      case 'k':
      case 'K':
        this.readLines(lines.natural(first), () => undefined);
        break;
      case 'S':
        // Special ordered sets are constraints, though they come as suffixes.
        if (/^sos(no)?$/.test(third)) throw lines.error('special ordered sets are not supported');
        this.readLines(lines.natural(second), () => undefined);
        break;
      case 'F':
        throw lines.error('imported functions are not supported');
      case 'L':
        throw lines.error('logical constraints are not supported');
      default:
        throw lines.error(`unknown segment ${quoted(letter)}`);
    }
  }

  private newKey(letter: string, index: string, count: number): string {
    const key = letter + this.lines.natural(index, count);
    if (this.parts.has(key)) throw this.lines.error(`the segment ${key} occurs twice`);
    return key;
  }

  private readLines<T>(count: number, read: (fields: readonly string[]) => T): T[] {
    const items: T[] = [];
    while (items.length < count) items.push(read(fieldsOf(this.lines.next())));
    return items;
  }

  private readLinearPart(count: string): Node {
    const { lines, graph } = this;
    const terms = this.readLines(lines.natural(count), ([index, value]) => {
      const variable = readVariable(lines, this.variables, index);
      const coefficient = readNumber(lines, graph, value);
      // A zero only marks that the variable occurs in the nonlinear part.
      return graph.doubleOf(coefficient) === 0 ? [] : [graph.apply('mul', coefficient, variable)];
    });
    return graph.sum(terms.flat());
  }

  private endsOf([code, first, second]: readonly string[]): Ends {
    const end = (field: string, infinity: RegExp): Node | undefined =>
      infinity.test(field) ? undefined : readNumber(this.lines, this.graph, field);
    const lower = (field: string): Node | undefined => end(field, /^-inf(inity)?$/i);
    const upper = (field: string): Node | undefined => end(field, /^\+?inf(inity)?$/i);
    switch (this.lines.natural(code, 6)) {
      case 0:
        return { lower: lower(first), upper: upper(second) };
      case 1:
        return { upper: upper(first) };
      case 2:
        return { lower: lower(first) };
      case 3:
        return {};
      case 4: {
        const value = readNumber(this.lines, this.graph, first);
        return { lower: value, upper: value };
      }
      default:
        throw this.lines.error('complementarity constraints are not supported');
    }
  }

  private boundsOf(fields: readonly string[]): Ends {
    const { lower, upper } = this.endsOf(fields);
    if (lower !== undefined && upper !== undefined && exceeds(this.graph, lower, upper))
      throw this.lines.error("a variable's lower bound is above its upper bound");
    return { lower, upper };
  }

  private bodyOf(nonlinearKey: string, linearKey: string): Node {
    const nonlinear = this.parts.get(nonlinearKey);
    if (nonlinear === undefined) throw this.lines.error(`the file ends without the segment ${nonlinearKey}`);
    return this.graph.apply('add', nonlinear, this.parts.get(linearKey) ?? this.graph.number(0));
  }
}
