// One interval Newton step on f′(x) = 0, by preconditioned Gauss–Seidel (Tapamo Kahou 2.5.5).

import { listFreeVariables } from '../../numerics/boxes/sides.ts';
import { GaussSeidel, Step } from '../../numerics/newton/gauss-seidel.ts';
import type { Context, Device } from '../context/device.ts';

export function newton(context: Context): Device {
  const { domain, evaluator } = context;
  let solver: GaussSeidel | undefined;
  const free = new Int32Array(domain.n);
  return ({ box }) => {
    if (!context.conditionsHold()) return true;
    const count = listFreeVariables(domain, box, free);
    const hessian = count > 0 && evaluator.hessian();
    if (!hessian) return true;
    const centre = evaluator.centre(true);
    evaluator.effort += domain.n * (count * count + 80);
    solver ??= new GaussSeidel(domain.n);
    const step = solver.step(hessian, centre.point, centre.gradient, free, count, box);
    context.gap.note(solver.gap.variable, solver.gap.lo, solver.gap.hi, solver.gap.share);
    return step !== Step.empty;
  };
}
