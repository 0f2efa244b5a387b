import { setEnds } from '../interval/packed.ts';
import { type ForwardPass, Kernel } from '../kernel/kernel.ts';
import { gradient } from '../model/derivatives.ts';
import type { Graph, Node } from '../model/graph.ts';
import type { Objective } from '../model/problem.ts';
import type { Region } from './region.ts';

/** The ranks of a simulation share their problem, and so its code. */
const compiled: WeakMap<Objective, Formula> = new WeakMap();

/** A formula to minimize, and its derivatives by the variables that have an axis, compiled. */
export class Formula {
  readonly graph: Graph;
  readonly body: Node;
  readonly kernel: Kernel;
  readonly value: ForwardPass;
  private readonly region: Region;
  private slopeNodes: Node[] | undefined;
  private slopePass: ForwardPass | undefined;

  static of(graph: Graph, objective: Objective, region: Region): Formula {
    const formula = compiled.get(objective) ?? new Formula(graph, objective, region);
    compiled.set(objective, formula);
    return formula;
  }

  private constructor(graph: Graph, { sense, body }: Objective, region: Region) {
    this.graph = graph;
    this.region = region;
    this.body = sense === 'maximize' ? graph.apply('neg', body) : body;
    this.kernel = new Kernel(graph, region.domain.outer);
    this.value = this.kernel.forward([this.body]);
  }

  get slopes(): Node[] {
    if (this.slopeNodes) return this.slopeNodes;
    const all = gradient(this.graph, this.body, this.region.domain.n);
    this.slopeNodes = this.region.axes.map((i) => all[i]);
    return this.slopeNodes;
  }

  /** Runs after `value`. */
  get gradient(): ForwardPass {
    this.slopePass ??= this.kernel.forward(this.slopes, this.value);
    return this.slopePass;
  }

  /** A fixed variable is loaded as its whole range, since a value such as 0.1 is no double. */
  loadPoint(point: Float64Array): void {
    const { box } = this.kernel;
    this.kernel.load(this.region.ends);
    for (const i of this.region.axes) setEnds(box, i, point[i], point[i]);
  }
}
