import * as Plot from '@observablehq/plot';
import { across, extent } from '../page/axes.ts';
import { COLOURS, drawFigure, type Figure, seriesClass } from '../page/figure.ts';
import { compact, percent, plural } from '../text/numbers.ts';
import { sum } from '../text/statistics.ts';
import { rowLabels, rowsLayout } from './comparison.ts';
import { belongsTo, contendersOf } from './contenders.ts';
import { type Study, tagsOf } from './record.ts';
import { axisLabel, isSimulated, sourceOf } from './remarks.ts';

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
    const parts = bars.flatMap(({ label, row }) => {
      let x2 = 0;
      return tags.flatMap((tag, index) => {
        const [x1, amount] = [x2, row.messagesByTag[tag] ?? 0];
        x2 += amount / sum(Object.values(row.messagesByTag));
        const key = Math.min(index, named.length);
        return amount > 0 ? [{ label, x1, x2, key, tip: `${tag}: ${compact(amount)}` }] : [];
      });
    });
    const bar = { y: 'label', x1: 'x1', x2: 'x2', title: 'tip', insetTop: 8, insetBottom: 8 };
    const labels = contenders.map(({ label }) => label);
    const plot: Plot.PlotOptions = {
      ...rowsLayout(labels),
      marginRight: 50,
      x: across(axisLabel(study, 'share of the messages'), { domain: [0, 1], ticks: [0, 0.5, 1], tickFormat: percent }),
      marks: [
        rowLabels(labels),
        legend.map(({ colour }, index) =>
          Plot.barX(
            parts.filter(({ key }) => key === index),
            { ...bar, fill: colour, className: seriesClass(index) },
          ),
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
