// The best line through a function of one argument on an interval, and how far the function strays from it: the
// Chebyshev approximation of affine arithmetic.
import type { Bounds } from '../../interval/bounds.ts';
import type { Arena } from '../../kernel/arena.ts';
import { Kernel } from '../../kernel/kernel.ts';
import { gradient } from '../../model/derivatives.ts';
import type { Graph, Node } from '../../model/graph.ts';
import { Regularity } from '../../model/regularity.ts';
import { tabulate } from '../structure/tabulate.ts';

/** On the interval, φ(u) − slope·u lies in [below, above], but for a few roundings of its terms. NaN means no line. */
export interface Chord {
  slope: number;
  below: number;
  above: number;
  /**
   * If given, a compiled fit also leaves here the enclosures of φ and φ′ at a point and of φ″ on the interval, and then
   * that point. It is NaN if the function is not smooth there.
   */
  taylor: Float64Array | undefined;
}

/** Fits a chord on [lo, hi], which it needs only where the function is defined. */
export type Fit = (lo: number, hi: number, chord: Chord) => void;

// A convex function minus a line is greatest at an end, and nowhere below its least value on the whole domain.

export function fitSquare(lo: number, hi: number, chord: Chord): void {
  const slope = lo + hi;
  chord.slope = slope;
  chord.below = -0.25 * slope * slope;
  chord.above = Math.max(lo * (lo - slope), hi * (hi - slope));
}

export function fitAbs(lo: number, hi: number, chord: Chord): void {
  const slope = Math.min(Math.max((hi + lo) / (hi - lo), -1), 1);
  chord.slope = slope;
  chord.below = 0;
  chord.above = Math.max(Math.abs(lo) - slope * lo, Math.abs(hi) - slope * hi);
}

export function fitSqrt(lo: number, hi: number, chord: Chord): void {
  const from = Math.max(lo, 0);
  const slope = 1 / (Math.sqrt(from) + Math.sqrt(hi));
  chord.slope = slope;
  chord.below = Math.min(Math.sqrt(from) - slope * from, Math.sqrt(hi) - slope * hi);
  chord.above = 0.25 / slope;
}

export function fitReciprocal(lo: number, hi: number, chord: Chord): void {
  const slope = lo * hi > 0 ? -1 / (lo * hi) : Number.NaN;
  const tangent = 2 * Math.sqrt(-slope);
  chord.slope = slope;
  chord.below = lo > 0 ? tangent : Math.min(1 / lo - slope * lo, 1 / hi - slope * hi);
  chord.above = lo > 0 ? Math.max(1 / lo - slope * lo, 1 / hi - slope * hi) : -tangent;
}

/**
 * The fit of any smooth function, from enclosures of it and of its first two derivatives. `build` writes the function
 * of a given argument into the graph. On a bounded domain the second derivative is tabulated, since its terms cancel.
 */
export function compileFit(graph: Graph, build: (argument: Node) => Node, domain: Bounds, arena: Arena): Fit {
  const [atLo, atHi, atTouch, onAll] = [0, 1, 2, 3].map((i) => build(graph.variable(i)));
  const derivative = (node: Node, variable: number): Node => gradient(graph, node, 4)[variable];
  const curvature = derivative(derivative(onAll, 3), 3);
  const domains = [domain, domain, domain, domain];
  const curves = graph.isOperation(curvature) ? [{ node: curvature, argument: graph.variable(3) }] : [];
  const tables = tabulate(new Kernel(graph, domains, { arena }).slots, curves);
  const kernel = new Kernel(graph, domains, { arena, tables });
  const pass = kernel.forward([atLo, atHi, atTouch, derivative(atTouch, 2), curvature, onAll]);
  const { box } = kernel;
  const { results } = pass;
  return (lo, hi, chord) => {
    const { taylor } = chord;
    chord.slope = Number.NaN;
    if (taylor) taylor[6] = Number.NaN;
    if (!(hi - lo < Infinity && lo >= domain.lo && hi <= domain.hi)) return;
    const touch = Math.min(Math.max(0.5 * lo + 0.5 * hi, lo), hi);
    box[0] = box[1] = box[6] = lo;
    box[2] = box[3] = box[7] = hi;
    box[4] = box[5] = touch;
    const isSmooth = pass.run() === Regularity.smooth;
    if (taylor && isSmooth) {
      for (let k = 0; k < 6; k++) taylor[k] = results[4 + k];
      taylor[6] = touch;
    }
    const reach = Math.max(touch - lo, hi - touch);
    // On a very short interval the secant is all rounding error.
    const isShort = reach <= 1e-7 * Math.abs(touch) || reach === 0;
    const slope = isShort ? results[6] : (results[2] - results[0]) / (hi - lo);
    chord.slope = isSmooth ? slope : Number.NaN;
    // The curvature goes in first: reach² may underflow where the whole product is far from small.
    const sag = 0.5 * Math.max(results[9], 0) * reach * reach;
    const bulge = 0.5 * Math.max(-results[8], 0) * reach * reach;
    const tilt = reach * Math.max(results[7] - slope, slope - results[6]);
    // Two bounds on each side: from the ends, by the error of linear interpolation, and from the middle, by Taylor.
    const lowestEnd = Math.min(results[0] - slope * lo, results[2] - slope * hi);
    const highestEnd = Math.max(results[1] - slope * lo, results[3] - slope * hi);
    const slack = 1 + 1e-14;
    chord.below = Math.max(lowestEnd - slack * sag, results[4] - slope * touch - slack * (tilt + bulge));
    chord.above = Math.min(highestEnd + slack * bulge, results[5] - slope * touch + slack * (tilt + sag));
  };
}
