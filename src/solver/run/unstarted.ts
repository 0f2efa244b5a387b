/** The end of a run that was stopped before it had a search to ask. All that is known is the problem's box. */
import { Graph } from '../../model/graph.ts';
import type { Problem } from '../../model/problem.ts';
import type { Phase } from '../../model/stopping.ts';
import { newCounters, type Outcome } from '../../search/search.ts';
import { usableCores } from '../../transports/host.ts';
import { boxOf } from '../sourced-problem.ts';
import type { Deadline } from './deadline.ts';
import type { Plan } from './plan.ts';
import type { Ending } from './supervisor.ts';

/** Stands for the problem of a checkpoint that could not be read in time. */
export function unknownProblem(name: string): Problem {
  return { name, graph: new Graph(), variables: [], constraints: [] };
}

export function unstartedEnding({ problem, settings, placement }: Plan, deadline: Deadline, phase: Phase): Ending {
  const box = boxOf(problem);
  const outcome: Outcome = {
    status: 'stopped',
    verified: settings.method === 'interval',
    value: [-Infinity, Infinity],
    point: null,
    solutions: [{ box, unique: false }],
    paving: [box],
    notes: [`The run ended while ${phase}, so no part of the box is ruled out.`],
  };
  const idle = { boxes: 0, busySeconds: 0, messages: 0, messageSeconds: 0 };
  const ranks = Array.from({ length: placement.workers + 1 }, () => ({ ...idle }));
  return {
    summary: { outcome, wasStopped: true, counters: newCounters(), ranks, messages: {}, bytes: {}, recordings: [] },
    facts: { simulated: false, startupSeconds: 0, solvingSeconds: 0, cores: usableCores() },
    stopCause: deadline.cause ?? 'maxBoxes',
    recoveries: 0,
  };
}
