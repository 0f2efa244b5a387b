import { type Condition, Conditionals } from '../../model/conditional.ts';
import type { Graph, Node } from '../../model/graph.ts';
import type { BinaryName, UnaryName } from '../../model/operators/operator.ts';
import { signedDecimal } from '../common/decimals.ts';
import { quoted } from '../text/source-text.ts';
import { fieldsOf, type Lines } from './lines.ts';

/** As in C, a condition is the number 1 or 0, and any number other than 0 is true. */
class Logic extends Conditionals {
  private readonly conditions: Map<Node, Condition> = new Map();

  numberOf(condition: Condition): Node {
    this.conditions.set(condition.holds, condition);
    return condition.holds;
  }

  conditionOf(node: Node): Condition {
    return this.conditions.get(node) ?? this.not(this.equal(node, this.graph.number(0)));
  }
}

interface Opcode {
  /** Without one, the number of operands stands on the next line. */
  readonly arity?: 1 | 2 | 3;
  build(graph: Graph, operands: readonly Node[], logic: Logic): Node;
}

const unary = (name: UnaryName): Opcode => ({ arity: 1, build: (graph, [x]) => graph.apply(name, x) });
const binary = (name: BinaryName): Opcode => ({ arity: 2, build: (graph, [x, y]) => graph.apply(name, x, y) });
const folded = (name: BinaryName): Opcode => ({ build: (graph, all) => all.reduce((x, y) => graph.apply(name, x, y)) });
const relation = (relate: (logic: Logic, x: Node, y: Node) => Condition): Opcode => ({
  arity: 2,
  build: (_, [x, y], logic) => logic.numberOf(relate(logic, x, y)),
});

const OPCODES: Readonly<Record<number, Opcode>> = {
  0: binary('add'),
  1: binary('sub'),
  2: binary('mul'),
  3: binary('div'),
  4: { arity: 2, build: (graph, [x, y]) => graph.apply('sub', x, graph.apply('mul', y, wholeQuotient(graph, x, y))) },
  5: binary('pow'),
  6: { arity: 2, build: (graph, [x, y]) => graph.apply('max', graph.apply('sub', x, y), graph.number(0)) },
  11: folded('min'),
  12: folded('max'),
  13: unary('floor'),
  14: unary('ceil'),
  15: unary('abs'),
  16: unary('neg'),
  20: relation((logic, x, y) => logic.or(logic.conditionOf(x), logic.conditionOf(y))),
  21: relation((logic, x, y) => logic.and(logic.conditionOf(x), logic.conditionOf(y))),
  22: relation((logic, x, y) => logic.less(x, y)),
  23: relation((logic, x, y) => logic.atMost(x, y)),
  24: relation((logic, x, y) => logic.equal(x, y)),
  28: relation((logic, x, y) => logic.atMost(y, x)),
  29: relation((logic, x, y) => logic.less(y, x)),
  30: relation((logic, x, y) => logic.not(logic.equal(x, y))),
  34: { arity: 1, build: (_, [x], logic) => logic.numberOf(logic.not(logic.conditionOf(x))) },
  35: { arity: 3, build: (_, [test, yes, no], logic) => logic.choose(logic.conditionOf(test), yes, no) },
  37: unary('tanh'),
  38: unary('tan'),
  39: unary('sqrt'),
  40: unary('sinh'),
  41: unary('sin'),
  42: {
    arity: 1,
    build: (graph, [x]) => graph.apply('div', graph.apply('ln', x), graph.apply('ln', graph.number(10))),
  },
  43: unary('ln'),
  44: unary('exp'),
  45: unary('cosh'),
  46: unary('cos'),
  47: unary('atanh'),
  48: binary('atan2'),
  49: unary('atan'),
  50: unary('asinh'),
  51: unary('asin'),
  52: unary('acosh'),
  53: unary('acos'),
  54: { build: (graph, terms) => graph.sum(terms) },
  55: { arity: 2, build: (graph, [x, y]) => wholeQuotient(graph, x, y) },
};

const REFUSED: Readonly<Record<number, string>> = {
  56: 'precision',
  57: 'round',
  58: 'trunc',
  64: 'a piecewise-linear term',
};

/** Undefined for an operator that is not supported. */
export function arityOf(code: number): number | 'counted' | undefined {
  return OPCODES[code] && (OPCODES[code].arity ?? 'counted');
}

/** Reads one expression, which is in prefix order. It keeps its own stack, since writers nest a long sum deeply. */
export function readExpression(lines: Lines, graph: Graph, variables: ReadonlyMap<number, Node>): Node {
  const open: { opcode: Opcode; arity: number; operands: Node[] }[] = [];
  let logic: Logic | undefined;
  for (;;) {
    const line = lines.next();
    const [field] = fieldsOf(line.slice(1));
    if (line[0] === 'o') {
      const opcode = opcodeOf(lines, lines.natural(field));
      const arity = opcode.arity ?? lines.natural(fieldsOf(lines.next())[0]);
      if (arity === 0) throw lines.error('expected at least one operand');
      open.push({ opcode, arity, operands: [] });
      continue;
    }
    if (line[0] === 'f') throw lines.error('imported functions are not supported');
    if (!'nslv'.includes(line[0])) throw lines.error(`expected a part of an expression, but found ${quoted(line)}`);
    let node = line[0] === 'v' ? readVariable(lines, variables, field) : readNumber(lines, graph, field);
    for (let top = open.at(-1); top && top.operands.push(node) === top.arity; top = open.at(-1)) {
      logic ??= new Logic(graph, (nodes) => lines.spend(nodes));
      node = top.opcode.build(graph, top.operands, logic);
      open.pop();
    }
    if (open.length === 0) return node;
  }
}

export function readVariable(lines: Lines, variables: ReadonlyMap<number, Node>, field: string): Node {
  const node = variables.get(lines.natural(field));
  if (node === undefined) throw lines.error(`the variable v${field} is not defined`);
  return node;
}

export function readNumber(lines: Lines, graph: Graph, field = ''): Node {
  const node = signedDecimal(graph, field);
  if (node === undefined) throw lines.error(`expected a finite number, but found ${quoted(field)}`);
  return node;
}

function opcodeOf(lines: Lines, code: number): Opcode {
  if (OPCODES[code]) return OPCODES[code];
  const isLogical = code >= 59 && code <= 75;
  throw lines.error(
    `${REFUSED[code] ?? (isLogical ? 'a logical operator' : 'this operator')} (o${code}) is not supported`,
  );
}

/** x / y, rounded toward zero. */
function wholeQuotient(graph: Graph, x: Node, y: Node): Node {
  const quotient = graph.apply('div', x, y);
  const zero = graph.number(0);
  const positivePart = graph.apply('floor', graph.apply('max', quotient, zero));
  return graph.apply('add', positivePart, graph.apply('ceil', graph.apply('min', quotient, zero)));
}
