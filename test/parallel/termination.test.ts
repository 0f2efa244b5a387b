import { expect, test } from 'vitest';
import { Rank } from '../../src/parallel/rank.ts';
import { builtInScheme } from '../../src/parallel/schemes/index.ts';
import type { Plan } from '../../src/transports/sim/hostile/trial.ts';
import { hostileRunOf } from './support/hostile.ts';

const SEEDS = Array.from({ length: 60 }, (_, seed) => seed);

function faultsOf(changes: Partial<Plan>): string[] {
  return SEEDS.flatMap((seed) => {
    try {
      hostileRunOf('distributed', seed, {
        scheme: builtInScheme({ name: 'distributed-thesis' }),
        opensAfter: 0,
        ...changes,
      });
      return [];
    } catch (error) {
      return String(error);
    }
  });
}

/** Algorithm 21 of Tapamo Kahou: the end has come when the root has no box, and every worker's last word was "idle". */
function endWhenAllSayIdle(root: Rank, id: number, rankCount: number): void {
  if (id !== 0) return;
  const idle = new Set<number>();
  const [receive, work] = [root.receive.bind(root), root.work.bind(root)];
  root.receive = (message) => {
    if (message.tag === 'tag_empty') idle.add(message.from);
    if (message.tag === 'tag_length') idle.delete(message.from);
    receive(message);
  };
  root.work = (maxItems) => {
    const isOver = idle.size === rankCount - 1 && root.search.length === 0;
    if (isOver) Rank.prototype.receive.call(root, { tag: 'tag_finish', from: 0 });
    return work(maxItems);
  };
}

test("the thesis's all-idle rule ends too early on schedules that acknowledgements survive", () => {
  const options = { rankCount: 4 };
  expect(faultsOf(options)).toEqual([]);
  expect(faultsOf({ ...options, tamper: endWhenAllSayIdle }).join()).toContain('declared with boxes in transit');
});

test.each([
  ['lost', (rows: Float64Array) => rows.subarray(3)],
  ['duplicated', (rows: Float64Array) => Float64Array.of(...rows, ...rows.subarray(0, 3))],
])('the checker notices a box that is %s', (fate, spoil) => {
  const tamper = ({ search }: Rank, id: number) => {
    const accept = search.accept.bind(search);
    if (id === 1) search.accept = (rows) => accept(spoil(rows));
  };
  expect(faultsOf({ tamper, rankCount: 2 }).join()).toContain(`a box was ${fate}`);
});

test('the checker notices a run that stalls', () => {
  const tamper = (rank: Rank) => {
    const receive = rank.receive.bind(rank);
    rank.receive = (message) => receive(message.tag === 'tag_ack' ? Object.assign(message, { tag: 'lost' }) : message);
  };
  expect(faultsOf({ tamper, rankCount: 2 }).join()).toContain('deadlock');
});
