import * as Plot from '@observablehq/plot';
import { across, extent, logScale, upward } from '../page/axes.ts';
import { DASHES, drawFigure, type Figure, type Key, type Panel, seriesClass } from '../page/figure.ts';
import { count, fixed, percent, plural } from '../text/numbers.ts';
import { keysOf } from './comparison.ts';
import { contendersOf } from './contenders.ts';
import { type PerformanceProfile, SEQUENTIAL, type Study } from './record.ts';
import { axisLabel, isSimulated, sourceOf } from './remarks.ts';

/** The axis ends between these ratios. Further out, a hopeless contender would squeeze the close ones together. */
const AXIS_END = { least: 1.1, most: 10 };

/** A panel for each rank count. One instance makes no profile. */
export function profileFigure(study: Study): Figure | undefined {
  const profiles = study.profiles.filter(({ instances }) => instances > 1);
  if (profiles.length === 0) return undefined;
  const keys = keysOf(study);
  return drawFigure({
    name: 'profile',
    title: 'Performance profile',
    source: sourceOf(study, 'an instance is one problem with one seed'),
    simulated: isSimulated(study),
    caption:
      'After Dolan and Moré: the share of the instances that a contender finished within a factor of the best time. ' +
      'Higher is better. A curve begins at the share that it won; a run that a limit stopped never counts.',
    panels: profiles.map((profile) => panelOf(study, profile, keys)),
    legend: keys,
  });
}

function panelOf(study: Study, { ranks, instances, curves }: PerformanceProfile, keys: readonly Key[]): Panel {
  const [, worst] = extent(curves.flatMap(({ ratios }) => ratios));
  const end = Math.min(AXIS_END.most, Math.max(AXIS_END.least, worst ** 1.05));
  const contenders = contendersOf(study.plan);
  const marks = curves.map(({ preset, scheme, ratios }) => {
    const index = contenders.findIndex((one) => one.preset === preset && [one.scheme, SEQUENTIAL].includes(scheme));
    const { label, colour, symbol, line } = keys[index];
    const stepAt = (ratio: number): { ratio: number; within: number } => ({
      ratio,
      within: ratios.filter((other) => other <= ratio).length,
    });
    type Step = ReturnType<typeof stepAt>;
    const steps = [...new Set(ratios)].filter((ratio) => ratio <= end).map(stepAt);
    const place = { x: 'ratio', y: ({ within }: Step) => within / instances, className: seriesClass(index) };
    const title = ({ ratio, within }: Step): string =>
      `${label}: ${count(within)} of ${count(instances)} within ${fixed(ratio, 3)} times the best`;
    const strokeDasharray = line === 'dashed' ? DASHES : undefined;
    return [
      Plot.line([stepAt(1), ...steps, stepAt(end)], { ...place, curve: 'step-after', stroke: colour, strokeDasharray }),
      Plot.dot(steps, { ...place, fill: colour, symbol, r: 2.4, title }),
    ];
  });
  const isCrowded = study.rows.some((row) => row.ranks === ranks && row.oversubscribed);
  return {
    title: `${plural(ranks, 'rank')}${isCrowded ? ' (oversubscribed)' : ''}`,
    plot: {
      x: across(axisLabel(study, 'time over the best time'), { ...logScale([1, end]), domain: [1, end], insetLeft: 6 }),
      y: upward(`share of ${plural(instances, 'instance')}`, { domain: [0, 1], ticks: 5, tickFormat: percent }),
      marks: marks.toReversed(),
    },
  };
}
