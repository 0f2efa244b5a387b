import * as Plot from '@observablehq/plot';
import { upward } from '../page/axes.ts';
import { COLOURS, drawFigure, type Figure, type Key, type Panel, readings, seriesClass } from '../page/figure.ts';
import { compact, plural } from '../text/numbers.ts';
import { sum } from '../text/statistics.ts';
import { type Course, readingAt, timeAxis } from './course.ts';

const MAX_OWN_CURVES = 8;
const SHADES = { all: '#d6e8f5', middle: '#8fc1e3', median: COLOURS[0] };

/** The length of each rank's list, or their quantiles if there are many. */
export function listsFigure(course: Course): Figure {
  const { lengths, columnSeconds, endSeconds } = course.activity;
  const columns = lengths[0].map((_, column) => ({
    seconds: Math.min(endSeconds, (column + 1) * columnSeconds),
    column,
    sorted: lengths.map((ofRank) => ofRank[column]).sort((a, b) => a - b),
  }));
  type Instant = (typeof columns)[number];
  const line = (label: string, y: (column: Instant) => number, stroke: string, className?: string): Plot.Markish => {
    const title = (column: Instant): string =>
      readingAt(column.seconds, `${label}: ${plural(y(column), 'box', 'boxes')}`);
    const place = { x: 'seconds', y, className };
    return [Plot.line(columns, { ...place, stroke, strokeWidth: 1.4 }), readings(columns, { ...place, title })];
  };
  const quantile = (share: number) => (column: Instant) => column.sorted[Math.round(share * (lengths.length - 1))];
  const band = (share: number, fill: string, className: string): Plot.Markish =>
    Plot.areaY(columns, { x: 'seconds', y1: quantile(share), y2: quantile(1 - share), fill, className });
  const panelOf = (title: string, marks: Plot.Markish[]): Panel => ({
    title,
    plot: {
      height: 300,
      x: timeAxis(course),
      y: upward('waiting boxes', { zero: true, nice: 5, ticks: 5, tickFormat: compact }),
      marks: [Plot.ruleY([0, 1], { stroke: 'none' }), ...marks],
    },
  });

  const few = lengths.length <= MAX_OWN_CURVES;
  const marks = few
    ? lengths.map((ofRank, rank) =>
        line(`rank ${rank}`, ({ column }) => ofRank[column], COLOURS[rank], seriesClass(rank)),
      )
    : [
        band(0, SHADES.all, seriesClass(0)),
        band(0.25, SHADES.middle, seriesClass(1)),
        line('median', quantile(0.5), SHADES.median, seriesClass(2)),
      ];
  const legend: Key[] = few
    ? lengths.map((_, rank) => ({ label: `rank ${rank}`, colour: COLOURS[rank], line: 'solid' }))
    : [
        { label: 'shortest to longest', colour: SHADES.all },
        { label: 'the middle half', colour: SHADES.middle },
        { label: 'median', colour: SHADES.median, line: 'solid' },
      ];
  const total = panelOf('all ranks together', [line('all ranks', ({ sorted }) => sum(sorted), 'currentColor')]);
  const isParallel = lengths.length > 1;
  return drawFigure({
    name: 'lists',
    title: 'List lengths',
    simulated: course.simulated,
    caption: 'The boxes that waited for their turn. A sudden fall is a transfer, or a better bound cutting the lists.',
    panels: isParallel ? [panelOf('each rank', marks), total] : [{ plot: total.plot }],
    legend: isParallel ? legend : [],
  });
}
