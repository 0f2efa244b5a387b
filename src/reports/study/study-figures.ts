import { drawFigure, type Figure } from '../page/figure.ts';
import { plural } from '../text/numbers.ts';
import { plottedMeasures } from './catalogue.ts';
import { backdropKeys, curvesPlot, dotsPlot, keysOf, type Measure, pointsOf } from './comparison.ts';
import { contendersOf } from './contenders.ts';
import { messagesFigure } from './messages.ts';
import type { Study } from './record.ts';
import { isSimulated, sourceOf } from './remarks.ts';

/** The figures that have something to show. Each has a panel for each problem. */
export function studyFigures(study: Study): Figure[] {
  const figures = [...plottedMeasures(study).map((measure) => measureFigure(study, measure)), messagesFigure(study)];
  return figures.filter((figure) => figure !== undefined);
}

function measureFigure(study: Study, measure: Measure): Figure | undefined {
  const { plan, rows } = study;
  const simulated = isSimulated(study);
  const contenders = contendersOf(plan);
  const keys = keysOf(contenders, simulated);
  const shown = plan.problems
    .map((problem) => {
      const own = rows.filter((row) => row.problem === problem);
      const curves = contenders.map((contender) => pointsOf(measure, contender, own));
      return { problem, curves, values: curves.flat().flatMap(({ low, high }) => [low, high]) };
    })
    .filter(({ values }) => values.length > 0);
  if (shown.length === 0) return undefined;

  const labelled = simulated ? { ...measure, axis: `${measure.axis} (simulated)` } : measure;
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
