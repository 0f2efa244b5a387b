import type * as Plot from '@observablehq/plot';
import { amountScale, doublingScale, extent, logScale } from '../page/axes.ts';
import { percent, plain } from '../text/numbers.ts';
import { ratio } from '../text/statistics.ts';
import type { Measure } from './comparison.ts';
import { belongsTo, contendersOf, referenceOf } from './contenders.ts';
import type { Study, StudyRow } from './record.ts';

/** The measures that get a figure in this study. */
export function plottedMeasures({ plan, rows }: Study): Measure[] {
  const reference = referenceOf(plan);
  const finishedSeconds = (row?: StudyRow): number => (row === undefined || row.status === 'stopped' ? 0 : row.seconds);
  const referenceRow = ({ problem, ranks }: StudyRow): StudyRow | undefined =>
    rows.find((row) => row.problem === problem && row.ranks === ranks && belongsTo(row, reference));
  const ideal = { label: 'ideal', at: () => 1 };
  const shareScale = (): Plot.ScaleOptions => ({ domain: [0, 1], ticks: 5, tickFormat: percent });
  const efficiencyScale = (values: number[]): Plot.ScaleOptions =>
    extent(values)[1] > 3 ? logScale(values) : { domain: [0, 1.03 * extent(values)[1]], ticks: 6, tickFormat: plain };

  const parallel: Measure[] = [
    {
      name: 'speedup',
      title: 'Speedup',
      axis: 'speedup',
      caption: 'The time of the sequential run over the time of the parallel one. Start-up is left out of both.',
      value: (row) => row.speedup,
      timePower: -1,
      guide: { label: 'ideal', at: (ranks) => ranks },
      scale: doublingScale,
    },
    {
      name: 'efficiency',
      title: 'Efficiency',
      axis: 'speedup / ranks',
      caption:
        'Speedup for each rank. It exceeds 1 where the parallel run finds a good bound sooner, and does less work.',
      value: (row) => row.efficiency,
      timePower: -1,
      guide: ideal,
      scale: efficiencyScale,
    },
    {
      name: 'pseudo-efficiency',
      title: 'Pseudo-efficiency',
      axis: 'pseudo-efficiency',
      caption: `The rate of ${plan.work} for each rank, relative to the sequential rate. It leaves the amount of work aside.`,
      value: (row) => row.pseudoEfficiency,
      timePower: -1,
      guide: ideal,
      scale: efficiencyScale,
    },
    {
      name: 'utilization',
      title: 'Utilization',
      axis: 'time spent on boxes',
      caption: "The share of the ranks' time that went into boxes. The rest went into messages and waiting.",
      value: (row) => row.utilization,
      scale: shareScale,
    },
    {
      name: 'root-load',
      title: "The root's load",
      axis: "root's time spent on messages",
      caption: "The share of the root's time that went into messages. Near 100%, the root is the bottleneck.",
      value: (row) => row.rootLoad,
      scale: shareScale,
    },
  ];
  const general: Measure[] = [
    {
      name: 'time',
      isAbsolute: true,
      title: 'Time',
      axis: 'seconds',
      caption: 'Solving time, without start-up. Runs that a limit stopped are left out.',
      value: (row) => finishedSeconds(row) || null,
      timePower: 1,
      scale: logScale,
    },
    {
      name: 'work',
      isAbsolute: true,
      title: 'Work',
      axis: plan.work,
      caption: `The ${plan.work} of all ranks together. Runs that a limit stopped are left out.`,
      value: (row) => (row.status === 'stopped' ? null : row[plan.work]),
      scale: amountScale,
    },
  ];
  const timeRatio: Measure = {
    name: 'time-ratio',
    title: `Time relative to ${reference.label}`,
    axis: 'time ratio',
    caption: `Each time over the median time of ${reference.label} on as many ranks. Below 1 is faster.`,
    value: (row) => ratio(finishedSeconds(row), finishedSeconds(referenceRow(row))) || null,
    timePower: 1,
    scale: logScale,
  };
  return [
    ...(plan.ranks.some((ranks) => ranks > 1) ? parallel : []),
    ...general,
    ...(contendersOf(plan).length > 1 ? [timeRatio] : []),
  ];
}
