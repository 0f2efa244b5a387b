import { guarded, type Mutation } from './table.ts';

const BOUNDS = 'test/fit/soundness.test.ts -t loses';
const SEARCH = 'test/fit/projection.test.ts';

// biome-ignore format: a table
export const MUTATIONS: readonly Mutation[] = [
  ...guarded('src/fit/bounds/taylor-rows.core.ts', BOUNDS,
    ["Lagrange's remainder on the whole box", 'this.takeTerm(term, onBox.at(term), this.radii[k], k === l ? this.radii[l] / 2 : this.radii[l])', 'this.takeTerm(term, onBox.at(term), this.radii[k], 0)'],
    ["a Taylor model's error", 'return plusProduct(spread, f64x2.splat(this.rounding), f64x2.add(spread, f64x2.abs(coefficient)));', 'return f64x2.splat(0);'],
  ),
  ...guarded('src/fit/bounds/combination-range.core.ts', BOUNDS,
    ['every corner of β', 'corner < 1 << corners', 'corner < 1'],
    ["a parabola's vertex", 'slope < 2 * curvature ?', 'false ?'],
  ),
  ...guarded('src/fit/bounds/elimination.ts', BOUNDS,
    ['the other linear unknowns in a narrowing', 'if (j !== k) rest =', 'if (false) rest =', '.a.point.whose'],
    ["the residual's part across the multipliers", 'return add(along, { lo: -across, hi: across });', 'return along;'],
  ),
  ...guarded('src/fit/bounds/convex-bound.ts', BOUNDS,
    ['the definiteness of the convex bound', 'this.spareShare(curvatures, 2 * scale)', '1', '.the.edges'],
  ),
  ...guarded('src/fit/rows/cleared-model.ts', BOUNDS,
    ["the denominator's largest size", 'Math.max(-results[0], results[1])', 'Math.min(Math.abs(results[0]), Math.abs(results[1]))'],
  ),
  ...guarded('src/fit/rows/mirrors.ts', `${SEARCH} -t exchanged`,
    ['an image within the bounds', ' && exchange.every(fits)', ''],
  ),
  ...guarded('src/fit/rows/form-loop.ts', `${SEARCH} -t folded`,
    ['the domain of a folded zero', 'changed.length > 0', 'false'],
  ),
  ...guarded('src/fit/bounds/confluence.ts', `${BOUNDS}.a.fit`,
    ['the whole way between terms that come together', 'relaxed.set([lo, hi], 2 * k);', ''],
  ),
  ...guarded('src/fit/local/basin.ts', `${SEARCH} -t neighbour`,
    ['a definite basin', 'linear.encloseOn(region) ? this.leastEigenvalue(frame, residuals) : -Infinity', '1'],
  ),
];
