/** The tables of `--stats`. */

import { count, duration } from '../../reports/text/numbers.ts';
import type { Stats } from '../../solver/result/result.ts';
import { formatColumns } from './columns.ts';

export function formatStatsTables({ evaluations, devices, ranks, messages, bytes }: Stats): string[] {
  const passes = Object.entries(evaluations).map(([kind, amount]) => [kind, count(amount)]);
  const tests = Object.entries(devices).map(([name, device]) => [
    name,
    ...[device.calls, device.discarded, device.narrowed, device.evaluations].map(count),
  ]);
  const work = ranks.map((rank, id) => [
    String(id),
    count(rank.boxes),
    duration(rank.busySeconds),
    count(rank.messages),
  ]);
  const traffic = Object.keys(messages).map((tag) => [tag, count(messages[tag]), count(bytes[tag])]);
  const tables = [
    [['evaluations', 'count'], ...passes],
    [['test', 'calls', 'discarded', 'narrowed', 'evaluations'], ...tests],
    ...(ranks.length > 1
      ? [
          [['rank', 'boxes', 'busy', 'messages'], ...work],
          [['tag', 'messages', 'bytes'], ...traffic],
        ]
      : []),
  ];
  return tables.filter((rows) => rows.length > 1).map((rows) => formatColumns(rows, [1, 2, 3, 4]).trimEnd());
}
