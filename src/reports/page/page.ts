// The frame of every report: one file, which asks the network for nothing.
import { createHash } from 'node:crypto';
import { type Figure, SERIES_CLASSES } from './figure.ts';
import { INTERACTION } from './interaction.ts';
import { type Content, Markup, markup } from './markup.ts';

export interface Page {
  readonly title: string;
  /** One line under the title. */
  readonly summary: Content;
  /** What the reader must see before anything else. */
  readonly warnings?: readonly string[];
  readonly sections: readonly Section[];
}

export interface Section {
  readonly heading: string;
  readonly body: Content;
}

export interface TableColumn<Row> {
  readonly heading: string;
  readonly cell: (row: Row) => string;
  /** Words are set flush left, and numbers flush right. */
  readonly words?: boolean;
}

/** Pointing at a curve or at its entry in the legend fades the others. */
const HIGHLIGHTS = SERIES_CLASSES.map(
  (name) => `svg:has(.${name}:not(.off):hover) .series:not(.${name}) { opacity: 0.12; }`,
);

const STYLE = markup`
:root { color-scheme: light; }
body { margin: 0 auto; padding: 2rem 1.25rem 4rem; max-width: 66rem; color: #1c2128; background: #fff;
  font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; }
h1 { margin: 0; font-size: 1.7rem; line-height: 1.25; }
h2 { margin: 2.5rem 0 1rem; padding-bottom: 0.25rem; font-size: 1.25rem; border-bottom: 1px solid #d0d7de; }
h3 { margin: 1.5rem 0 0.5rem; font-size: 1rem; }
h1, h3, p, li, dd { overflow-wrap: anywhere; }
header > p, figcaption, dt { color: #57606a; }
header > p { margin: 0.4rem 0 0.8rem; }
nav { display: flex; flex-wrap: wrap; gap: 0.25rem 1.25rem; }
a { color: #0969da; text-decoration: none; }
.warning { margin: 0.8rem 0; padding: 0.5rem 0.9rem; color: inherit; background: #fff6e5; border-left: 4px solid #b45309; }
dl { display: grid; grid-template-columns: fit-content(40%) 1fr; gap: 0.2rem 1.5rem; }
dd { margin: 0; }
figure { margin: 0 0 2.25rem; break-inside: avoid; }
figure > svg { display: block; width: 100%; height: auto; }
figure > svg.narrow { display: none; max-width: 30rem; }
.key { cursor: pointer; user-select: none; }
.off { display: none; }
.key.off { display: inline; opacity: 0.35; text-decoration: line-through; }
.save { margin-right: 0.8rem; padding: 0; border: 0; color: #0969da; background: none; font: inherit; cursor: pointer; }
#tip, #ring { position: fixed; pointer-events: none; }
#tip { width: max-content; max-width: min(28rem, 85vw); padding: 0.2rem 0.5rem; border-radius: 4px; color: #fff;
  background: #1c2128; font-size: 0.85rem; white-space: pre-line; overflow-wrap: anywhere; }
#ring { width: 10px; height: 10px; margin: -7px; border: 2px solid #1c2128; border-radius: 50%; }
figcaption { max-width: 50rem; font-size: 0.9rem; }
.table { margin: 0.5rem 0 1rem; overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.85rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.55rem; text-align: right; }
td { white-space: nowrap; }
th { vertical-align: bottom; line-height: 1.25; border-bottom: 1px solid #1c2128; }
tbody tr:nth-child(even) { background: #f6f8fa; }
.words { text-align: left; }
summary { margin: 0.4rem 0; cursor: pointer; }
@media (hover: hover) {
${HIGHLIGHTS.join('\n')}
}
@media screen and (max-width: 52rem) {
  body { padding: 1.25rem 0.75rem 3rem; }
  figure > svg.wide { display: none; }
  figure > svg.narrow { display: block; }
}
@media print { nav, .save { display: none; } }
`;

export function renderPage({ title, summary, warnings = [], sections }: Page): string {
  const anchor = (heading: string): string => heading.toLowerCase().replace(/\W+/g, '-');
  // The policy lets this one script run, so that not even a slip in escaping could run another.
  const scriptHash = createHash('sha256').update(INTERACTION).digest('base64');
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${scriptHash}'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${title} · infimum</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<h1>${title}</h1>
<p>${summary}</p>
<nav>${sections.map(({ heading }) => markup`<a href="#${anchor(heading)}">${heading}</a>`)}</nav>
${warnings.map((warning) => markup`<p class="warning">${warning}</p>\n`)}</header>
<main>
${sections.map(({ heading, body }) => markup`<section id="${anchor(heading)}">\n<h2>${heading}</h2>\n${body}\n</section>\n`)}</main>
<script>${new Markup(INTERACTION)}</script>
</body>
</html>
`.source;
}

export function figureBlock({ name, svg, narrowSvg, caption }: Figure): Markup {
  return markup`<figure id="figure-${name}">${svg}${narrowSvg}<figcaption>${caption}</figcaption></figure>\n`;
}

export function factList(facts: readonly (readonly [term: string, value: Content])[]): Markup {
  return markup`<dl>${facts.map(([term, value]) => markup`<dt>${term}</dt><dd>${value}</dd>`)}</dl>\n`;
}

export function tableBlock<Row>(columns: readonly TableColumn<Row>[], rows: readonly Row[]): Markup {
  const side = ({ words }: TableColumn<Row>): Content => words && markup` class="words"`;
  const head = columns.map((column) => markup`<th${side(column)}>${column.heading}</th>`);
  const line = (row: Row): Markup =>
    markup`<tr>${columns.map((column) => markup`<td${side(column)}>${column.cell(row)}</td>`)}</tr>\n`;
  return markup`<div class="table"><table><thead><tr>${head}</tr></thead><tbody>\n${rows.map(line)}</tbody></table></div>\n`;
}
