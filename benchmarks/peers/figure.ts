import * as Plot from '@observablehq/plot';
import { across, upward } from '../../src/reports/page/axes.ts';
import { COLOURS, drawFigure, type Panel } from '../../src/reports/page/figure.ts';
import type { Comparison } from './runs.ts';

const SOLVERS = [
  { key: 'infimum', label: 'infimum, one thread', colour: COLOURS[0] },
  { key: 'peer', label: undefined, colour: COLOURS[1] },
] as const;
const FIRST_SECONDS = 0.003;

function panelOf(title: string, rows: readonly Comparison[], limit: number): Panel {
  const marks = SOLVERS.map(({ key, colour }) => {
    const times = rows.flatMap((row) => (row[key].solved ? [Math.max(row[key].seconds, FIRST_SECONDS)] : []));
    const steps = [FIRST_SECONDS, ...times.sort((a, b) => a - b), limit].map((seconds, i) => [
      seconds,
      Math.min(i, times.length),
    ]);
    return Plot.line(steps, { stroke: colour, strokeWidth: 2, curve: 'step-after' });
  });
  const ticks = [0.01, 0.1, 1, 10, 100].filter((seconds) => seconds <= limit);
  return {
    title: `${title} (${rows.length})`,
    plot: {
      x: across('seconds', { type: 'log', domain: [FIRST_SECONDS, limit], ticks, tickFormat: String, grid: true }),
      y: upward('problems solved', { domain: [0, rows.length] }),
      marks,
    },
  };
}

export function drawSolvedAgainstTime(
  peer: string,
  sets: readonly { title: string; rows: Comparison[] }[],
  limit: number,
): string {
  const title = 'Problems solved within a time';
  const figure = drawFigure({
    name: peer.toLowerCase(),
    title,
    source: 'Measured: whole processes, start-up included, in one run',
    caption: title,
    panels: sets.map((set) => panelOf(set.title, set.rows, limit)),
    legend: SOLVERS.map(({ label = peer, colour }) => ({ label, colour, line: 'solid' })),
  });
  return `${figure.svg.source}\n`;
}
