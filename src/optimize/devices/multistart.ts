// Looks for a good upper bound early, by descents from many points, within a shrinking share of the work.
import { Regularity } from '../../model/regularity.ts';
import type { Candidate } from '../../numerics/boxes/candidate.ts';
import { between } from '../../numerics/boxes/domain.ts';
import { seededRandom } from '../../numerics/random.ts';
import { halvingsBetween } from '../../search/pacing.ts';
import type { Context, Device } from '../context/device.ts';
import { QuasiNewton } from '../local/quasi-newton.ts';

/** Descents get about half of the work at first. After this much, some tens of milliseconds, their share falls. */
const EARLY_EFFORT = 1e7;
const LATE_SHARE = 0.02;

export function multistart(context: Context): Device {
  const { incumbent, evaluator, domain, settings } = context;
  const descent = new QuasiNewton(context);
  const random = seededRandom(settings.seed, 0);
  const start = new Float64Array(domain.n);
  const before = new Float64Array(2 * domain.n);
  let polished = Infinity;
  let spent = 0;
  let starts = 0;
  let improvedAt = 0;

  const draw = (box: Float64Array, i: number): number => between(box[2 * i], box[2 * i + 1], random());

  /** The part of the box that propagation leaves for a value that is hoped for; all of it, if that is nothing. */
  const aspire = (box: Float64Array, hope: number): Float64Array => {
    if (!Number.isFinite(hope)) return box;
    const { kernel, value, backFromValue } = evaluator.passes;
    evaluator.forgetSlots();
    kernel.load(box);
    backFromValue.targets[1] = hope;
    for (let sweep = 0; sweep < domain.n + 2; sweep++) {
      evaluator.effort += value.cost + backFromValue.cost;
      before.set(kernel.box);
      if (value.run() === Regularity.nowhereDefined || !backFromValue.run()) return box;
      if (halvingsBetween(domain, before, kernel.box) < 0.1) break;
    }
    return kernel.box;
  };

  /** In turn: the centre of the box's promising part, any point of the box, and the best point with a few neighbouring variables redrawn. */
  const chooseStart = ({ box, lower }: Candidate): void => {
    const turn = starts++ % (domain.n > 4 ? 4 : 3);
    if (turn === 0)
      domain.centre(starts > 1 ? aspire(box, lower + random() ** 8 * (incumbent.value - lower)) : box, start);
    else if (turn === 1 || incumbent.value === Infinity) for (let i = 0; i < domain.n; i++) start[i] = draw(box, i);
    else {
      start.set(incumbent.point);
      const first = Math.floor(random() * domain.n);
      const last = Math.min(first + Math.floor(3 * random() * random()), domain.n - 1);
      for (let i = first; i <= last; i++) start[i] = draw(domain.outer, i);
    }
  };

  return (candidate) => {
    // Where a constraint may be active, a descent that ignores it finds nothing.
    if (context.constraints && !context.conditionsHold()) return true;
    // A relaxation has already tried a better point than the centre.
    if (!evaluator.splitAdvice && incumbent.isWorthTrying()) incumbent.consider(evaluator.centre());
    const { effort } = evaluator;
    // Near a kink every box improves f̃ a little, so even polishing has a budget.
    if (incumbent.value < polished && spent <= 0.7 * effort) start.set(incumbent.point);
    else if (spent <= LATE_SHARE * effort + Math.min(0.4 * effort, 0.4 * EARLY_EFFORT + improvedAt))
      chooseStart(candidate);
    else return true;
    descent.run(start);
    spent += evaluator.effort - effort;
    if (polished - incumbent.value > settings.tol) improvedAt = evaluator.effort;
    polished = incumbent.value;
    return true;
  };
}
