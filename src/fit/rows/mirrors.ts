/**
 * Terms that can be exchanged, as in `a*exp(-b*t) + c*exp(-d*t)`, give each fit a mirror image with the same sum of
 * squares. The search leaves out a box whose image is allowed and comes first, and the result restores the images.
 */
import type { Node } from '../../model/graph.ts';
import { copyFormulas } from '../../model/traversal.ts';
import type { SeparableModel } from './separable-model.ts';

/** The unknown with which each changes places. */
type Exchange = readonly number[];

/** A term with more unknowns of its own has too many ways to match another. */
const MAX_OWN_UNKNOWNS = 4;

export class Mirrors {
  private readonly exchanges: Exchange[];
  private readonly domain: Float64Array;

  constructor(private readonly model: SeparableModel) {
    this.exchanges = exchangesOf(model);
    this.domain = model.domain();
  }

  /**
   * Whether every point of the box has an image within the bounds that is lexicographically smaller. The least of a
   * minimizer's images has none, so it is never left out, and the others are reached from it by exchanges.
   */
  isRedundant(box: Float64Array): boolean {
    const { unknowns } = this.model;
    return this.exchanges.some((exchange) => {
      const first = exchange.findIndex((other, k) => other !== k);
      const fits = (other: number, k: number): boolean =>
        unknowns[k].boundsKey === unknowns[other].boundsKey ||
        (box[2 * k] >= unknowns[other].lower.hi && box[2 * k + 1] <= unknowns[other].upper.lo);
      return box[2 * first] > box[2 * exchange[first] + 1] && exchange.every(fits);
    });
  }

  /** What lies within the bounds of the box's image under each exchange. */
  imagesOf(box: Float64Array): Float64Array[] {
    const { domain } = this;
    return this.exchanges
      .map((exchange) =>
        box.map((_, i) => (i % 2 === 0 ? Math.max : Math.min)(box[2 * exchange[i >> 1] + (i % 2)], domain[i])),
      )
      .filter((image) => image.every((end, i) => i % 2 === 1 || end <= image[i + 1]));
  }
}

export function exchangesOf(model: SeparableModel): Exchange[] {
  const found = [...candidatesOf(model)]
    .map((candidate) => completed(model, candidate))
    .filter((each) => each !== undefined);
  return [...new Map(found.map((each) => [each.join(), each])).values()];
}

/** Exchanges of the nonlinear unknowns that two basis functions do not share. */
function* candidatesOf({ supports, linearCount, nonlinearCount }: SeparableModel): Generator<Exchange> {
  for (let j = 0; j < linearCount; j++) {
    for (let other = 0; other < j; other++) {
      const own = supports[j].filter((k) => !supports[other].includes(k));
      const theirs = supports[other].filter((k) => !supports[j].includes(k));
      if (own.length === 0 || own.length > MAX_OWN_UNKNOWNS || own.length !== theirs.length) continue;
      for (const order of permutationsOf(theirs)) {
        yield Array.from({ length: nonlinearCount }, (_, k) => order[own.indexOf(k)] ?? own[order.indexOf(k)] ?? k);
      }
    }
  }
}

function permutationsOf(items: readonly number[]): number[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((item) =>
    permutationsOf(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
  );
}

/** The exchange of all unknowns, if that of the nonlinear ones turns the basis into itself, node for node. */
function completed(model: SeparableModel, nonlinear: Exchange): Exchange | undefined {
  const { bases, indices, linearCount, nonlinearCount } = model;
  const images: Node[][] = [];
  for (const [f, { graph, parameters, featureCount }] of model.regression.forms.entries()) {
    const variableOf = (k: number): Node | undefined =>
      parameters.includes(indices[k]) ? graph.variable(featureCount + parameters.indexOf(indices[k])) : undefined;
    const swaps = new Map(nonlinear.map((other, k) => [variableOf(k), variableOf(other)]));
    if (nonlinear.some((other, k) => (variableOf(k) === undefined) !== (variableOf(other) === undefined)))
      return undefined;
    images.push(copyFormulas(graph, bases[f], graph, (node) => swaps.get(node)));
  }
  const columns = bases[0].map((_, j) =>
    bases[0].findIndex((_, other) => bases.every((basis, f) => basis[other] === images[f][j])),
  );
  if (columns[linearCount] !== linearCount || columns.some((other, j) => columns[other] !== j)) return undefined;
  return [...nonlinear, ...columns.slice(0, -1).map((j) => nonlinearCount + j)];
}
