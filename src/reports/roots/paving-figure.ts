// The paving of a system's solution set. With more than two variables, its shadows on the planes of the first three.
import * as Plot from '@observablehq/plot';
import type { Range } from '../../search/search.ts';
import { across, extent, upward } from '../page/axes.ts';
import { drawFigure, type Figure, type Panel, seriesClass, shorten } from '../page/figure.ts';
import { count, plain } from '../text/numbers.ts';

export interface SetPaving {
  readonly variables: readonly string[];
  readonly paving: readonly (readonly Range[])[];
  /** So many boxes, from the start, are proved to lie inside the set. */
  readonly insideCount: number;
}

type Rectangle = readonly [across: Range, upward: Range];
type Corners = { readonly x1: number; readonly x2: number; readonly y1: number; readonly y2: number };

interface Style {
  readonly fill: string;
  readonly stroke: string;
  /** Its place in the legend. */
  readonly series: number;
  readonly roundsOutward: boolean;
}

const INSIDE: Style = { fill: '#77aadd', stroke: '#2f6ba8', series: 0, roundsOutward: false };
const BOUNDARY: Style = { fill: '#e69f00', stroke: '#9a5b00', series: 1, roundsOutward: true };
/** Boxes are drawn on a grid of this many cells a side, about a pixel each. */
const CELLS = 400;
const MAX_OUTLINED_BOXES = 1500;
const MARGIN_SHARE = 0.04;
/** A side that reaches beyond this counts as unbounded, and is cut off. */
const FAR = 1e15;
const UNBOUNDED_REACH = 10;
const UNIT: Range = [0, 1];

/** Undefined for an empty set. */
export function pavingFigure({ variables, paving, insideCount }: SetPaving): Figure | undefined {
  if (paving.length === 0) return undefined;
  const isShadow = variables.length > 2;
  // The outlines of boxes that lie behind each other show nothing.
  const outlines = isShadow ? 0 : MAX_OUTLINED_BOXES;
  const panelOf = ([i, j]: readonly number[]): Panel => {
    const boxes = paving.map((box): Rectangle => [box[i], box[j] ?? UNIT]);
    const view: Rectangle = [viewOf(boxes.map(([x]) => x)), viewOf(boxes.map(([, y]) => y))];
    const isStrip = j === variables.length;
    const ticks = { ticks: 5, tickFormat: plain, grid: false };
    return {
      isSquare: !isStrip,
      plot: {
        marginLeft: 66,
        marginRight: 14,
        ...(isStrip && { height: 110 }),
        x: across(shorten(variables[i], 40), { domain: view[0], ...ticks }),
        y: isStrip
          ? { domain: view[1], axis: null }
          : upward(shorten(variables[j], 40), { domain: view[1], ...ticks, labelOffset: 60 }),
        // In a shadow, what is proved inside lies over the boundary.
        marks: [
          layer(boxes.slice(insideCount), view, BOUNDARY, outlines),
          layer(boxes.slice(0, insideCount), view, INSIDE, outlines),
          Plot.frame({ strokeWidth: 0.6 }),
        ],
      },
    };
  };
  const planes = [0, 0, 1].map((i, k) => [i, k === 0 ? 1 : 2]);
  const counts = `${count(insideCount)} boxes lie inside the set, and ${count(paving.length - insideCount)} may meet it.`;
  return drawFigure({
    name: 'paving',
    title: isShadow ? 'The solution set, projected' : 'The solution set',
    caption: `${counts} No solution lies in the white part. Boxes are rounded to the picture's pixels.`,
    panels: isShadow ? planes.map(panelOf) : [panelOf(planes[0]), ...(variables.length > 1 ? [{ plot: {} }] : [])],
    legend: [
      { label: 'proved inside', colour: INSIDE.fill },
      { label: 'boundary', colour: BOUNDARY.fill },
    ],
  });
}

function viewOf(sides: readonly Range[]): Range {
  const [least, greatest] = extent(sides.flat());
  const nearest = Math.min(Math.max(0, least), greatest);
  const reach = UNBOUNDED_REACH * Math.max(1, Math.abs(nearest));
  const isBounded = greatest - least < FAR * reach;
  const [lo, hi] = isBounded
    ? [least, greatest]
    : [Math.max(least, nearest - reach), Math.min(greatest, nearest + reach)];
  const margin = MARGIN_SHARE * (hi - lo) || MARGIN_SHARE * reach;
  return [lo - margin, hi + margin];
}

/** The area that some boxes cover, and the outlines of the largest. */
function layer(
  boxes: readonly Rectangle[],
  view: Rectangle,
  { fill, stroke, series, roundsOutward }: Style,
  outlines: number,
): Plot.Markish {
  const cellOf = (x: number, [lo, hi]: Range): number => Math.min(Math.max((CELLS * (x - lo)) / (hi - lo), 0), CELLS);
  const placeOf = (cell: number, [lo, hi]: Range): number => lo + (cell * (hi - lo)) / CELLS;
  const inCells = boxes.map(([x, y]): Corners => {
    const [[x1, x2], [y1, y2]] = [x.map((end) => cellOf(end, view[0])), y.map((end) => cellOf(end, view[1]))];
    return { x1, x2, y1, y2 };
  });
  const sizeOf = ({ x1, x2, y1, y2 }: Corners): number => Math.min(x2 - x1, y2 - y1);
  const outlined = inCells.filter((box) => sizeOf(box) > 3).sort((a, b) => sizeOf(b) - sizeOf(a));
  const channels = {
    x1: ({ x1 }: Corners) => placeOf(x1, view[0]),
    x2: ({ x2 }: Corners) => placeOf(x2, view[0]),
    y1: ({ y1 }: Corners) => placeOf(y1, view[1]),
    y2: ({ y2 }: Corners) => placeOf(y2, view[1]),
    className: seriesClass(series),
  };
  return [
    Plot.rect(runsOf(inCells, roundsOutward), { ...channels, fill, shapeRendering: 'crispEdges' }),
    Plot.rect(outlined.slice(0, outlines), { ...channels, fill: 'none', stroke, strokeWidth: 0.4 }),
  ];
}

/** The cells that the boxes cover, as runs along each row, so that a page stays small however many boxes there are. */
function runsOf(boxes: readonly Corners[], roundsOutward: boolean): Corners[] {
  const cellsOf = (lo: number, hi: number): Range => {
    // Inside, only a cell whose centre is covered, so that the boundary shows around it.
    if (!roundsOutward) return [Math.round(lo), Math.round(hi)];
    return hi === 0 ? [0, 0] : [Math.floor(lo), Math.min(Math.floor(hi) + 1, CELLS)];
  };
  const rows = Array.from({ length: CELLS }, () => new Uint8Array(CELLS + 1));
  for (const { x1, x2, y1, y2 } of boxes) {
    const [bottom, top] = cellsOf(y1, y2);
    for (let y = bottom; y < top; y++) rows[y].fill(1, ...cellsOf(x1, x2));
  }
  return rows.flatMap((row, y) => {
    const runs: Corners[] = [];
    for (let x1 = row.indexOf(1); x1 >= 0; x1 = row.indexOf(1, runs[runs.length - 1].x2))
      runs.push({ x1, x2: row.indexOf(0, x1), y1: y, y2: y + 1 });
    return runs;
  });
}
