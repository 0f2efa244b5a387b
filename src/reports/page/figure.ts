// Sets panels drawn by Observable Plot, a title and a legend into one SVG that needs no style sheet.
import * as Plot from '@observablehq/plot';
import { DOMParser } from 'linkedom';
import { Markup, markup, printable } from './markup.ts';

export interface Figure {
  /** Fit for a file name. */
  readonly name: string;
  readonly caption: string;
  readonly svg: Markup;
  /** The same in one column, for a phone. */
  readonly narrowSvg: Markup;
  /** The same without its heading, for a paper, whose caption does that job. */
  readonly untitledSvg: Markup;
}

export interface FigureSpec {
  readonly name: string;
  readonly title: string;
  /** Where the numbers come from. It stays with the figure when that is copied into a paper. */
  readonly source?: string;
  /** Stamps the figure. */
  readonly simulated?: boolean;
  readonly caption: string;
  readonly panels: readonly Panel[];
  readonly legend?: readonly Key[];
}

export interface Panel {
  readonly title?: string;
  readonly plot: Plot.PlotOptions;
  /** As high as it is wide, whatever the plot says. */
  readonly isSquare?: boolean;
}

/** An entry of the legend. The marks that it stands for carry the class `seriesClass(its index)`. */
export interface Key {
  readonly label: string;
  readonly colour: string;
  readonly symbol?: Plot.SymbolName;
  readonly line?: 'solid' | 'dashed';
}

/** As much of an SVG element as is used here. As a string, it is its markup. */
interface Layer {
  readonly children: Layer[];
  readonly textContent: string;
  getAttribute(name: string): string | null;
  remove(): void;
}

interface Format {
  readonly name: 'wide' | 'narrow';
  readonly width: number;
  /** The height of a panel that has none of its own, when a row holds one, two or more of them. */
  readonly panelHeights: readonly number[];
  readonly hasHeading: boolean;
}

const WIDE: Format = { name: 'wide', width: 960, panelHeights: [400, 330, 290], hasHeading: true };
/** Shown at nearly its own size on a screen of 390 pixels. */
const NARROW: Format = { name: 'narrow', width: 360, panelHeights: [260], hasHeading: true };
export const DASHES = '6 3';
export const INK = '#1c2128';
export const FAINT_INK = '#6e7781';
/** Okabe and Ito's palette for colour-blind readers, and five more. Beside a symbol, each also reads in grey print. */
export const COLOURS: readonly string[] =
  '#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #7b3294 #8c510a #222222 #9aa800 #c1121f'.split(' ');
export const SERIES_CLASSES: readonly string[] = Array.from({ length: 64 }, (_, index) => `series-${index}`);

const FONT_SIZE = 12;
/** There is no font to measure; this is a generous mean width of a character. */
export const CHARACTER_WIDTH = 0.56 * FONT_SIZE;
const MARGINS = { marginLeft: 60, marginRight: 18, marginTop: 10, marginBottom: 42 };
/** Beside the tick labels: for the ticks, and the label of the axis. */
const AXIS_LABEL_ROOM = 32;
const GEOMETRY = / (?:d|transform|c?[xy][12]?|width|height)="[^"]*"(?=[^<>]*>)/g;
const PANEL_TITLE_HEIGHT = 22;
const KEY_HEIGHT = 20;
const STAMP = { width: 106, height: 22, colour: '#b45309' };
const TITLE = { fontSize: 16, lineHeight: 20 };
const SOURCE_LINE_HEIGHT = 16;
/** About one for every four pixels of a panel. */
const MAX_READINGS = 100;

const document = new DOMParser().parseFromString('<svg xmlns="http://www.w3.org/2000/svg"/>', 'image/svg+xml');

export function seriesClass(index: number): string {
  return `series series-${index}`;
}

/** Cuts out the middle of a long name: names that differ tend to do so at one end. */
export function shorten(text: string, maxLength: number): string {
  const characters = [...printable(text).replace(/\s+/g, ' ')];
  if (characters.length <= maxLength) return characters.join('');
  const tail = Math.floor((maxLength - 1) / 2);
  return [...characters.slice(0, maxLength - 1 - tail), '…', ...characters.slice(-tail)].join('');
}

/** Unseen points along a line, whose titles a page shows when the reader points at them. */
export function readings<Point>(points: readonly Point[], channels: Plot.DotOptions): Plot.Markish {
  const stride = Math.ceil(points.length / MAX_READINGS);
  const sample = points.filter((_, index) => (points.length - 1 - index) % stride === 0);
  return Plot.dot(sample, { r: 1, fill: 'none', stroke: 'none', ...channels });
}

/** Each form is drawn when it is asked for. */
export function drawFigure(spec: FigureSpec): Figure {
  return {
    name: spec.name,
    caption: spec.caption,
    get svg(): Markup {
      return drawSvg(spec, WIDE);
    },
    get narrowSvg(): Markup {
      return drawSvg({ ...spec, panels: spec.panels.filter(({ plot }) => plot.marks) }, NARROW);
    },
    get untitledSvg(): Markup {
      return drawSvg(spec, { ...WIDE, hasHeading: false });
    },
  };
}

function drawSvg(spec: FigureSpec, format: Format): Markup {
  const { title, simulated, panels, legend = [] } = spec;
  const columns = Math.min(format.panelHeights.length, panels.length === 4 ? 2 : panels.length);
  const width = format.width / columns;
  const heading = format.hasHeading ? drawHeading(spec, format.width) : undefined;
  const heightOf = ({ plot, isSquare }: Panel): number =>
    isSquare ? width - 28 : (plot.height ?? format.panelHeights[columns - 1]);
  const parts: Markup[] = [];
  let top = heading?.height ?? 0;
  for (let first = 0; first < panels.length; first += columns) {
    const row = panels.slice(first, first + columns);
    const height = Math.max(...row.map(heightOf));
    if (row.some((panel) => panel.title !== undefined)) top += PANEL_TITLE_HEIGHT;
    parts.push(...row.map((panel, column) => drawPanel(panel, column * width, top, width, height)));
    top += height + 6;
  }
  if (legend.length > 0) {
    const plot = legendPlot(legend, format.width);
    parts.push(drawPanel({ plot }, 0, top, format.width, plot.height));
    top += plot.height + 6;
  }

  const label = simulated ? `${title} (simulated)` : title;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${format.width}" height="${top}" viewBox="0 0 ${format.width} ${top}" role="img" aria-label="${label}" class="${format.name}" color="${INK}" fill="currentColor" font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}">
<rect width="100%" height="100%" fill="#fff"/>
${heading?.drawing}
${parts}</svg>`;
}

/** The title, the stamp beside it, and the source below. */
function drawHeading({ title, source, simulated }: FigureSpec, width: number): { drawing: Markup; height: number } {
  const titleRoom = width - 16 - (simulated ? STAMP.width + 8 : 0);
  const titleLines = wrap(title, (titleRoom * FONT_SIZE) / TITLE.fontSize / CHARACTER_WIDTH);
  const sourceLines = source === undefined ? [] : wrap(source, (1.07 * (width - 16)) / CHARACTER_WIDTH);
  const sourceTop = 4 + TITLE.lineHeight * titleLines.length;
  const height = sourceTop + SOURCE_LINE_HEIGHT * sourceLines.length + 13;
  const lines = [
    titleLines.map(
      (line, index) =>
        markup`<text x="8" y="${2 + TITLE.lineHeight * (index + 1)}" font-size="${TITLE.fontSize}" font-weight="bold">${line}</text>`,
    ),
    sourceLines.map(
      (line, index) =>
        markup`<text x="8" y="${sourceTop + 1 + SOURCE_LINE_HEIGHT * (index + 1)}" fill="${FAINT_INK}">${line}</text>`,
    ),
  ];
  const stamp = markup`<g transform="translate(${width - STAMP.width - 10},5)"><rect width="${STAMP.width}" height="${STAMP.height}" rx="3" fill="#fff6e5" stroke="${STAMP.colour}"/><text x="${STAMP.width / 2}" y="15.5" text-anchor="middle" font-weight="bold" letter-spacing="1" fill="${STAMP.colour}">SIMULATED</text></g>`;
  return { drawing: markup`<g class="heading" data-height="${height}">${lines}${simulated && stamp}</g>`, height };
}

/** Breaks a text at its spaces. */
function wrap(text: string, maxLength: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).map((whole) => shorten(whole, Math.floor(maxLength)))) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && joined.length <= maxLength) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}

function drawPanel({ title, plot }: Panel, left: number, top: number, width: number, height: number): Markup {
  const options = { ...MARGINS, ...plot, width, height };
  let layers = layersOf(options);
  // Plot cannot measure text, so a panel whose tick labels turn out long is drawn again.
  const tickLabels = tickLabelsOf(layers, 'y');
  const needed = AXIS_LABEL_ROOM + CHARACTER_WIDTH * Math.max(...tickLabels.map((label) => label.textContent.length));
  if (plot.y?.label && needed > options.marginLeft) {
    Object.assign(options, { marginLeft: needed, y: { ...plot.y, labelOffset: needed - 6 } });
    layers = layersOf(options);
  }
  thinOut(tickLabelsOf(layers, 'x'));

  const inner = width - options.marginLeft - options.marginRight;
  const heading =
    title !== undefined &&
    markup`<text x="${options.marginLeft + inner / 2}" y="-2" font-size="13" font-weight="bold">${shorten(title, Math.floor(inner / CHARACTER_WIDTH / 1.1))}<title>${title}</title></text>`;
  const drawing = new Markup(layers.join('').replace(GEOMETRY, roundPixels));
  return markup`<g transform="translate(${left},${top})" text-anchor="middle">${heading}${drawing}</g>\n`;
}

function tickLabelsOf(layers: readonly Layer[], axis: 'x' | 'y'): Layer[] {
  return [...(layers.find((layer) => layer.getAttribute('aria-label') === `${axis}-axis tick label`)?.children ?? [])];
}

/** Removes each label that would run into the one before it. Its tick stays. */
function thinOut(labels: readonly Layer[]): void {
  let free = -Infinity;
  for (const label of labels) {
    const centre = Number(/translate\(([^,]+)/.exec(label.getAttribute('transform') ?? '')?.[1]);
    const reach = (CHARACTER_WIDTH * label.textContent.length) / 2 + 1;
    if (centre - reach < free) label.remove();
    else free = centre + reach;
  }
}

function layersOf(options: Plot.PlotOptions): Layer[] {
  const marks = [logAxis(Plot.axisX, options.x), logAxis(Plot.axisY, options.y), options.marks];
  const svg = Plot.plot({ ...options, marks, document } as Plot.PlotOptions) as unknown as Layer;
  // The first child is a style sheet for a page of Plot's own, which drawing programs would not understand.
  return [...svg.children].slice(1);
}

/** Left to itself, a logarithmic axis labels only some of the ticks that it is given. */
function logAxis(axis: typeof Plot.axisX, scale: Plot.ScaleOptions = {}): Plot.Markish {
  const { type, ticks, tickFormat, labelAnchor, labelArrow, labelOffset } = scale;
  if (type !== 'log' || typeof tickFormat !== 'function') return null;
  return axis({ ticks, text: tickFormat, labelAnchor, labelArrow, labelOffset });
}

function roundPixels(attribute: string): string {
  return attribute.replace(/\d+\.\d{3,}(e-\d+)?/g, (number) => String(Math.round(Number(number) * 100) / 100));
}

/** Plot's own legends are HTML, so this one is a plot in pixels. */
function legendPlot(keys: readonly Key[], width: number): Plot.PlotOptions & { height: number } {
  const labels = keys.map(({ label }) => shorten(label, Math.min(60, Math.floor((width - 60) / CHARACTER_WIDTH))));
  const keyWidth = 52 + CHARACTER_WIDTH * Math.max(...labels.map((label) => label.length));
  const rows = Math.ceil(keys.length / Math.max(1, Math.floor((width - 8) / keyWidth)));
  const columns = Math.ceil(keys.length / rows);
  const marks = keys.map(({ colour, symbol, line }, index) => {
    const x = (width - columns * keyWidth) / 2 + (index % columns) * keyWidth + 8;
    const y = (Math.floor(index / columns) + 0.5) * KEY_HEIGHT;
    const className = `key ${seriesClass(index)}`;
    const strokeDasharray = line === 'dashed' ? DASHES : undefined;
    return [
      // Unseen, so that a click anywhere on the entry counts.
      Plot.ruleY([y], { x1: x, x2: x + keyWidth - 10, strokeWidth: KEY_HEIGHT, strokeOpacity: 0, className }),
      line && Plot.ruleY([y], { x1: x, x2: x + 33, stroke: colour, strokeWidth: 1.6, strokeDasharray, className }),
      (symbol || !line) &&
        Plot.dot([[x + (line ? 16.5 : 28), y]], {
          fill: colour,
          symbol: symbol ?? 'square',
          r: symbol ? 4 : 6,
          className,
        }),
      Plot.text([[x + 39, y]], { text: () => labels[index], textAnchor: 'start', className }),
    ].filter((mark) => typeof mark === 'object');
  });
  return { height: rows * KEY_HEIGHT, x: { type: 'identity', axis: null }, y: { type: 'identity', axis: null }, marks };
}
