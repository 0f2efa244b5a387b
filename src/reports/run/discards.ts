// The plane of a problem in two variables, coloured by the test that ruled out each part of it.
import * as Plot from '@observablehq/plot';
import type { Recording } from '../../parallel/recorder.ts';
import type { Range } from '../../search/search.ts';
import { across, extent, upward } from '../page/axes.ts';
import { drawFigure, type Figure, INK, type Key, type Panel, seriesClass, shorten } from '../page/figure.ts';
import { count, plain } from '../text/numbers.ts';
import { sum } from '../text/statistics.ts';

export interface Plane {
  readonly variables: readonly string[];
  readonly recordings: readonly Recording[];
  /** The boxes that survived, and the hulls of their clusters. */
  readonly paving: readonly Rectangle[];
  readonly solutions: readonly Rectangle[];
}

type Rectangle = readonly Range[];

/** Light enough for black to stand out on them. */
const FILLS = '#77aadd #ee8866 #eedd88 #44bb99 #ffaabb #b39ddb #bbcc33 #99ddff #c9a27e #cccccc'.split(' ');
const OUTLINE = '#59636e';
const PANEL_PIXELS = 400;
const MAX_BOXES_IN_LAYER = 6000;
const CLOSE_UP = 32;
/** Beyond this many times the solutions' size, a side counts as unbounded. */
const FAR = 1e4;

export function discardsFigure({ variables, recordings, paving, solutions }: Plane): Figure | undefined {
  const tests = [...new Set(recordings.flatMap(({ discards }) => Object.keys(discards)))].sort();
  if (variables.length !== 2 || tests.length === 0) return undefined;
  const layers = tests.map((test) => recordings.flatMap(({ discards }) => boxesOf(discards[test])));
  const centres = solutions
    .map((box) => box.map(([lo, hi]) => lo / 2 + hi / 2))
    .filter((at) => at.every(Number.isFinite));

  const whole = [0, 1].map((axis): Range => {
    const reach = Math.max(1, extent(centres.map((centre) => Math.abs(centre[axis])))[1]);
    const [lo, hi] = extent([...layers.flat(), ...paving].flatMap((box) => box[axis]));
    const side: Range = [lo < -FAR * reach ? -4 * reach : lo, hi > FAR * reach ? 4 * reach : hi];
    return side[0] < side[1] ? side : [lo - reach, lo + reach];
  });
  const closeUp =
    centres.length > 0 &&
    whole.map(([lo, hi], axis): Range => {
      const width = (hi - lo) / CLOSE_UP;
      const from = Math.max(lo, Math.min(hi - width, centres[0][axis] - width / 2));
      return [from, from + width];
    });

  const coordinates = (point: number[]): string =>
    variables.map((name, axis) => `${name} = ${plain(point[axis])}`).join(', ');
  const panelOf = (title: string, view: Rectangle, extra: Plot.Markish = null): Panel => ({
    title,
    isSquare: true,
    plot: {
      marginLeft: 66,
      marginRight: 14,
      x: across(shorten(variables[0], 40), { domain: view[0], ticks: 5, tickFormat: plain }),
      y: upward(shorten(variables[1], 40), {
        domain: view[1],
        ticks: 5,
        tickFormat: plain,
        grid: false,
        labelOffset: 60,
      }),
      color: { type: 'identity' },
      marks: [
        layers.map((boxes, index) => {
          const fill = FILLS[index % FILLS.length];
          // An outline would hide the colour of a small box.
          const stroke = ({ pixels }: { pixels: number }): string => (pixels > 5 ? OUTLINE : fill);
          return rectangles(boxes, view, { fill, stroke, strokeWidth: 0.5, className: seriesClass(index) });
        }),
        rectangles(paving, view, { fill: INK, stroke: INK, strokeWidth: 0.8, className: seriesClass(tests.length) }),
        Plot.dot(
          centres.filter((centre) => view.every(([lo, hi], axis) => lo <= centre[axis] && centre[axis] <= hi)),
          { r: 4, fill: INK, stroke: '#fff', title: coordinates, className: seriesClass(tests.length + 1) },
        ),
        extra,
        Plot.frame({ strokeWidth: 0.6 }),
      ],
    },
  });

  const total = sum(recordings.map(({ discardCount }) => discardCount));
  const legend: Key[] = [
    ...tests.map((label, index) => ({ label, colour: FILLS[index % FILLS.length] })),
    { label: 'survived', colour: INK },
    { label: 'centre of a solution', colour: INK, symbol: 'circle' },
  ];
  return drawFigure({
    name: 'discards',
    title: 'The boxes, by the test that discarded them',
    caption: `Of ${count(total)} discarded boxes and parts of boxes, the largest are drawn; the others leave white.`,
    panels: [
      panelOf('the search region', whole, closeUp ? rectangles([closeUp], whole, { stroke: INK, fill: 'none' }) : null),
      closeUp
        ? panelOf(`${centres.length > 1 ? 'solution 1' : 'the solution'}, ${CLOSE_UP} times closer`, closeUp)
        : { plot: {} },
    ],
    legend,
  });
}

function boxesOf(rows: Float64Array = new Float64Array()): Rectangle[] {
  return Array.from({ length: rows.length / 4 }, (_, row) => {
    const [left, right, bottom, top] = rows.subarray(4 * row);
    return [
      [left, right],
      [bottom, top],
    ];
  });
}

/** The largest of the boxes, cut to the view. */
function rectangles(boxes: readonly Rectangle[], view: Rectangle, style: Plot.RectOptions): Plot.Markish {
  const visible = boxes
    .map((box) => box.map(([lo, hi], axis) => [Math.max(lo, view[axis][0]), Math.min(hi, view[axis][1])]))
    .filter((box) => box.every(([lo, hi]) => lo <= hi))
    .map(([[x1, x2], [y1, y2]]) => {
      const share = Math.max((x2 - x1) / (view[0][1] - view[0][0]), (y2 - y1) / (view[1][1] - view[1][0]));
      return { x1, x2, y1, y2, pixels: share * PANEL_PIXELS };
    })
    .filter(({ pixels }) => pixels > 0.1)
    .sort((a, b) => b.pixels - a.pixels);
  return Plot.rect(visible.slice(0, MAX_BOXES_IN_LAYER), { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', ...style });
}
