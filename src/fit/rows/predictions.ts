/** What was measured and what the model predicts, row by row, in plain doubles. They prove nothing. */

import { Regularity } from '../../interval/regularity.ts';
import { Kernel } from '../../kernel/kernel.ts';
import type { Node } from '../../model/graph.ts';
import { variablesUnder } from '../../model/traversal.ts';
import type { Form, Regression } from './regression.ts';

/** One equation at each row of the data. A row that does not count has the weight 0. */
export interface Response {
  /** The side without parameters; the left one if both have some. */
  readonly measuredSide: 'left' | 'right';
  /** Whether the measured side is free of parameters. */
  readonly isExplicit: boolean;
  /** NaN where a side is undefined, or has parameters and none were given. */
  readonly measured: Float64Array;
  readonly predicted: Float64Array;
  readonly weights: Float64Array;
}

export function responsesAt(regression: Regression, rowCount: number, point?: readonly number[]): Response[] {
  const responseCount = regression.forms.reduce((most, { response }) => Math.max(most, response + 1), 0);
  return Array.from({ length: responseCount }, (_, response) => {
    const forms = regression.forms.filter((form) => form.response === response);
    const isData = (side: 'left' | 'right'): boolean => forms.every((form) => !hasParameters(form, form[side]));
    const [measuredSide, other] =
      isData('right') && !isData('left') ? (['right', 'left'] as const) : (['left', 'right'] as const);
    const valuesOf = (part: 'left' | 'right' | 'weight', otherwise: number): Float64Array => {
      const values = new Float64Array(rowCount).fill(otherwise);
      for (const form of forms) evaluate(regression, form, form[part], point, values);
      return values;
    };
    return {
      measuredSide,
      isExplicit: isData(measuredSide),
      measured: valuesOf(measuredSide, Number.NaN),
      predicted: valuesOf(other, Number.NaN),
      weights: valuesOf('weight', 0),
    };
  });
}

/** The first row at which the model is defined for no parameters. */
export function undefinedRow(regression: Regression): number | undefined {
  const culprits = regression.forms.flatMap((form) => {
    const kernel = kernelOf(regression, form);
    const { run } = kernel.forward([form.left, form.right]);
    const first = form.rows.find((_, i) => {
      loadFeatures(kernel, form, i);
      return run() === Regularity.nowhereDefined;
    });
    return first ?? [];
  });
  return culprits.sort((a, b) => a - b)[0];
}

function hasParameters({ graph, featureCount }: Form, node: Node): boolean {
  return variablesUnder(graph, [node]).some((variable) => variable >= featureCount);
}

function evaluate(
  regression: Regression,
  form: Form,
  node: Node,
  point: readonly number[] | undefined,
  into: Float64Array,
): void {
  if (!point && hasParameters(form, node)) return;
  const kernel = kernelOf(regression, form, point);
  const { run, results } = kernel.forward([node]);
  for (let i = 0; i < form.rows.length; i++) {
    loadFeatures(kernel, form, i);
    if (run() !== Regularity.nowhereDefined) into[form.rows[i]] = results[0] / 2 + results[1] / 2;
  }
}

function kernelOf({ arena }: Regression, form: Form, point?: readonly number[]): Kernel {
  const kernel = new Kernel(form.graph, form.domain, { arena });
  for (const [variable, { lo, hi }] of form.domain.entries()) {
    const value = point?.[form.parameters[variable - form.featureCount]];
    kernel.box.set(value === undefined ? [lo, hi] : [value, value], 2 * variable);
  }
  return kernel;
}

function loadFeatures({ box }: Kernel, { features, featureCount }: Form, row: number): void {
  for (let f = 0; f < 2 * featureCount; f++) box[f] = features[2 * featureCount * row + f];
}

/** Σ w·(y − ȳ)² and Σ w·y² of the measured sides, each about its own mean. A side with parameters adds nothing. */
export function spreadOf(responses: readonly Response[]): { aboutMean: number; aboutZero: number } {
  let [aboutMean, aboutZero] = [0, 0];
  for (const { measured, weights } of responses.filter(({ isExplicit }) => isExplicit)) {
    const total = (term: (y: number) => number): number =>
      weights.reduce((sum, weight, i) => (weight > 0 ? sum + weight * term(measured[i]) : sum), 0);
    const mean = total((y) => y) / total(() => 1) || 0;
    aboutMean += total((y) => (y - mean) ** 2);
    aboutZero += total((y) => y * y);
  }
  return { aboutMean, aboutZero };
}
