import * as Plot from '@observablehq/plot';
import { across, extent } from '../page/axes.ts';
import { COLOURS, drawFigure, type Figure } from '../page/figure.ts';
import { compact, percent, plural } from '../text/numbers.ts';
import { sum } from '../text/statistics.ts';
import { namedRows } from './comparison.ts';
import { belongsTo, contendersOf } from './contenders.ts';
import { type Study, tagsOf } from './record.ts';
import { isSimulated, sourceOf } from './remarks.ts';

/** What the messages are for, on the most ranks. Totals differ a thousandfold, so the bars show shares. */
export function messagesFigure(study: Study): Figure | undefined {
  const [, ranks] = extent(study.rows.map((row) => row.ranks));
  const rows = study.rows.filter((row) => row.ranks === ranks && row.messages > 0);
  if (rows.length === 0) return undefined;
  const totalOf = (tag: string): number => sum(rows.map((row) => (row.messagesByTag[tag] ?? 0) / row.messages));
  const tags = tagsOf(rows).sort((a, b) => totalOf(b) - totalOf(a));
  const named = tags.length > COLOURS.length ? tags.slice(0, COLOURS.length - 1) : tags;
  const legend = named.map((label, index) => ({ label, colour: COLOURS[index] }));
  if (named.length < tags.length) legend.push({ label: 'others', colour: '#b6bec7' });

  const contenders = contendersOf(study.plan);
  const panels = [...new Set(rows.map((row) => row.problem))].map((problem) => {
    const bars = contenders.flatMap((contender) =>
      rows.filter((row) => row.problem === problem && belongsTo(row, contender)).map((row) => ({ ...contender, row })),
    );
    const parts = bars.flatMap(({ label, row }) =>
      tags.map((tag, index) => {
        const amount = row.messagesByTag[tag] ?? 0;
        return {
          label,
          amount,
          colour: legend[Math.min(index, named.length)].colour,
          tip: `${tag}: ${compact(amount)}`,
        };
      }),
    );
    const plot: Plot.PlotOptions = {
      ...namedRows(contenders.map(({ label }) => label)),
      marginRight: 50,
      x: across('share of the messages', { ticks: [0, 0.5, 1], tickFormat: percent }),
      color: { type: 'identity' },
      marks: [
        Plot.barX(
          parts.filter(({ amount }) => amount > 0),
          { y: 'label', x: 'amount', fill: 'colour', title: 'tip', offset: 'normalize' },
        ),
        Plot.text(bars, { y: 'label', x: 1, text: ({ row }) => compact(row.messages), dx: 5, textAnchor: 'start' }),
      ],
    };
    return { title: problem, plot };
  });
  return drawFigure({
    name: 'messages',
    title: `Messages by tag, on ${plural(ranks, 'rank')}`,
    source: sourceOf(study),
    simulated: isSimulated(study),
    caption: 'What the messages were for. The number beside a bar is their total.',
    panels,
    legend,
  });
}
