import type { Graph, Node } from '../../model/graph.ts';
import { MAX_NUMBER_LENGTH } from './limits.ts';

const SIGNED_DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** Whether a text is a decimal, with or without a sign, within the range of doubles. */
export function isDecimal(text: string): boolean {
  return text.length <= MAX_NUMBER_LENGTH && SIGNED_DECIMAL.test(text) && Number.isFinite(Number(text));
}

/** The real number that such a text spells; undefined for any other text. */
export function signedDecimal(graph: Graph, text: string): Node | undefined {
  if (!isDecimal(text)) return undefined;
  const magnitude = graph.decimal(text.replace(/^[-+]/, ''));
  return text.startsWith('-') ? graph.apply('neg', magnitude) : magnitude;
}

/** Whether one constant is proved greater than another. */
export function exceeds(graph: Graph, x: Node, y: Node): boolean {
  const [a, b] = [graph.constants.get(x), graph.constants.get(y)];
  if (a?.exact && b?.exact) return a.exact.numerator * b.exact.denominator > b.exact.numerator * a.exact.denominator;
  return a !== undefined && b !== undefined && a.bounds.lo > b.bounds.hi;
}
