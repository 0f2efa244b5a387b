// The objective as the covering searches see it: values at points, each call counted. It is always to be minimized.
import { hiOf, loOf } from '../interval/packed.ts';
import { Regularity } from '../interval/regularity.ts';
import { InputError } from '../model/input-error.ts';
import type { Problem, Program } from '../model/problem.ts';
import type { Counters } from '../search/search.ts';
import { Formula } from './formula.ts';
import type { Region } from './region.ts';

export interface Oracle {
  /** Enclose the latest value, if that is a number. A program is taken at its word. */
  readonly lo: number;
  readonly hi: number;
  /** NaN where the objective is undefined or infinite. */
  value(point: Float64Array): number;
  /** Writes the derivatives by the variables that have an axis. False if they are not to be had at this point. */
  gradient?(point: Float64Array, slopes: Float64Array): boolean;
}

export function oracleOf({ name, graph, objective, program }: Problem, region: Region, counters: Counters): Oracle {
  if (program) return new ProgramOracle(program, region, counters);
  if (!objective) throw new InputError(`${name} has nothing to minimize or maximize`);
  return new FormulaOracle(Formula.of(graph, objective, region), counters);
}

class FormulaOracle implements Oracle {
  lo: number = NaN;
  hi: number = NaN;

  constructor(
    private readonly formula: Formula,
    private readonly counters: Counters,
  ) {}

  value(point: Float64Array): number {
    const { formula } = this;
    this.counters.f++;
    formula.loadPoint(point);
    if (formula.value.run() === Regularity.nowhereDefined) return NaN;
    this.lo = loOf(formula.value.results, 0);
    this.hi = hiOf(formula.value.results, 0);
    return middle(this.lo, this.hi);
  }

  gradient(point: Float64Array, slopes: Float64Array): boolean {
    const { formula } = this;
    const { value, gradient } = formula;
    this.counters.gradient++;
    formula.loadPoint(point);
    if (value.run() !== Regularity.smooth || gradient.run() < Regularity.defined) return false;
    for (let k = 0; k < slopes.length; k++) slopes[k] = middle(loOf(gradient.results, k), hiOf(gradient.results, k));
    return !slopes.includes(NaN);
  }
}

function middle(lo: number, hi: number): number {
  return hi - lo < Infinity ? lo + (hi - lo) / 2 : NaN;
}

class ProgramOracle implements Oracle {
  lo: number = NaN;
  hi: number = NaN;
  readonly gradient: Oracle['gradient'];
  private readonly sign: number;

  constructor(
    private readonly program: Program,
    private readonly region: Region,
    private readonly counters: Counters,
  ) {
    const { sense, gradient } = program;
    this.sign = sense === 'maximize' ? -1 : 1;
    this.gradient = gradient && ((point, slopes) => this.readGradient(gradient, point, slopes));
  }

  value(point: Float64Array): number {
    this.counters.f++;
    const value = this.call('objective', this.program.value, point);
    if (this.counters.f === 1 && this.program.value.length > 1 && !Number.isFinite(value)) {
      throw new InputError('the objective gets its point as one array: write ([x, y]) => ..., not (x, y) => ...');
    }
    if (typeof value !== 'number') throw this.misfit('objective', 'a number', value, point);
    this.lo = this.hi = Number.isFinite(value) ? this.sign * value : NaN;
    return this.lo;
  }

  private readGradient(gradient: (point: number[]) => unknown, point: Float64Array, slopes: Float64Array): boolean {
    this.counters.gradient++;
    const all = this.call('gradient', gradient, point) as ArrayLike<unknown> | undefined;
    const fault = (): InputError => this.misfit('gradient', `a list of ${point.length} numbers`, all, point);
    if (all?.length !== point.length) throw fault();
    for (const [k, i] of this.region.axes.entries()) {
      const slope = all[i];
      if (typeof slope !== 'number') throw fault();
      slopes[k] = this.sign * slope;
    }
    return slopes.every(Number.isFinite);
  }

  /** The function gets a copy of the point, which it may keep or change. */
  private call(role: string, code: (point: number[]) => unknown, point: Float64Array): unknown {
    const copy: number[] = [];
    for (let i = 0; i < point.length; i++) copy.push(point[i]);
    try {
      return code(copy);
    } catch (cause) {
      const message = cause instanceof Error ? cause.message : String(cause);
      throw new InputError(`the ${role} threw at ${this.region.describe(point)}: ${message}`, { cause });
    }
  }

  private misfit(role: string, expected: string, got: unknown, point: Float64Array): InputError {
    // Nobody will await it, and its rejection must not end the process before the message is shown.
    if (got instanceof Promise) got.catch(() => undefined);
    const where = this.region.describe(point);
    return new InputError(`the ${role} must return ${expected}, but at ${where} it returned ${kindOf(got)}`);
  }
}

function kindOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (value instanceof Promise) return 'a promise; it cannot be async';
  if (Array.isArray(value)) return `[${value.map((entry) => typeof entry).join(', ')}]`;
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}
