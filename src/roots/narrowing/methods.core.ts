// The operators that `--operator` can name.
import type { Callback } from '../../kernel/core/callback.core.ts';
import type { Indices } from '../../numerics/arithmetic/pairs.core.ts';
import { Gap } from '../../numerics/boxes/gap.core.ts';
import type { SparsePattern } from '../../numerics/linear-algebra/sparse-pattern.core.ts';
import { GaussSeidel } from '../../numerics/newton/gauss-seidel.core.ts';
import { Krawczyk } from '../../numerics/newton/krawczyk.core.ts';
import { DenseOperator, GaussianNewton, LuKrawczyk, type RootOperator } from './operators.core.ts';

export class OperatorKind {
  constructor(
    readonly name: string,
    readonly isDense: boolean,
    /** A simplified operator keeps the Jacobian of the box that it starts on, for as long as it makes progress. */
    readonly isSimplified: boolean,
    /** `order` builds an order of the columns for a sparse elimination. */
    readonly create: (pattern: SparsePattern, order: Callback) => RootOperator,
  ) {}
}

function newton(pattern: SparsePattern, order: Callback): RootOperator {
  return new GaussianNewton(pattern, order.built<Indices>());
}

function luKrawczyk(pattern: SparsePattern, order: Callback): RootOperator {
  return new LuKrawczyk(pattern, order.built<Indices>());
}

function krawczyk(pattern: SparsePattern, _: Callback): RootOperator {
  return new DenseOperator(pattern, new Krawczyk(pattern.n, false));
}

/** It also works where J holds singular matrices. */
function gaussSeidel(pattern: SparsePattern, _: Callback): RootOperator {
  return new DenseOperator(pattern, new GaussSeidel(pattern.n, new Gap()));
}

export const ROOT_OPERATORS: OperatorKind[] = [
  new OperatorKind('newton', false, false, newton),
  new OperatorKind('simplified-newton', false, true, newton),
  new OperatorKind('krawczyk', true, false, krawczyk),
  new OperatorKind('simplified-krawczyk', true, true, krawczyk),
  new OperatorKind('lu-krawczyk', false, false, luKrawczyk),
  new OperatorKind('simplified-lu-krawczyk', false, true, luKrawczyk),
  new OperatorKind('gauss-seidel', true, false, gaussSeidel),
];
