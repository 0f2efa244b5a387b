// The relaxation and the range tables, against the scalar arithmetic at points, on variables of every magnitude.
import { expect, test } from 'vitest';
import { point as pointBounds } from '../../../src/interval/bounds.ts';
import { Regularity } from '../../../src/interval/regularity.ts';
import { encloseTightly } from '../../../src/model/enclose.ts';
import { findCurves } from '../../../src/optimize/structure/curves.ts';
import { tabulate } from '../../../src/optimize/structure/tabulate.ts';
import { Random } from '../../support/random.ts';
import { holds, rig } from '../devices/rig.ts';

const BOXES = 8;
const POINTS = 8;

/** Formulas in x and y, whose unit is 10ᵉ. */
const FAMILIES: Record<string, (x: string, y: string, e: number) => string> = {
  'least squares': (x, y) => `sum(i=1:4, (${x}*exp(-${y}*i/4) - 1/i)^2 + (${x}/(i + ${y}) - 0.3)^2)`,
  'a wrapped sum of squares': (x, y) => `ln((${x}^${y} - 2)^2 + (atan(${x}*${y}) - 1)^2 + (sqrt(${x}) - ${y})^2)`,
  'pair potentials': (x, y) => [x, y, `(${x} - ${y})`].map((r) => `1/${r}^12 - 2/${r}^6`).join(' + '),
  'a repeated subexpression': (x, y) => `(${x} + ${y})*sin(3*(${x} + ${y})) + abs(${x} - ${y})*cos(${x} - ${y})`,
  'powers of the bare variables': (x, y, e) => `0.5*${x} - 1e${-0.6 * e}*x^0.6 + 1e${-1.5 * e}*y^1.5 - 2*${y}`,
};

test.each(Object.keys(FAMILIES))('no point below the cut-off is lost: %s', (family) => {
  const random = new Random(1);
  for (const e of [0, -20, 20, -200, 200]) {
    const formula = FAMILIES[family](`(1e${-e}*x)`, `(1e${-e}*y)`, e);
    const { search, apply } = rig(formula, `x in [0, 4e${e}], y in [0, 4e${e}]`);
    const { task, objective } = search;
    objective.useTables(tabulate(objective.kernel.slots, findCurves(task.graph, task.objective)));
    for (let i = 0; i < BOXES; i++) {
      const width = random.pick([3, 3, 1, 0.1, 1e-4]);
      const box = [0, 1].map((): [number, number] => {
        const lo = random.between(0, 3.9 - width);
        return [lo * 10 ** e, (lo + width) * 10 ** e];
      });
      for (let k = 0; k < POINTS; k++) {
        const point = box.map(([lo, hi]) => (random.chance(0.3) ? random.pick([lo, hi]) : random.between(lo, hi)));
        const { values, regularity } = encloseTightly(task.graph, [task.objective], point.map(pointBounds));
        if (regularity < Regularity.defined) continue;
        const devices = k % 2 === 0 ? ['affine'] : ['cutoff-propagation', 'affine'];
        const { boxes, lower } = apply(devices, box, values[0].hi);
        const isKept = lower <= values[0].hi && boxes.some((left) => holds(left, point));
        expect(isKept, `${formula} at ${point} in ${box}`).toBe(true);
      }
    }
  }
});

test('a chord allows for the bend on an interval whose square underflows', () => {
  const { apply } = rig('3e199*x - 1e120*x^0.6', 'x in [1e-200, 1e-198]');
  // The least value is −0.8·√2, at x = 4·√2·10⁻²⁰⁰.
  expect(apply('affine', [[3e-200, 9e-200]]).lower).toBeLessThan(-0.8 * Math.SQRT2);
});
