/**
 * A model y = N/D with its denominator cleared. On a box, |y − N/D| ≥ |y·D − N|/max |D|, so a lower bound for the
 * cleared residuals holds for the true ones. They have no poles, and for a rational model they are linear.
 */

import { Regularity } from '../../interval/regularity.ts';
import { divDown } from '../../interval/rounding.ts';
import type { Core } from '../../kernel/core/core.ts';
import { Kernel } from '../../kernel/kernel.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { copyFormulas, variablesUnder } from '../../model/traversal.ts';
import type { Form } from './regression.ts';
import { SeparableModel } from './separable-model.ts';

const MAX_SCALE = 1e100;

export interface ClearedModel {
  /** It has the same unknowns. */
  readonly model: SeparableModel;
  /** Must be called for a box before the model is used on it. */
  scaleFor(box: Float64Array): void;
}

/** Whether several linear unknowns share a denominator. Their terms may cancel, which bounds term by term miss. */
export function hasSharedDenominator(model: SeparableModel): boolean {
  return quotientsOf(model).some((quotient) => quotient !== undefined);
}

/** For each form, the side that is such a quotient. */
function quotientsOf({ regression, indices, nonlinearCount }: SeparableModel): (Node | undefined)[] {
  const [nonlinear, linear] = [indices.slice(0, nonlinearCount), indices.slice(nonlinearCount)];
  return regression.forms.map(({ graph, parameters, featureCount, left, right }) => {
    const countIn = (node: Node, among: readonly number[]): number =>
      variablesUnder(graph, [node]).filter((variable) => among.includes(parameters[variable - featureCount])).length;
    return [left, right].find(
      (side) =>
        graph.kinds[side] === 'div' &&
        countIn(graph.left[side], linear) > 1 &&
        countIn(graph.right[side], nonlinear) > 0,
    );
  });
}

export function clearedModelOf(original: SeparableModel): ClearedModel {
  const { regression, linear } = original;
  const quotients = quotientsOf(original);
  const cleared = regression.forms.map((form, f) =>
    quotients[f] === undefined ? { form } : clear(form, quotients[f], original.core),
  );
  const scalers = cleared.flatMap(({ form, denominator }: { form: Form; denominator?: Node }) =>
    denominator === undefined ? [] : [scalerOf(form, denominator, original)],
  );
  return {
    model: new SeparableModel({ ...regression, forms: cleared.map(({ form }) => form) }, { linear }),
    scaleFor: (box) => {
      for (const scale of scalers) scale(box);
    },
  };
}

/** The new form has one more feature, the first, for 1/max |D|. */
function clear(form: Form, quotient: Node, core: Core): { form: Form; denominator: Node } {
  const { graph: source, featureCount, rows } = form;
  const graph = new Graph();
  const roots = [
    quotient === form.left ? form.right : form.left,
    source.left[quotient],
    source.right[quotient],
    form.weight,
  ];
  const shifted = (node: Node): Node | undefined =>
    source.kinds[node] === 'variable' ? graph.variable(source.left[node] + 1) : undefined;
  const [other, numerator, denominator, weight] = copyFormulas(source, roots, graph, shifted);
  const [left, right] = [graph.apply('mul', other, denominator), numerator].map((side) =>
    graph.apply('mul', graph.variable(0), side),
  );
  const width = 2 * featureCount;
  const features = core.doubles(new Float64Array((width + 2) * rows.length));
  for (let row = 0; row < rows.length; row++)
    features.set(form.features.subarray(row * width, (row + 1) * width), row * (width + 2) + 2);
  const domain = [{ lo: 0, hi: MAX_SCALE }, ...form.domain];
  return {
    form: { ...form, graph, left, right, weight, featureCount: featureCount + 1, features, domain },
    denominator,
  };
}

function scalerOf(
  form: Form,
  denominator: Node,
  { regression, indices, nonlinearCount }: SeparableModel,
): (box: Float64Array) => void {
  const { graph, domain, features, featureCount, parameters } = form;
  const kernel = new Kernel(graph, domain, { arena: regression.arena });
  kernel.load(Float64Array.from(domain.flatMap(({ lo, hi }) => [lo, hi])));
  const { run, results } = kernel.forward([denominator]);
  const width = 2 * featureCount;
  return (box) => {
    for (const [i, parameter] of parameters.entries()) {
      const k = indices.indexOf(parameter);
      if (k >= 0 && k < nonlinearCount) kernel.box.set(box.subarray(2 * k, 2 * k + 2), width + 2 * i);
    }
    for (let at = 0; at < features.length; at += width) {
      for (let f = 2; f < width; f++) kernel.box[f] = features[at + f];
      const size = run() === Regularity.nowhereDefined ? Infinity : Math.max(-results[0], results[1]);
      features[at] = features[at + 1] = size > 0 ? Math.min(divDown(1, size), MAX_SCALE) : 0;
    }
  };
}
