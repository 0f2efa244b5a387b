import * as Plot from '@observablehq/plot';
import type { Range } from '../../search/search.ts';
import { extent, logScale, upward } from '../page/axes.ts';
import { COLOURS, drawFigure, type Figure, readings, seriesClass } from '../page/figure.ts';
import { compact, plain } from '../text/numbers.ts';
import { type Course, readingAt, timeAxis } from './course.ts';
import { type BoundsAtTime, boundsOverTime } from './history.ts';

const [BLUE, VERMILION] = COLOURS;
/** The early bounds are wild, and would flatten all that follows. */
const SHARE_OFF_SCALE = 0.4;

/** The two bounds closing in, and ending at the run's enclosure. */
export function boundsFigure(course: Course, [lower, upper]: Range, maximizes: boolean): Figure {
  const curve: BoundsAtTime[] = boundsOverTime(course.recordings).map((point) =>
    maximizes ? { seconds: point.seconds, lower: -point.upper, upper: -point.lower } : point,
  );
  curve.push({ seconds: course.activity.endSeconds, lower, upper });
  const late = curve.slice(Math.floor(SHARE_OFF_SCALE * curve.length));
  const [lateLeast, lateMost] = extent(late.flatMap((point) => [point.lower, point.upper]));
  const isNear = (bound: number): boolean =>
    Math.max(lateLeast - bound, bound - lateMost) <= 2 * (lateMost - lateLeast);
  const [least, most] = extent(curve.flatMap((point) => [point.lower, point.upper]).filter(isNear));
  const room = Math.max(0.08 * (most - least), 1e-9 * Math.abs(most)) || 1;
  const domain = [least - room, most + room];
  const gaps = curve
    .map((point) => ({ ...point, gap: point.upper - point.lower }))
    .filter(({ gap }) => gap > 0 && gap < Infinity);

  const step = { x: 'seconds', curve: 'step-after', strokeWidth: 1.8 } as const;
  const line = (side: 'lower' | 'upper', stroke: string, index: number): Plot.Markish => {
    // The line enters from the edge of the scale.
    const entry = curve.findIndex(({ [side]: bound }) => domain[0] <= bound && bound <= domain[1]);
    if (entry < 0) return null;
    const shown = curve.slice(entry).map(({ seconds, [side]: bound }) => ({ seconds, bound }));
    const className = seriesClass(index);
    const title = ({ seconds, bound }: (typeof shown)[number]): string =>
      readingAt(seconds, `${side} bound about ${plain(bound)}`);
    const values = readings(shown, { x: 'seconds', y: 'bound', title, className });
    if (entry > 0) shown.unshift({ seconds: curve[entry].seconds, bound: domain[side === 'lower' ? 0 : 1] });
    return [Plot.line(shown, { ...step, y: 'bound', stroke, className }), values];
  };
  const x = timeAxis(course, curve[0].seconds);
  return drawFigure({
    name: 'bounds',
    title: `The bounds on the ${maximizes ? 'maximum' : 'minimum'}`,
    simulated: course.simulated,
    caption:
      'Pieced together from samples of each rank, so only the last pair is the result. ' +
      'Early bounds may lie off the scale of the first panel; the second has every finite gap.',
    panels: [
      {
        plot: {
          x,
          y: upward('bound', { domain, ticks: 5, tickFormat: plain }),
          marks: [line('lower', BLUE, 1), line('upper', VERMILION, 0)],
        },
      },
      {
        plot: {
          x,
          y: upward('upper − lower', { ...logScale(gaps.map(({ gap }) => gap)), tickFormat: plain }),
          marks: [
            Plot.line(gaps, { ...step, y: 'gap' }),
            readings(gaps, {
              x: 'seconds',
              y: 'gap',
              title: ({ seconds, gap }) => readingAt(seconds, `gap ${compact(gap)}`),
            }),
            Plot.dot(gaps.slice(-1), { x: 'seconds', y: 'gap', fill: 'currentColor' }),
          ],
        },
      },
    ],
    legend: [
      { label: 'upper bound', colour: VERMILION, line: 'solid' },
      { label: 'lower bound', colour: BLUE, line: 'solid' },
    ],
  });
}
