import { type Bounds, EMPTY, ENTIRE, isEmpty, point } from '../../../src/interval/bounds.ts';
import { Regularity } from '../../../src/interval/regularity.ts';
import { Arena } from '../../../src/kernel/arena.ts';
import { Kernel } from '../../../src/kernel/kernel.ts';
import { Graph } from '../../../src/model/graph.ts';
import type { OperatorName } from '../../../src/model/operators/operator.ts';
import { OPERATORS } from '../../../src/model/operators.ts';
import { secondOperands } from './arguments.ts';

/** One way to compute the operators. No argument is empty; a unary operator gets x as its y. */
export interface Evaluator {
  readonly name: string;
  /** Whether each call compiles code, so that a quick test can afford only a sample of its cases. */
  readonly isSlow?: boolean;
  enclose(name: OperatorName, x: Bounds, y: Bounds): { bounds: Bounds; regularity: Regularity };
  invert(name: OperatorName, operand: 0 | 1, x: Bounds, y: Bounds, z: Bounds): Bounds;
}

export const SCALAR: Evaluator = {
  name: 'scalar table',
  enclose: (name, x, y) => ({ bounds: OPERATORS[name].enclose(x, y), regularity: OPERATORS[name].regularity(x, y) }),
  invert: (name, operand, x, y, z) => OPERATORS[name].invert(operand, x, y, z),
};

/** The kernel's general code, which knows nothing of its arguments beforehand. */
export const KERNEL: Evaluator = kernelEvaluator('kernel', () => ENTIRE);

/** The code for known signs, which must still cope with zeros, overflow and infinite ends. */
export const SIGNED_KERNEL: Evaluator = kernelEvaluator('kernel, signs known', (x) => ({
  lo: x.lo >= 0 ? 0 : -Infinity,
  hi: x.hi <= 0 && x.lo < 0 ? 0 : Infinity,
}));

/** The code for known signs, sizes and regularity, with as little room around the argument as there can be. */
export const SPECIALISED_KERNEL: Evaluator = { ...kernelEvaluator('kernel, arguments known', (x) => x), isSlow: true };

function kernelEvaluator(title: string, domainOf: (x: Bounds) => Bounds): Evaluator {
  const arena = new Arena();
  const cache = new Map<string, ReturnType<typeof compile>>();
  const load = (name: OperatorName, x: Bounds, y: Bounds) => {
    const domain = [domainOf(x), secondOperands(name) ? point(y.lo) : domainOf(y)];
    const key = `${name} ${domain.map(({ lo, hi }) => [lo, hi])}`;
    if (cache.size > 500) cache.clear();
    const compiled = cache.get(key) ?? compile(arena, name, domain);
    cache.set(key, compiled);
    compiled.kernel.box.set([x.lo, x.hi, y.lo, y.hi]);
    return { ...compiled, regularity: compiled.forward.run() };
  };
  return {
    name: title,
    enclose: (name, x, y) => {
      const { forward, regularity } = load(name, x, y);
      const [lo, hi] = forward.results;
      return { bounds: regularity === Regularity.nowhereDefined ? EMPTY : { lo, hi }, regularity };
    },
    invert: (name, operand, x, y, z) => {
      const { kernel, backward, regularity } = load(name, x, y);
      if (regularity === Regularity.nowhereDefined || isEmpty(z)) return EMPTY;
      backward().targets.set([z.lo, z.hi]);
      return backward().run() ? { lo: kernel.box[2 * operand], hi: kernel.box[2 * operand + 1] } : EMPTY;
    },
  };
}

function compile(arena: Arena, name: OperatorName, domain: Bounds[]) {
  const graph = new Graph();
  const second = secondOperands(name) ? graph.number(domain[1].lo) : graph.variable(OPERATORS[name].arity - 1);
  const output = graph.apply(name, graph.variable(0), second);
  const kernel = new Kernel(graph, domain, { arena });
  let pass: ReturnType<Kernel['backward']> | undefined;
  return { kernel, forward: kernel.forward([output]), backward: () => (pass ??= kernel.backward([output])) };
}
