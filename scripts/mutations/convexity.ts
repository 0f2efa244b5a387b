import { guarded, type Mutation } from './table.ts';

const ANALYSIS = 'test/optimize/convexity/analysis.test.ts';
const BOUNDS = 'test/optimize/lagrangian/bounds.test.ts';
const DEGENERATE = 'test/optimize/constraints/degenerate.test.ts';
const EQUALITIES = 'test/optimize/constraints/equalities.test.ts';

// biome-ignore format: a row reads best on one line
export const MUTATIONS: readonly Mutation[] = [
  ...guarded('src/numerics/linear-algebra/semidefinite.ts', `${ANALYSIS} -t claims nothing`,
    ['the column of a zero pivot', 'row[k] !== 0n', 'false'],
    ['the sign of an exact pivot', 'pivot < 0n ||', ''],
  ),
  ...guarded('src/optimize/convexity/curves.ts', `${ANALYSIS} -t claims nothing`,
    ['asking that a curve be smooth', 'regularity === Regularity.smooth', 'true'],
  ),
  ...guarded('src/optimize/convexity/monomials.ts', `${ANALYSIS} -t claims nothing`,
    ['the signs of the factors under a root', 'return lo < 0;', 'return false;'],
  ),
  ...guarded('src/optimize/convexity/analysis.ts', `${ANALYSIS} -t claims nothing`,
    ['the degree of a concave monomial', 'degreeOf(rising).hi <= 1', 'degreeOf(rising).lo <= 1'],
    ['the sign of the scale of a perspective', 'ranges.of(scale).lo < 0', 'false'],
  ),
  ...guarded('src/optimize/convexity/convex-ranges.ts', `${BOUNDS} -t wrong sign`,
    ['dropping the side of an equality that is not convex', 'isConcave(curvature) ? allowed', 'true ? allowed'],
  ),
  ...guarded('src/optimize/lagrangian/tangent-plane.core.ts', BOUNDS,
    ['asking that a tangent be at a smooth point', '!== Regularity.smooth', '=== Regularity.nowhereDefined', 'a kink has'],
    ['clearing a multiplier of the wrong sign', '!Number.isFinite(end) || !Number', '!Number', 'wrong sign'],
    ['rounding the least value of a plane', 'below(least + this.leasts[j])', 'least + this.leasts[j]', 'rounded down'],
    ['the droop of a negative curvature', 'if (this.curvatures[j] >= 0) return slope;', 'if (true) return slope;', 'paid for'],
  ),
  ...guarded('src/optimize/lagrangian/second-order.core.ts', BOUNDS,
    ['proving the Hessian definite', 'this.seemsDefinite(0) && this.isDefinite()', 'this.seemsDefinite(0)', 'the middle'],
    ['asking that the Hessian be on a smooth box', 'rows.enclose(box) !== Regularity.smooth', 'rows.enclose(box) < 0', 'a kink, or'],
    ['asking that the box hold the point', 'this.plane.point[j] <= box.hi(j))) return false;', 'this.plane.point[j] <= box.hi(j))) break;', 'without the point'],
    ['asking that a level set end within its neighbourhood', 'narrowed.lo(j) <= near.lo(j)) return false;', 'narrowed.lo(j) <= near.lo(j)) break;', 'further out'],
    ['the penalty for the residual of an equality', 'below(this.plane.lo - this.penalty)', 'this.plane.lo', 'lends no'],
  ),
  ...guarded('src/optimize/constraints/consequences.ts', `${DEGENERATE} -t not taken`,
    ['asking that an initial be other than 0', '({ initial }) => this.isNonzero(initial)', '() => true'],
    ['asking that a common factor be other than 0', 'this.isNonzero(new Map([[monomialOf([atom]), UNIT]]))', 'true'],
  ),
  ...guarded('src/optimize/constraints/fixed-rows.ts', `${DEGENERATE} -t does not reach`,
    ['asking that a side reach its bound', 'if (lo < inner[j].lo) return', 'if (lo < hi) return'],
  ),
  ...guarded('src/optimize/constraints/bands.core.ts', `${EQUALITIES} -t only rounding`,
    ['the search for a proved point before a touching one stands in', 'this.context.incumbent.hasWaitedInVain(this.context.meter.effort)', 'true'],
    ['telling a flat row from one that touches 0', '< PROBING_BANDS * this.widths[row]', '< 0'],
  ),
];
