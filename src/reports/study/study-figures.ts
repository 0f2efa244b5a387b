import { drawFigure, type Figure } from '../page/figure.ts';
import { plural } from '../text/numbers.ts';
import { geometricMean } from '../text/statistics.ts';
import { plottedMeasures } from './catalogue.ts';
import { backdropKeys, curvePoint, curvesPlot, dotsPlot, keysOf, type Measure, pointsOf } from './comparison.ts';
import { contendersOf } from './contenders.ts';
import { messagesFigure } from './messages.ts';
import { profileFigure } from './profile-figure.ts';
import type { Study } from './record.ts';
import { axisLabel, isSimulated, sourceOf } from './remarks.ts';

/** The figures that have something to show: first those of all problems, then those with a panel for each. */
export function studyFigures(study: Study): Figure[] {
  const measures = plottedMeasures(study);
  return [
    profileFigure(study),
    meanFigure(study, measures),
    ...measures.map((measure) => measureFigure(study, measure)),
    messagesFigure(study),
  ].filter((figure) => figure !== undefined);
}

/** Speedup and efficiency, as geometric means over the problems. */
function meanFigure(study: Study, measures: readonly Measure[]): Figure | undefined {
  const { plan, rows, baselines } = study;
  const problems = plan.problems.filter((problem) => {
    const own = baselines.filter((row) => row.problem === problem);
    return own.length > 0 && own.every(({ status }) => status !== 'stopped');
  });
  const shown = measures.filter(({ name }) => name === 'speedup' || name === 'efficiency');
  if (problems.length < 2 || plan.ranks.length < 2) return undefined;
  const keys = keysOf(study);
  const counted = rows.filter((row) => problems.includes(row.problem));
  const panels = shown.map((measure) => {
    const curves = contendersOf(plan).map((contender) => {
      const points = pointsOf(measure, contender, counted);
      return plan.ranks.flatMap((ranks) => {
        const values = points.filter((point) => point.ranks === ranks).map(({ value }) => value);
        // A mean without the problems that it could not finish would flatter a contender.
        return values.length === problems.length ? [curvePoint(contender, ranks, geometricMean(values))] : [];
      });
    });
    const labelled = { ...measure, axis: axisLabel(study, `mean ${measure.name}`) };
    return {
      plot: curvesPlot(
        labelled,
        curves,
        keys,
        rows,
        curves.flat().map(({ value }) => value),
      ),
    };
  });
  return drawFigure({
    name: 'mean',
    title: `Speedup and efficiency over ${plural(problems.length, 'problem')}`,
    source: sourceOf(study, 'geometric means of the medians'),
    simulated: isSimulated(study),
    caption:
      'Geometric means over the problems whose sequential runs finished. A point is missing where one of them was not finished.',
    panels,
    legend: [...keys, ...backdropKeys(shown[0], rows)],
  });
}

function measureFigure(study: Study, measure: Measure): Figure | undefined {
  const { plan, rows } = study;
  const simulated = isSimulated(study);
  const contenders = contendersOf(plan);
  const keys = keysOf(study);
  const shown = plan.problems
    .map((problem) => {
      const own = rows.filter((row) => row.problem === problem);
      const curves = contenders.map((contender) => pointsOf(measure, contender, own));
      return { problem, curves, values: curves.flat().flatMap(({ low, high }) => [low, high]) };
    })
    .filter(({ values }) => values.length > 0);
  if (shown.length === 0) return undefined;

  const labelled = { ...measure, axis: axisLabel(study, measure.axis) };
  const hasCurves = plan.ranks.length > 1;
  const panels = shown.map(({ problem, curves, values }) => {
    const scaled = measure.isAbsolute ? values : shown.flatMap((panel) => panel.values);
    const plot = hasCurves
      ? curvesPlot(labelled, curves, keys, rows, scaled)
      : dotsPlot(labelled, curves, keys, scaled);
    return { title: problem, plot };
  });
  const place = `, on ${plural(plan.ranks[0], 'rank')}${rows[0].oversubscribed ? ' (oversubscribed)' : ''}`;
  return drawFigure({
    name: measure.name,
    title: measure.title + (hasCurves ? '' : place),
    source: sourceOf(study),
    simulated,
    caption: measure.caption,
    panels,
    legend: hasCurves ? [...keys, ...backdropKeys(measure, rows)] : [],
  });
}
