// From which sides each column must be held. One that only ever counts against the objective and the constraints needs no
// cuts from above. This only saves work: a cut that is left out proves nothing false.
import type { Bounds } from '../../interval/bounds.ts';
import { OPERATORS } from '../../model/operators.ts';
import { Sides } from '../envelopes/sides.ts';
import type { Columns } from './columns.ts';
import type { Column, Sum } from './sums.ts';

export class Needs {
  private readonly known: Map<Column, Sides> = new Map();

  constructor(
    private readonly maker: Columns,
    private readonly ties: ReadonlyMap<Column, Sum>,
  ) {}

  of(column: Column): Sides {
    return this.known.get(column) ?? Sides.none;
  }

  add(sum: Sum, sides: Sides): void {
    // A coefficient that may be 0 is what rounding has left over.
    for (const [column, factor] of sum) if (factor.lo > 0 || factor.hi < 0) this.need(column, through(factor, sides));
  }

  need(column: Column, sides: Sides): void {
    if ((this.of(column) & sides) === sides) return;
    this.known.set(column, this.of(column) | sides);
    if (column.kind === 'sum') this.add(column.sum, sides);
    else if (column.kind === 'curve') this.need(column.argument, through(this.slopeOf(column), sides));
    else if (column.kind === 'opaque') this.add(this.ties.get(column) ?? new Map(), Sides.both);
    else if (column.kind === 'squareOver') for (const operand of column.operands) this.need(operand, Sides.both);
    else if (column.kind === 'product' && column.operands.length > 0) {
      // The slope of a power has the sign of its base, if that is not negative.
      const [x, y] = column.operands;
      this.need(x, through(y?.range ?? (x.range.lo >= 0 ? x.range : ANY_SIGN), sides));
      if (y) this.need(y, through(x.range, sides));
    }
  }

  /** Has the sign of a curve's slope. */
  private slopeOf(column: Column & { kind: 'curve' }): Bounds {
    const { curve, argument } = column;
    const exponent = this.maker.exponentOf(column);
    if (exponent && argument.range.lo >= 0) return exponent;
    const monotonicity = OPERATORS[curve.name].monotonicity[curve.first === undefined ? 0 : 1];
    return { lo: monotonicity === 'increasing' ? 0 : -1, hi: monotonicity === 'decreasing' ? 0 : 1 };
  }
}

const ANY_SIGN: Bounds = { lo: -1, hi: 1 };

/** What a need of a function is, of an operand in which it has that slope. */
function through({ lo, hi }: Bounds, sides: Sides): Sides {
  if (lo >= 0 || sides === Sides.both) return sides;
  return hi <= 0 ? sides ^ Sides.both : Sides.both;
}
