import type { Context } from '../context/context.core.ts';
import type { InteriorPoint } from '../local/barrier/interior-point.core.ts';
import { SecondOrder } from './second-order.core.ts';
import { SeparableBound, TangentPlane } from './tangent-plane.core.ts';

/** The proofs of second order store three dense matrices. */
const MAX_SECOND_ORDER_VARIABLES: i32 = 300;

/** The parts that the two uses of the Lagrangian share. They are built when first needed. */
export class Workshop {
  readonly plane: TangentPlane;
  readonly firstOrder: SeparableBound;
  private secondOrder: SecondOrder | null = null;

  constructor(
    private readonly context: Context,
    readonly method: InteriorPoint,
  ) {
    const plane = new TangentPlane(method.model.constraints, context.domain.n, context.meter);
    this.plane = plane;
    this.firstOrder = new SeparableBound(plane, context.meter);
  }

  /** Null if the Hessians are too large. */
  get second(): SecondOrder | null {
    const model = this.method.model;
    if (
      this.secondOrder === null &&
      this.plane.point.length <= MAX_SECOND_ORDER_VARIABLES &&
      model.hessians.isAvailable
    )
      this.secondOrder = new SecondOrder(model, this.plane, this.context.meter);
    return this.secondOrder;
  }

  takeIterate(): void {
    const plane = this.plane;
    for (let j = 0; j < plane.point.length; j++) plane.point[j] = this.method.point[j];
    for (let row = 0; row < plane.multipliers.length; row++)
      plane.multipliers[row] = this.method.system.multipliers[row];
  }
}
