// Builds the relaxations of a task in the core.
import { type Bounds, ENTIRE } from '../../interval/bounds.ts';
import { Kernel } from '../../kernel/kernel.ts';
import type { Slots } from '../../kernel/slots.ts';
import { Graph, type Node } from '../../model/graph.ts';
import { linearTerms } from '../../model/linear-terms.ts';
import { copyFormulas, nodesUnder, soleOperand } from '../../model/traversal.ts';
import type { Meter } from '../../search/ledger.core.ts';
import { asBox, linkedPass } from '../../search/linked-pass.ts';
import type { AffineForms } from './affine-forms.core.ts';
import type { ObjectiveRelaxation, Wrapper } from './objective-relaxation.core.ts';
import type { SumBound } from './sum-bound.core.ts';
import type { Summand } from './summand.core.ts';
import { midRad, Tape } from './tape.ts';

/** The forms have room for a slope for every node and variable. */
const MAX_SLOPES = 2e7;
/** The quadratic and the linear programs are dense. */
const MAX_QUADRATIC_VARIABLES = 200;
const MAX_LINEAR_COEFFICIENTS = 2e5;

/** `weight · node²` with a positive weight, or `weight · node`. */
interface Term {
  readonly node: Node;
  readonly weight: Bounds;
  readonly isSquare: boolean;
}

/** Null if it would be too large. */
export function relaxObjective(slots: Slots, objective: Node, n: number, meter: Meter): ObjectiveRelaxation | null {
  const { graph } = slots;
  const { core } = slots.arena;
  if (n > MAX_QUADRATIC_VARIABLES || !haveRoom(graph, [objective], n)) return null;
  const sum = innerSumOf(graph, objective);
  const terms = termsOf(graph, sum, (node) => slots.tables.has(node));
  const tape = new Tape(slots, [objective, sum, ...terms.map(({ node }) => node)], n, meter);
  const bound = core.create<typeof SumBound>('SumBound', tape.forms);
  for (const { node, weight, isSquare } of terms) {
    const { form, curve = null } = tape.stepOf(node);
    const [factor, factorRadius] = isSquare ? [weight.lo, 0] : midRad(weight);
    bound.addTerm(
      core.create<typeof Summand>('Summand', form, factor, factorRadius, isSquare, isSquare ? null : curve),
    );
  }
  const wrapper = sum === objective ? null : compileWrapper(slots, objective, sum);
  const [objectiveForm, sumForm] = [objective, sum].map((node) => tape.stepOf(node).form);
  return core.create<typeof ObjectiveRelaxation>(
    'ObjectiveRelaxation',
    tape.forms,
    bound,
    objectiveForm,
    sumForm,
    wrapper,
  );
}

/** Forms whose roots are the rows. Null if they would be too large. */
export function relaxRows(slots: Slots, rows: readonly Node[], n: number, meter: Meter): AffineForms | null {
  if (n * rows.length > MAX_LINEAR_COEFFICIENTS || !haveRoom(slots.graph, rows, n)) return null;
  const tape = new Tape(slots, rows, n, meter);
  for (const row of rows.slice(1)) tape.noteConstrained(row);
  return tape.forms;
}

function haveRoom(graph: Graph, roots: readonly Node[], n: number): boolean {
  return n * graph.size <= MAX_SLOPES || n * nodesUnder(graph, roots).length <= MAX_SLOPES;
}

function termsOf(graph: Graph, sum: Node, isWhole?: (node: Node) => boolean): Term[] {
  return linearTerms(graph, sum, isWhole).map(({ coefficient, node }) => {
    const weight = graph.boundsOf(coefficient) as Bounds;
    const isSquare = graph.kinds[node] === 'sqr' && weight.lo > 0;
    return { node: isSquare ? graph.left[node] : node, weight, isSquare };
  });
}

/** The sum of several squares of which the objective is a function, if there is one; otherwise the objective. */
function innerSumOf(graph: Graph, objective: Node): Node {
  let node = objective;
  for (let operand = soleOperand(graph, node); operand !== undefined; operand = soleOperand(graph, node))
    node = operand;
  const squaresIn = (sum: Node): number => termsOf(graph, sum).filter(({ isSquare }) => isSquare).length;
  return node !== objective && squaresIn(objective) < 2 && squaresIn(node) >= 2 ? node : objective;
}

function compileWrapper({ graph, arena }: Slots, objective: Node, sum: Node): Wrapper {
  const own = new Graph();
  const outputs = copyFormulas(graph, [objective], own, (node) => (node === sum ? own.variable(0) : undefined));
  const kernel = new Kernel(own, [ENTIRE], { arena });
  const { core } = arena;
  return core.create<typeof Wrapper>(
    'Wrapper',
    asBox(core, kernel.box),
    linkedPass(core, () => kernel.forward(outputs)),
  );
}
