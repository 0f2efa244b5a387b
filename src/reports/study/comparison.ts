// One measure of all contenders on one problem: curves over the rank count, or bars if there is only one.
import * as Plot from '@observablehq/plot';
import { across, extent, upward } from '../page/axes.ts';
import { DASHES, FAINT_INK, INK, type Key, seriesClass, shorten } from '../page/figure.ts';
import { schemeColours } from '../scheme-colours.ts';
import { compact, count, plural } from '../text/numbers.ts';
import { belongsTo, type Contender, contendersOf } from './contenders.ts';
import type { Study, StudyRow } from './record.ts';
import { isSimulated } from './remarks.ts';

export interface Measure {
  readonly name: string;
  readonly title: string;
  readonly axis: string;
  readonly caption: string;
  readonly value: (row: StudyRow) => number | null;
  /** The measure is proportional to this power of the time, so the repeats' range of times gives its own. */
  readonly timePower?: 1 | -1;
  /** It differs from problem to problem, so that their panels cannot share a scale, as those of ratios do. */
  readonly isAbsolute?: boolean;
  readonly guide?: Guide;
  readonly scale: (values: number[]) => Plot.ScaleOptions;
}

/** A line to hold the curves against. */
interface Guide {
  readonly label: string;
  readonly at: (ranks: number) => number;
}

export interface CurvePoint {
  readonly ranks: number;
  readonly value: number;
  readonly low: number;
  readonly high: number;
  readonly tip: string;
}

const SYMBOLS: readonly Plot.SymbolName[] = ['circle', 'square', 'triangle', 'diamond', 'cross', 'star', 'wye'];
const OVERSUBSCRIBED_SHADE = '#eceff2';
const MAX_RANK_TICKS = 7;
/** What the narrowest panel has room for. */
const MAX_ROW_LABEL = 46;

/** The legend's entries, which are also the styles of the curves. Simulated curves are dashed. */
export function keysOf(study: Study): Key[] {
  const labels = contendersOf(study.plan).map(({ label }) => label);
  const colours = schemeColours(labels, study.plan.colours);
  const simulated = isSimulated(study);
  return labels.map((label, index) => ({
    label,
    colour: colours[index],
    symbol: SYMBOLS[index % SYMBOLS.length],
    line: simulated ? 'dashed' : 'solid',
  }));
}

/** The entries for what stands behind the curves. */
export function backdropKeys({ guide }: Measure, rows: readonly StudyRow[]): Key[] {
  const keys: Key[] = guide ? [{ label: guide.label, colour: FAINT_INK, line: 'solid' }] : [];
  return rows.some((row) => row.oversubscribed) ? [...keys, { label: 'oversubscribed', colour: '#d8dde3' }] : keys;
}

export function pointsOf(measure: Measure, contender: Contender, rows: readonly StudyRow[]): CurvePoint[] {
  return rows.flatMap((row) => {
    const value = belongsTo(row, contender) ? measure.value(row) : null;
    if (value === null) return [];
    const at = (seconds: number): number => value * ((seconds / row.seconds) ** (measure.timePower ?? 0) || 1);
    const [low, high] = extent([value, at(row.secondsMin), at(row.secondsMax)]);
    return [curvePoint(contender, row.ranks, value, low, high)];
  });
}

export function curvePoint(
  { label }: Contender,
  ranks: number,
  value: number,
  low: number = value,
  high: number = value,
): CurvePoint {
  const range = compact(low) === compact(high) ? '' : ` (${compact(low)} to ${compact(high)})`;
  return { ranks, value, low, high, tip: `${label} on ${plural(ranks, 'rank')}: ${compact(value)}${range}` };
}

/** `curves` has the points of each contender. The scale is made from `shownValues`, so that panels can share one. */
export function curvesPlot(
  measure: Measure,
  curves: readonly CurvePoint[][],
  keys: readonly Key[],
  rows: readonly StudyRow[],
  shownValues: number[],
): Plot.PlotOptions {
  const ranks = [...new Set(rows.map((row) => row.ranks))].sort((a, b) => a - b);
  const [fewest, most] = extent(ranks);
  const room = Math.max(1.02, (most / fewest) ** 0.04);
  const guide = measure.guide ? ranks.map((count) => [count, Number(measure.guide?.at(count))]) : [];
  const y = measure.scale([...shownValues, ...guide.map(([, value]) => value)]);

  const crowded = rows.filter((row) => row.oversubscribed).map((row) => row.ranks);
  const [firstCrowded] = extent(crowded);
  const shadeFrom = Math.sqrt(firstCrowded * (ranks[ranks.indexOf(firstCrowded) - 1] ?? firstCrowded / room ** 2));
  // The legend goes on with the `backdropKeys`.
  const shadeClass = seriesClass(keys.length + (measure.guide ? 1 : 0));

  const marks = curves.map((points, index) => {
    const { colour, symbol, line } = keys[index];
    const place = { x: 'ranks', y: 'value', className: seriesClass(index) };
    const spread = points.filter(({ low, high }) => low < high);
    return [
      Plot.ruleX(spread, { x: 'ranks', y1: 'low', y2: 'high', stroke: colour, className: place.className }),
      Plot.line(points, {
        ...place,
        stroke: colour,
        strokeWidth: 1.5,
        strokeDasharray: line === 'dashed' ? DASHES : undefined,
      }),
      Plot.dot(points, { ...place, fill: colour, symbol, r: 3.4, title: 'tip' }),
    ];
  });
  return {
    x: across('ranks', {
      type: 'log',
      domain: [fewest / room, most * room],
      ticks: rankTicks(ranks),
      tickFormat: count,
    }),
    y: upward(measure.axis, { ...y, grid: false }),
    marks: [
      crowded.length > 0
        ? Plot.rect([0], { x1: shadeFrom, x2: most * room, fill: OVERSUBSCRIBED_SHADE, className: shadeClass })
        : null,
      Plot.gridY({ ticks: y.ticks }),
      Plot.line(guide, { stroke: FAINT_INK, strokeWidth: 1.2, className: measure.guide && seriesClass(keys.length) }),
      // The first contender is drawn last, on top.
      marks.toReversed(),
    ],
  };
}

/** From the largest down, those rank counts whose labels have room. */
function rankTicks(ranks: readonly number[]): number[] {
  const leastStep = (ranks[ranks.length - 1] / ranks[0]) ** (1 / (MAX_RANK_TICKS + 0.5));
  const ticks: number[] = [];
  for (const count of ranks.toReversed()) if (ticks.length === 0 || ticks[0] / count >= leastStep) ticks.unshift(count);
  return ticks;
}

/** Dots on a line each, since bars would mislead on a logarithmic scale. */
export function dotsPlot(
  measure: Measure,
  curves: readonly CurvePoint[][],
  keys: readonly Key[],
  shownValues: number[],
): Plot.PlotOptions {
  const dots = curves.flatMap((points, index) => points.map((point) => ({ ...point, ...keys[index] })));
  const labels = keys.map(({ label }) => label);
  const missing = labels.filter((_, index) => curves[index].length === 0);
  return {
    ...rowsLayout(labels),
    marginRight: 44,
    x: across(measure.axis, { ...measure.scale(shownValues), grid: true }),
    color: { type: 'identity' },
    marks: [
      Plot.gridY(),
      rowLabels(labels),
      Plot.text(missing, { y: String, frameAnchor: 'left', text: () => 'not finished', fill: FAINT_INK, dx: 4 }),
      Plot.ruleY(dots, { y: 'label', x1: 'low', x2: 'high', stroke: 'colour', strokeWidth: 1.5 }),
      Plot.dot(dots, { y: 'label', x: 'value', fill: 'colour', r: 4.5, title: 'tip' }),
      Plot.text(dots, {
        y: 'label',
        x: 'high',
        text: ({ value }) => compact(value),
        dx: 8,
        textAnchor: 'start',
        fill: INK,
      }),
    ],
  };
}

/** The size and the vertical scale of a plot with a row for each label. */
export function rowsLayout(labels: readonly string[]): Plot.PlotOptions {
  return {
    height: 56 + 34 * labels.length,
    marginLeft: 14,
    marginTop: 14,
    y: { domain: labels, axis: null },
  };
}

/** Each stands above its row, since the name of a variant would leave no room beside it. */
export function rowLabels(labels: readonly string[]): Plot.Markish {
  const text = (label: string): string => shorten(label, MAX_ROW_LABEL);
  return Plot.text(labels, {
    y: String,
    text,
    frameAnchor: 'left',
    textAnchor: 'start',
    dy: -15,
    fill: INK,
    stroke: '#fff',
  });
}
