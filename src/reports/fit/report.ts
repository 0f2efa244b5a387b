/** The page that `fit --report` writes. */
import * as Plot from '@observablehq/plot';
import type { Column } from '../../fit/least-squares.ts';
import type { FitRun } from '../../solver/api/run-fit.ts';
import { boxOf } from '../../solver/sourced-problem.ts';
import { across, extent, upward } from '../page/axes.ts';
import { COLOURS, drawFigure, FAINT_INK, type Figure, shorten } from '../page/figure.ts';
import type { Content } from '../page/markup.ts';
import { factList, figureBlock, renderPage, type Section, tableBlock } from '../page/page.ts';
import { formatRange } from '../text/bounds-text.ts';
import { plain } from '../text/numbers.ts';
import { plural } from '../text/quantities.ts';
import { formatStats } from '../text/text-result.ts';
import { curveAt, rolesOf, type Sample, samplesAt } from './curves.ts';

const [DATA_COLOUR, MODEL_COLOUR] = COLOURS;
const MAX_LABEL = 50;
const MAX_LISTED_SOLUTIONS = 6;
const MARGIN_PIXELS = 12;

/** What the samples are spread along: the only predictor, or else the prediction. */
interface Abscissa {
  readonly label: string;
  readonly curve: readonly (readonly [x: number, y: number])[];
  readonly caption: string;
  of(sample: Sample): number;
}

export function fitReport(run: FitRun): string {
  const { result, source } = run;
  const { status, verified, value, point, rows } = result;
  const isProved = status === 'solved' && verified;
  const caution = `The status is '${status}'${verified ? '' : ', not verified'}: this fit is not proved to be the best.`;
  const facts = factList([
    ['Model', source.model],
    ['Weight', source.weight ?? '1'],
    ['Least sum of squares', value ? formatRange(value) : 'none'],
    ['Search', formatStats(result.stats)],
  ]);
  const sections: Section[] = [{ heading: 'Result', body: [facts, parameterTable(run)] }];
  if (point) sections.push({ heading: 'Data and model', body: figuresOf(run, point).map(figureBlock) });
  return renderPage({
    title: `Fit to ${source.name}`,
    summary: `${plural(rows, 'row')}.${isProved ? ' No parameters within the bounds fit better, to within the tolerance.' : ''}`,
    warnings: [...(isProved ? [] : [caution]), ...result.notes],
    sections,
  });
}

function parameterTable({ result, problem }: FitRun): Content {
  const { variables, point, solutions } = result;
  const bounds = boxOf(problem);
  const enclosures = solutions.slice(0, MAX_LISTED_SOLUTIONS).map(({ box }, k) => ({
    heading: solutions.length === 1 ? 'Enclosure' : `Enclosure ${k + 1} of ${solutions.length}`,
    cell: (i: number) => formatRange(box[i]),
  }));
  return tableBlock<number>(
    [
      { heading: 'Parameter', cell: (i) => variables[i], words: true },
      { heading: 'Bounds', cell: (i) => `[${bounds[i].map(plain).join(', ')}]` },
      { heading: 'Best found', cell: (i) => (point ? plain(point[i]) : 'none') },
      ...enclosures,
    ],
    [...variables.keys()],
  );
}

function figuresOf({ source, squares }: FitRun, parameters: readonly number[]): Figure[] {
  const roles = rolesOf(source, squares);
  const samples = samplesAt(squares, roles, parameters);
  const curve = roles.predictors.length === 1 ? curveAt(source, roles, parameters) : [];
  const abscissa = curve.length > 0 ? alongColumn(roles.predictors[0], curve) : alongPrediction(samples);
  return [dataFigure(samples, abscissa, roles.label), residualFigure(samples, abscissa, source.weight)];
}

function alongColumn({ name, cells }: Column, curve: Abscissa['curve']): Abscissa {
  const caption = 'The curve is the model at the best parameters found.';
  return { label: name, of: ({ index }) => Number(cells[index]), curve, caption };
}

function alongPrediction(samples: readonly Sample[]): Abscissa {
  return {
    label: 'predicted',
    of: ({ predicted }) => predicted,
    curve: extent(samples.map(({ predicted }) => predicted)).map((end) => [end, end]),
    caption:
      'Each row, against what the model predicts for it at the best parameters found. A perfect fit lies on the line.',
  };
}

function dataFigure(samples: readonly Sample[], abscissa: Abscissa, label: string): Figure {
  const marks = [
    dots(samples, abscissa, ({ measured }) => measured),
    Plot.line(abscissa.curve, { stroke: MODEL_COLOUR, strokeWidth: 2 }),
  ];
  return drawFigure({
    name: 'fit',
    title: 'The data and the best fit',
    caption: abscissa.caption,
    legend: [
      { label: 'data', colour: DATA_COLOUR, symbol: 'circle' },
      { label: 'model', colour: MODEL_COLOUR, line: 'solid' },
    ],
    panels: [{ plot: { ...axes(abscissa.label, label), marks } }],
  });
}

function residualFigure(samples: readonly Sample[], abscissa: Abscissa, weighting: string | undefined): Figure {
  const residual = ({ measured, predicted, weight }: Sample): number => (measured - predicted) * Math.sqrt(weight);
  const marks = [Plot.ruleY([0], { stroke: FAINT_INK }), dots(samples, abscissa, residual)];
  const scaling = weighting === undefined ? '' : ', times the square root of the weight';
  return drawFigure({
    name: 'residuals',
    title: 'Residuals',
    caption: `Data minus model${scaling}. A pattern here means that the model misses something, however well it is fitted.`,
    panels: [{ plot: { ...axes(abscissa.label, 'residual'), height: 240, marks } }],
  });
}

function dots(samples: readonly Sample[], abscissa: Abscissa, ordinate: (sample: Sample) => number): Plot.Dot {
  const isCrowded = samples.length > 500;
  const style = { fill: DATA_COLOUR, r: isCrowded ? 1.5 : 3.5, fillOpacity: isCrowded ? 0.4 : 1 };
  return Plot.dot(samples, { x: abscissa.of, y: ordinate, ...style });
}

function axes(xLabel: string, yLabel: string): Plot.PlotOptions {
  const scale = { tickFormat: plain, inset: MARGIN_PIXELS };
  return {
    marginLeft: 84,
    x: across(shorten(xLabel, MAX_LABEL), scale),
    y: upward(shorten(yLabel, MAX_LABEL), { ...scale, labelOffset: 78 }),
  };
}
