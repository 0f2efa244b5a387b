// Products that interval arithmetic takes for 0·∞ or 0/0, written so that the factors which offset each other meet.
// Each rule returns a formula with the same values and the same domain, or undefined.
import type { Graph, Node } from '../../model/graph.ts';
import { linearTerms } from '../../model/linear-terms.ts';
import { variablesUnder } from '../../model/traversal.ts';
import { combinationOf, directionOf, over } from './combinations.ts';
import { type Factor, factorsOf, productOf, reciprocalsOf } from './products.ts';
import type { Ranges } from './ranges.ts';

/** u·(a + ln v) is u·a + (u/v)·(v·ln v). If u is a factor of v, then u/v has no pole at u = 0, and v·ln v is bounded. */
export function joinLogarithm(ranges: Ranges, product: Node): Node | undefined {
  const { graph } = ranges;
  const factors = factorsOf(graph, product);
  for (const sum of factors.filter(({ exponent }) => exponent === 1)) {
    const terms = linearTerms(graph, sum.base);
    if (!terms.some(({ node }) => graph.kinds[node] === 'ln')) continue;
    for (const u of factors.filter((other) => other !== sum && other.exponent > 0 && ranges.mayVanish(other.base))) {
      const joined = terms.map(({ node }) => timesLogarithm(graph, u.base, node));
      if (joined.every((term) => term === undefined)) continue;
      const products = terms.map(({ coefficient, node }, k) =>
        graph.apply('mul', coefficient, joined[k] ?? graph.apply('mul', u.base, node)),
      );
      const others = factors.filter((other) => other !== sum && other !== u);
      const lowered = { base: u.base, exponent: u.exponent - 1 };
      return productOf(graph, [...others, lowered, { base: graph.sum(products), exponent: 1 }]);
    }
  }
  return undefined;
}

function timesLogarithm(graph: Graph, u: Node, logarithm: Node): Node | undefined {
  if (graph.kinds[logarithm] !== 'ln') return undefined;
  const written = factorsOf(graph, graph.left[logarithm]);
  for (const [k, { base, exponent }] of written.entries()) {
    const ratio = Math.abs(exponent) === 1 ? ratioOf(graph, u, base) : undefined;
    if (ratio === undefined) continue;
    // ln v is −ln(1/v). Either needs every factor to be defined and not 0.
    const factors = exponent > 0 ? written : reciprocalsOf(written);
    const v = exponent > 0 ? graph.left[logarithm] : productOf(graph, factors);
    const once = [graph.number(exponent), ratio, graph.apply('xlnx', v)].map((node) => ({ base: node, exponent: 1 }));
    return productOf(graph, [...reciprocalsOf(factors.toSpliced(k, 1)), ...once]);
  }
  return undefined;
}

/** The constant u/w, if u is a multiple of w and is defined wherever w is. */
function ratioOf(graph: Graph, u: Node, w: Node): Node | undefined {
  if (u === w) return graph.number(1);
  const [top, bottom] = [u, w].map((node) => directionOf(combinationOf(graph, node)));
  if (top.key !== bottom.key || top.key === '') return undefined;
  const own = new Set(linearTerms(graph, w).map(({ node }) => node));
  const addsNoTerm = linearTerms(graph, u).every(({ node }) => own.has(node) || graph.kinds[node] === 'constant');
  return addsNoTerm ? graph.fraction(over(top.factor, bottom.factor)) : undefined;
}

/** sin x·sin y/(x·y) is (sin x/x)·(sin y/y). Each quotient is then a curve, whose limit can be taken on its own. */
export function pairQuotients(ranges: Ranges, product: Node): Node | undefined {
  const { graph } = ranges;
  const factors = factorsOf(graph, product);
  const varying = factors.filter(({ base }) => graph.kinds[base] !== 'constant');
  const vanishes = (sign: number) => (factor: Factor) => sign * factor.exponent > 0 && ranges.mayVanish(factor.base);
  if (varying.length < 3 || !varying.some(vanishes(-1))) return undefined;
  const groups = new Map<string, Factor[]>();
  for (const factor of varying) {
    const key = `${variablesUnder(graph, [factor.base])}`;
    groups.set(key, [...(groups.get(key) ?? []), factor]);
  }
  const quotients = [...groups.values()].filter((group) => group.some(vanishes(1)) && group.some(vanishes(-1)));
  if (groups.size < 2 || quotients.length === 0) return undefined;
  const others = factors.filter((factor) => !quotients.some((group) => group.includes(factor)));
  return productOf(graph, [...others, ...quotients.map((group) => ({ base: productOf(graph, group), exponent: 1 }))]);
}
