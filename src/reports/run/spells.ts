import * as Plot from '@observablehq/plot';
import { upward } from '../page/axes.ts';
import { drawFigure, type Figure, type Key, seriesClass } from '../page/figure.ts';
import { count, plural } from '../text/numbers.ts';
import { sum } from '../text/statistics.ts';
import { type Course, timeAxis } from './course.ts';
import { type Activity, type SampledTransfer, sampleOfTransfers } from './history.ts';

/** A stretch of time in which a row of ranks was evenly busy. */
interface Spell {
  readonly x1: number;
  x2: number;
  readonly y1: number;
  readonly y2: number;
  /** From 0 to `BUSY_LEVELS`. */
  readonly level: number;
}

const IDLE = '#f3f5f7';
const BUSY = '#6cb0dc';
const TRANSFER = '#a31515';
const BUSY_LEVELS = 8;
const MAX_ROWS = 64;
/** Up to this many, ranks have room for a gap between them, and for more transfers. */
const FEW_RANKS = 32;

/** Each rank's busy and idle spells, and the transfers between them. */
export function spellsFigure(course: Course): Figure {
  const { recordings, activity, simulated } = course;
  const rankCount = recordings.length;
  const ranksPerRow = Math.ceil(rankCount / MAX_ROWS);
  const transfers = sampleOfTransfers(recordings, rankCount <= FEW_RANKS ? 160 : 100);
  const transferCount = sum(recordings.map((recording) => recording.transferCount));
  const title = ({ from, to, items }: SampledTransfer): string =>
    `${plural(items, 'box', 'boxes')} from ${from} to ${to}`;

  const legend: Key[] = [
    { label: 'working on boxes', colour: BUSY },
    { label: 'idle, or on messages', colour: '#e3e7eb' },
  ];
  if (transferCount > 0)
    legend.push({ label: 'transfer, to the dot', colour: TRANSFER, line: 'solid', symbol: 'circle' });
  const caption = ['A paler shade is a spell that was only partly busy.'];
  if (ranksPerRow > 1) caption.push(`Each row is the mean of ${ranksPerRow} ranks.`);
  if (transfers.length < transferCount) {
    caption.push(`An even sample of ${transfers.length} of the ${count(transferCount)} transfers is drawn.`);
  }

  const ticks = rankCount <= 24 ? [...recordings.keys()] : 8;
  const spells = spellsOf(activity, ranksPerRow);
  const spell = { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: 'level', shapeRendering: 'crispEdges' };
  const transfer = { x: 'seconds', className: seriesClass(2) };
  const plot: Plot.PlotOptions = {
    height: 52 + Math.min(448, 28 * rankCount),
    x: timeAxis(course),
    y: upward('rank', { domain: [rankCount - 0.5, -0.5], grid: false, ticks, tickFormat: count }),
    color: { type: 'linear', domain: [0, BUSY_LEVELS], range: [IDLE, BUSY] },
    marks: [
      Plot.rect(
        spells.filter(({ level }) => level > 0),
        { ...spell, className: seriesClass(0) },
      ),
      Plot.rect(
        spells.filter(({ level }) => level === 0),
        { ...spell, className: seriesClass(1) },
      ),
      Plot.ruleX(transfers, { ...transfer, y1: 'from', y2: 'to', stroke: TRANSFER, strokeWidth: 0.6 }),
      Plot.dot(transfers, { ...transfer, y: 'to', fill: TRANSFER, r: 2.2, title }),
    ],
  };
  return drawFigure({
    name: 'timeline',
    title: 'What each rank did',
    simulated,
    caption: caption.join(' '),
    panels: [{ plot }],
    legend,
  });
}

function spellsOf({ busyShares, columnSeconds, endSeconds }: Activity, ranksPerRow: number): Spell[] {
  const gap = busyShares.length <= FEW_RANKS ? 0.08 : 0;
  const spells: Spell[] = [];
  for (let first = 0; first < busyShares.length; first += ranksPerRow) {
    const row = busyShares.slice(first, first + ranksPerRow);
    const [y1, y2] = [first - 0.5 + gap, first + row.length - 0.5 - gap];
    for (const column of row[0].keys()) {
      const level = Math.round((BUSY_LEVELS * sum(row.map((shares) => shares[column]))) / row.length);
      const x2 = Math.min(endSeconds, (column + 1) * columnSeconds);
      const last = spells[spells.length - 1];
      if (column > 0 && last.level === level) last.x2 = x2;
      else spells.push({ x1: column * columnSeconds, x2, y1, y2, level });
    }
  }
  return spells;
}
