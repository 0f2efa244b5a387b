// The Hessian of the Lagrangian from differences of its gradient, while the exact one is not at hand.
import type { Vector } from '../../../numerics/arithmetic/pairs.core.ts';
import type { ShiftedCholesky } from '../../../numerics/linear-algebra/cholesky.core.ts';
import type { Meter } from '../../../search/ledger.core.ts';
import type { SmoothRows } from '../../context/smooth-rows.core.ts';
import type { Iterate } from './iterate.core.ts';

/** A Hessian is kept for as long as it predicts each step's change of the gradient to this share, as a quadratic's does. */
const MAX_SECANT_ERROR: f64 = 1e-3;

export class DifferenceHessian {
  isKnown: boolean = false;
  /** By place, row after row. */
  private readonly entries: Vector;
  /** The variables by place, and the Jacobian, at the last iterate. */
  private readonly lastValues: Vector;
  private readonly lastSlopes: Vector;
  private readonly change: Vector;

  constructor(
    private readonly model: SmoothRows,
    private readonly iterate: Iterate,
    private readonly meter: Meter,
  ) {
    const n = iterate.point.length;
    this.entries = new StaticArray<f64>(n * n);
    this.lastValues = new StaticArray<f64>(n);
    this.lastSlopes = new StaticArray<f64>(model.slopes.length);
    this.change = new StaticArray<f64>(n);
  }

  /** At the point where the model was differentiated. It leaves the model there. */
  addTo(matrix: ShiftedCholesky): void {
    const size = this.iterate.size;
    const isKept = this.isKnown && this.predictsLastStep();
    for (let k = 0; k < size; k++) this.lastValues[k] = this.iterate.variables[k].value;
    for (let k = 0; k < this.lastSlopes.length; k++) this.lastSlopes[k] = this.model.slopes[k];
    if (!isKept) this.measure();
    for (let k = 0; k < size; k++)
      for (let l = 0; l <= k; l++) matrix.add(k, l, 0.5 * (this.entries[k * size + l] + this.entries[l * size + k]));
    this.meter.charge(size * size);
  }

  private predictsLastStep(): boolean {
    const iterate = this.iterate;
    const size = iterate.size;
    this.findChange();
    for (let k = 0; k < size; k++) {
      let error = this.change[iterate.sources[k]];
      let scale: f64 = 0;
      for (let l = 0; l < size; l++) {
        const term = this.entries[l * size + k] * (iterate.variables[l].value - this.lastValues[l]);
        error -= term;
        scale += Math.abs(term);
      }
      if (!(Math.abs(error) <= MAX_SECANT_ERROR * scale)) return false;
    }
    return true;
  }

  private measure(): void {
    const iterate = this.iterate;
    const model = this.model;
    const point = iterate.point;
    for (let k = 0; k < iterate.size; k++) {
      const j = iterate.sources[k];
      const variable = iterate.variables[k];
      point[j] = variable.nearby();
      const step = point[j] - variable.value;
      const isDefined = step !== 0 && model.evaluate(point);
      point[j] = variable.value;
      if (isDefined) model.differentiate();
      this.findChange();
      for (let l = 0; l < iterate.size; l++)
        this.entries[k * iterate.size + l] = isDefined ? this.change[iterate.sources[l]] / step : 0;
    }
    model.noteDifferences(iterate.size);
    model.evaluate(point);
    model.differentiate();
    this.isKnown = true;
  }

  /** Of the gradient, from `lastSlopes` to the model's, with the present multipliers. */
  private findChange(): void {
    const model = this.model;
    this.change.fill(0);
    for (let row = 0; row < model.count; row++) {
      const y = this.iterate.multipliers[row];
      for (let k = model.starts[row]; k < model.starts[row + 1]; k++)
        this.change[model.columns[k]] += y * (model.slopes[k] - this.lastSlopes[k]);
    }
    this.meter.charge(model.slopes.length + 2 * this.change.length);
  }
}
