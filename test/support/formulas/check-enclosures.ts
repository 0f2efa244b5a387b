// On random boxes, every enclosure holds the truth at a point of the box, and no contraction loses that point.
import type { Bounds } from '../../../src/interval/bounds.ts';
import { Regularity } from '../../../src/interval/regularity.ts';
import type { Arena } from '../../../src/kernel/arena.ts';
import { type BackwardPass, Kernel } from '../../../src/kernel/kernel.ts';
import { gradient, hessian } from '../../../src/model/derivatives.ts';
import { encloseTightly } from '../../../src/model/enclose.ts';
import type { Graph, Node } from '../../../src/model/graph.ts';
import { boxIn } from '../../../src/numerics/boxes/starting-box.ts';
import type { ObjectiveRelaxation } from '../../../src/optimize/relaxation/objective-relaxation.core.ts';
import { relaxObjective } from '../../../src/optimize/relaxation/relax.ts';
import { findCurves } from '../../../src/optimize/structure/curves.ts';
import { tabulate } from '../../../src/optimize/structure/tabulate.ts';
import type { Ledger, Meter } from '../../../src/search/ledger.core.ts';
import { show } from '../conformance/vectors.ts';
import { add, attempt, div, fromDouble, mul, type Real, sub } from '../oracle/real.ts';
import type { Random } from '../random.ts';
import type { CheckLog } from './check-log.ts';
import type { Formula } from './formula.ts';
import { Probe } from './probe.ts';
import { jetAt, valueAt } from './truth.ts';

const PROBES = 4;
/** Compiling takes most of the time, so only some formulas get tables and affine forms. */
const TABULATED_SHARE = 0.15;
const AFFINE_SHARE = 0.3;

export interface Subject {
  readonly formula: Formula;
  /** The product's reading of the formula. */
  readonly graph: Graph;
  readonly root: Node;
  readonly domain: readonly Bounds[];
}

type Compiled = ReturnType<typeof compile>;

const entry = (results: Float64Array, i: number): Bounds => ({ lo: results[2 * i], hi: results[2 * i + 1] });

export function checkEnclosures(subject: Subject, arena: Arena, random: Random, checkLog: CheckLog): void {
  const compiled = compile(subject, arena, random.chance(TABULATED_SHARE));
  const affine = random.chance(AFFINE_SHARE) ? compileAffine(subject, compiled.kernel) : undefined;
  for (let i = 0; i < PROBES; i++) {
    const probe = new Probe(subject.domain, random, checkLog);
    const value = attempt(() => valueAt(subject.formula, probe.exactPoint));
    if (value === 'undecided') continue;
    compiled.kernel.load(probe.ends());
    const regularity = compiled.values.run();
    const scalar = encloseTightly(subject.graph, [subject.root], probe.box);
    for (const claimed of [regularity, scalar.regularity]) {
      const isTrue = value === 'undefined' ? claimed < Regularity.defined : claimed > Regularity.nowhereDefined;
      probe.expect('domain', isTrue, () => `the regularity ${claimed} is false`);
    }
    if (value === 'undefined') continue;
    probe.expectHeld(compiled.hasTables ? 'value by tables' : 'value', value, entry(compiled.values.results, 0));
    probe.expectHeld('value', value, scalar.values[0]);
    // The affine forms are used on slots that propagation has narrowed, and on ones that it has not.
    if (affine && i % 2 === 0) checkAffine(affine, probe, value);
    checkPropagation('propagation of the value', compiled, compiled.fromValue, probe, [value]);
    if (affine && i % 2 === 1) checkAffine(affine, probe, value);
    if (regularity === Regularity.smooth) checkDerivatives(subject.formula, compiled, probe);
  }
}

function compile({ graph, root, domain }: Subject, arena: Arena, mayTabulate: boolean) {
  let kernel = new Kernel(graph, domain, { arena });
  let values = kernel.forward([root]);
  const tables = mayTabulate ? tabulate(kernel.slots, findCurves(graph, root)) : new Map();
  if (tables.size > 0) {
    kernel = new Kernel(graph, domain, { arena, tables });
    values = kernel.forward([root]);
  }
  const slopeNodes = gradient(graph, root, domain.length);
  const entries = hessian(graph, root, Infinity) ?? [];
  const curvatureNodes = entries.map(({ node }) => node);
  const slopes = kernel.forward(slopeNodes, values);
  return {
    kernel,
    hasTables: tables.size > 0,
    values,
    slopes,
    entries,
    curvatures: kernel.forward(curvatureNodes, values, slopes),
    fromValue: kernel.backward([root]),
    fromSlopes: kernel.backward(slopeNodes),
  };
}

function compileAffine({ root, domain }: Subject, kernel: Kernel) {
  const { core } = kernel.slots.arena;
  const meter = core.create<typeof Meter>('Meter', core.create<typeof Ledger>('Ledger'));
  return {
    kernel,
    relaxation: relaxObjective(kernel.slots, root, domain.length, meter) as ObjectiveRelaxation,
    box: boxIn(core, domain),
  };
}

function checkPropagation(kind: string, { kernel }: Compiled, pass: BackwardPass, probe: Probe, truths: Real[]): void {
  const targets = truths.map((truth) => probe.target(truth));
  pass.targets.set(targets.flatMap(({ lo, hi }) => [lo, hi]));
  probe.expect(kind, pass.run() && probe.isIn(kernel.box), () => `the targets ${targets.map(show)} lose the point`);
}

function checkDerivatives(formula: Formula, compiled: Compiled, probe: Probe): void {
  const { kernel, values, slopes, curvatures, entries } = compiled;
  const jet = attempt(() => jetAt(formula, probe.exactPoint));
  if (jet === 'undecided') return;
  kernel.load(probe.ends());
  const areDefined = [values, slopes, curvatures].every((pass) => pass.run() !== Regularity.nowhereDefined);
  probe.expect('smoothness', areDefined && jet !== 'undefined', () => 'it is called smooth, but has no derivative');
  if (jet === 'undefined') return;
  for (const [row, slope] of jet.gradient.entries()) {
    probe.expectHeld('gradient', slope, entry(slopes.results, row));
    for (let column = 0; column <= row; column++) {
      const k = entries.findIndex((other) => other.row === row && other.column === column);
      probe.expectHeld('Hessian', jet.hessian[row][column], k < 0 ? { lo: 0, hi: 0 } : entry(curvatures.results, k));
    }
  }
  checkPropagation('propagation of the gradient', compiled, compiled.fromSlopes, probe, jet.gradient);
}

function checkAffine({ kernel, relaxation, box }: ReturnType<typeof compileAffine>, probe: Probe, value: Real): void {
  const { forms, objectiveForm: form } = relaxation;
  const ends = box.ends as Float64Array;
  ends.set(kernel.box);
  if (!box.isBounded()) return;
  probe.expect('affine form', forms.compute(box), () => 'the forms find no point');
  probe.expectHeld('affine form', value, { lo: form.lo, hi: form.hi });
  if (Number.isFinite(form.error)) {
    const terms = probe.exactPoint.flatMap((x, j) => {
      const offset = sub(x, fromDouble(forms.centres[j]));
      return forms.radii[j] > 0 ? [div(mul(fromDouble(form.slopes[j]), offset), fromDouble(forms.radii[j]))] : [];
    });
    const linear = terms.reduce(add, fromDouble(form.centre));
    probe.expectHeld('affine form', sub(value, linear), { lo: -form.error, hi: form.error });
  }
  const limit = probe.target(value).hi;
  probe.expectHeld('affine bound', value, { lo: relaxation.narrow(box, limit), hi: Infinity });
  probe.expect('affine bound', probe.isIn(ends), () => `the limit ${limit} loses the point`);
}
