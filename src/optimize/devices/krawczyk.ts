// One step of Krawczyk's method on f′(x) = 0 (Kjøller et al. 2.1), and Ibraev's componentwise variant (2.5.1).

import { listFreeVariables } from '../../numerics/boxes/sides.ts';
import { Step } from '../../numerics/newton/gauss-seidel.ts';
import { Krawczyk } from '../../numerics/newton/krawczyk.ts';
import type { Context, Device } from '../context/device.ts';

export const plainKrawczyk = (context: Context): Device => krawczyk(context, false);
export const componentwiseKrawczyk = (context: Context): Device => krawczyk(context, true);

function krawczyk(context: Context, isComponentwise: boolean): Device {
  const { domain, evaluator } = context;
  const free = new Int32Array(domain.n);
  let operator: Krawczyk | undefined;
  return ({ box }) => {
    if (!context.conditionsHold()) return true;
    const count = listFreeVariables(domain, box, free);
    const hessian = count > 0 && evaluator.hessian();
    if (!hessian) return true;
    operator ??= new Krawczyk(domain.n);
    if (!operator.prepare(hessian, free, count)) return true;
    const { point, gradient } = evaluator.centre(true);
    return operator.step(point, gradient, box, isComponentwise) !== Step.empty;
  };
}
