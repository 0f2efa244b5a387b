/** The page that `fit --report` writes. */
import * as Plot from '@observablehq/plot';
import type { Response } from '../../fit/rows/predictions.ts';
import type { Column } from '../../formats/csv/numbers.ts';
import type { FitRun } from '../../solver/api/run-fit.ts';
import type { FitResult } from '../../solver/result/fit-result.ts';
import { boxOf } from '../../solver/sourced-problem.ts';
import { across, extent, logScale, upward } from '../page/axes.ts';
import { COLOURS, drawFigure, FAINT_INK, type Figure, seriesClass, shorten } from '../page/figure.ts';
import { type Content, markup } from '../page/markup.ts';
import { factList, figureBlock, renderPage, type Section, tableBlock } from '../page/page.ts';
import { formatRange } from '../text/bounds-text.ts';
import { plain, plural } from '../text/numbers.ts';
import { formatStats } from '../text/text-result.ts';
import { curveAt, MAX_DOTS, rolesOf, rowsToDraw, spansDecades, weightedResidual } from './curves.ts';
import { estimateRows, overallText, SUMS } from './estimates.ts';

const [DATA_COLOUR, MODEL_COLOUR] = COLOURS;
const MAX_LABEL = 50;
const MAX_LISTED_SOLUTIONS = 6;
const MARGIN_PIXELS = 12;

/** What the rows are spread along: the only predictor, or else the prediction. */
interface Abscissa {
  readonly label: string;
  readonly curve: readonly (readonly [x: number, y: number])[];
  readonly caption: string;
  readonly scale?: Plot.ScaleOptions;
  of(row: number): number;
}

/** One equation, as it is drawn. */
interface Drawing {
  readonly response: Response;
  readonly rows: readonly number[];
  readonly rowNumbers: readonly number[];
  readonly abscissa: Abscissa;
  readonly label: string;
  /** Tells the figures of several equations apart. */
  readonly suffix: string;
}

export function fitReport(run: FitRun): string {
  const { result, source, responses } = run;
  const { status, verified, value, point, rows } = result;
  const isProved = status === 'solved' && verified;
  const caution = `The status is '${status}'${verified ? '' : ', not verified'}: this fit is not proved to be the best.`;
  const facts = factList([
    ['Model', source.model],
    ['Weight', [source.weight ?? '1'].flat().join('; ')],
    ...(source.subjectTo ?? []).map((text) => ['Subject to', text] as const),
    [`Least ${SUMS[source.loss ?? 'squares']}`, value ? formatRange(value) : 'none'],
    ['Search', formatStats(result.stats)],
  ]);
  const sections: Section[] = [{ heading: 'What is proved', body: [facts, enclosureTable(run)] }];
  if (point) {
    const drawings = responses.map((_, response) => drawingOf(run, response, point));
    const figures = drawings.flatMap((drawing) => [
      dataFigure(drawing),
      residualFigure(drawing, source.weight !== undefined),
    ]);
    sections.unshift(
      { heading: 'Estimates', body: estimateBlocks(result) },
      { heading: 'Data and model', body: figures.map(figureBlock) },
    );
  }
  const remarks = result.notes.filter((note) => !isWarning(note));
  if (remarks.length > 0) sections.push({ heading: 'Notes', body: remarks.map((note) => markup`<p>${note}</p>`) });
  return renderPage({
    title: `Fit to ${source.name}`,
    summary: `${plural(rows, 'row')}.${isProved ? ' No parameters within the bounds fit better, to within the tolerance.' : ''}`,
    warnings: [...(isProved ? [] : [caution]), ...result.notes.filter(isWarning)],
    sections,
  });
}

const isWarning = (note: string): boolean => note.startsWith('Warning');

function estimateBlocks(result: FitResult): Content[] {
  const { headings, rows } = estimateRows(result);
  const columns = headings.map((heading, k) => ({
    heading: heading[0].toUpperCase() + heading.slice(1),
    cell: (row: string[]) => row[k],
    words: k === 0,
  }));
  return [
    tableBlock(columns, rows),
    markup`<p>${overallText(result)}. These and the standard errors are the usual estimates, and are not proved.</p>`,
  ];
}

function enclosureTable({ result, problem }: FitRun): Content {
  const { variables, solutions } = result;
  const bounds = boxOf(problem);
  const enclosures = solutions.slice(0, MAX_LISTED_SOLUTIONS).map(({ box }, k) => ({
    heading: solutions.length === 1 ? 'The best fit lies in' : `Best fit ${k + 1} of ${solutions.length}`,
    cell: (i: number) => formatRange(box[i]),
  }));
  return tableBlock<number>(
    [
      { heading: 'Parameter', cell: (i) => variables[i], words: true },
      { heading: 'Bounds', cell: (i) => `[${bounds[i].map(plain).join(', ')}]` },
      ...enclosures,
    ],
    [...variables.keys()],
  );
}

function drawingOf({ source, responses }: FitRun, index: number, point: readonly number[]): Drawing {
  const response = responses[index];
  const { label, predictors } = rolesOf(source, index, response);
  const rows = rowsToDraw(response);
  const curve = predictors.length === 1 ? curveAt(source, index, predictors[0], point) : [];
  const abscissa = curve.length > 0 ? alongColumn(predictors[0], curve) : alongPrediction(response, rows);
  return {
    response,
    rows,
    rowNumbers: source.rowNumbers,
    abscissa,
    label,
    suffix: responses.length > 1 ? `-${index + 1}` : '',
  };
}

function alongColumn({ name, heading = name, cells }: Column, curve: Abscissa['curve']): Abscissa {
  const caption = 'The curve is the model at the best parameters found.';
  const scale = spansDecades(cells) ? logScale(curve.map(([x]) => x)) : undefined;
  return { label: heading, of: (row) => Number(cells[row]), curve, caption, scale };
}

function alongPrediction({ predicted }: Response, rows: readonly number[]): Abscissa {
  return {
    label: 'predicted',
    of: (row) => predicted[row],
    curve: extent(rows.map((row) => predicted[row])).map((end) => [end, end]),
    caption:
      'Each row, against what the model predicts for it at the best parameters found. A perfect fit lies on the line.',
  };
}

function dataFigure(drawing: Drawing): Figure {
  const { response, rows, abscissa, label, suffix } = drawing;
  const marks = [
    dots(drawing, (row) => response.measured[row]),
    Plot.line(abscissa.curve, { stroke: MODEL_COLOUR, strokeWidth: 2, className: seriesClass(1) }),
  ];
  const isSample = response.weights.filter((weight) => weight > 0).length > rows.length;
  const sampling = isSample
    ? ` Only ${plural(rows.length, 'row')} are drawn: an even sample, and the largest residuals.`
    : '';
  return drawFigure({
    name: `fit${suffix}`,
    title: `The data and the best fit${suffix && `: ${shorten(label, MAX_LABEL)}`}`,
    caption: abscissa.caption + sampling,
    legend: [
      { label: 'data', colour: DATA_COLOUR, symbol: 'circle' },
      { label: 'model', colour: MODEL_COLOUR, line: 'solid' },
    ],
    panels: [{ plot: { ...axes(abscissa, label), marks } }],
  });
}

function residualFigure(drawing: Drawing, isWeighted: boolean): Figure {
  const { response, abscissa, label, suffix } = drawing;
  const marks = [Plot.ruleY([0], { stroke: FAINT_INK }), dots(drawing, (row) => weightedResidual(response, row))];
  const scaling = isWeighted ? ', times the square root of the weight' : '';
  return drawFigure({
    name: `residuals${suffix}`,
    title: `Residuals${suffix && `: ${shorten(label, MAX_LABEL)}`}`,
    caption: `Data minus model${scaling}. A pattern here means that the model misses something, however well it is fitted.`,
    panels: [{ plot: { ...axes(abscissa, 'residual'), height: 240, marks } }],
  });
}

function dots({ rows, rowNumbers, abscissa }: Drawing, ordinate: (row: number) => number): Plot.Dot {
  const isCrowded = rows.length > MAX_DOTS / 2;
  const style = {
    fill: DATA_COLOUR,
    r: isCrowded ? 1.5 : 3.5,
    fillOpacity: isCrowded ? 0.5 : 1,
    className: seriesClass(0),
  };
  const title = (row: number): string => `row ${rowNumbers[row]}: ${plain(Number(ordinate(row).toPrecision(6)))}`;
  return Plot.dot(rows, { x: abscissa.of, y: ordinate, title, ...style });
}

function axes({ label: xLabel, scale: own }: Abscissa, yLabel: string): Plot.PlotOptions {
  const scale = { tickFormat: plain, inset: MARGIN_PIXELS };
  return {
    marginLeft: 84,
    x: across(shorten(xLabel, MAX_LABEL), { ...own, ...scale }),
    y: upward(shorten(yLabel, MAX_LABEL), { ...scale, labelOffset: 78 }),
  };
}
