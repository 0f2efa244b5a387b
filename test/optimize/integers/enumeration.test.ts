// Random problems whose answers come from trying every assignment. All data are small integers, so that is exact.
import { expect, test } from 'vitest';
import { inlineProblem } from '../../../src/formats/inline.ts';
import { RandomStream } from '../../../src/numerics/arithmetic/random.ts';
import { PRESETS } from '../../../src/optimize/context/presets.ts';
import { runSearch } from '../../support/interval-search.ts';

const TRIALS = Number(process.env.INTEGER_TRIALS ?? 15);
const FIRST_SEED = Number(process.env.INTEGER_SEED ?? 1);

function draw(seed: number, isMixed: boolean) {
  const random = new RandomStream(seed, 7);
  const between = (lo: number, hi: number) => lo + Math.floor(random.next() * (hi - lo + 1));
  const names = ['a', 'b', 'c', 'd'].slice(0, between(1, 4));
  const name = () => names[between(0, names.length - 1)];
  const shapes = [
    () => name(),
    () => `${name()}*${name()}`,
    () => `(2*${name()} - ${between(0, 3)})*(2*${name()} - 1)`,
    () => `abs(2*${name()} - ${name()} - 1)`,
    () => `max(${name()}, ${name()}*${name()})`,
    () => `${name()}*${name()}*${name()}`,
  ];
  const formula = (terms: number) =>
    Array.from({ length: terms }, () => `(${between(-4, 4)})*${shapes[between(0, 5)]()}`).join(' + ');
  const compile = (text: string) => new Function(...names, `const { abs, max } = Math; return ${text}`);
  const ranges = names.map(() => (random.next() < 0.3 ? [0, 1] : [between(-4, 0), between(1, 4)]));
  const cost = `${formula(between(1, 4))} + ${names.map((x) => `(${between(1, 2)})*${x}`).join(' + ')}`;
  const rows = Array.from({ length: between(0, 2) }, () => ({
    body: formula(2),
    relation: random.next() < 0.3 ? '=' : '<=',
    side: between(-2, 4),
  }));
  // The mixed problems add (y − target)² for a real y in [−2, 2], perhaps with y ≤ cap or y = cap.
  const [target, cap, link] = [`(${formula(1)})/2`, `(${name()} + ${between(0, 2)})/2`, ['', '<=', '='][between(0, 2)]];
  const [costAt, targetAt, capAt] = [cost, target, cap].map(compile);
  const tests = rows.map(({ body, relation, side }) => compile(`${body} ${relation === '=' ? '==' : '<='} ${side}`));

  let points: number[][] = [[]];
  for (const [lo, hi] of ranges)
    points = points.flatMap((point) => Array.from({ length: hi - lo + 1 }, (_, k) => [...point, lo + k]));
  const feasible = points.flatMap((x) => {
    if (!tests.every((holds) => holds(...x))) return [];
    if (!isMixed) return [{ x, value: costAt(...x) }];
    const [lo, hi] = [link === '=' ? Math.max(-2, capAt(...x)) : -2, link ? Math.min(2, capAt(...x)) : 2];
    const y = Math.min(Math.max(targetAt(...x), lo), hi);
    return lo > hi ? [] : [{ x: [...x, y], value: costAt(...x) + (y - targetAt(...x)) ** 2 }];
  });
  const text = {
    minimize: isMixed ? `${cost} + (y - ${target})^2` : cost,
    variables: [
      ...names.map((x, i) => `${x} in [${ranges[i][0] - 0.75}, ${ranges[i][1] + 0.5}]`),
      ...(isMixed ? ['y in [-2, 2]'] : []),
    ],
    subjectTo: [
      `integer(${names})`,
      // Tenths are no doubles, so a row that is met exactly must be proved by fractions.
      ...rows.map(({ body, relation, side }) => `0.1*(${body}) ${relation} ${side}/10`),
      ...(isMixed && link ? [`y ${link} ${cap}`] : []),
    ],
  };
  const minimum = Math.min(...feasible.map(({ value }) => value));
  return { text, names, minimum, minimizers: feasible.filter(({ value }) => value === minimum).map(({ x }) => x) };
}

for (const [k, preset] of Object.keys(PRESETS).entries()) {
  test.each(['pure', 'mixed'])(`${preset} agrees with enumeration on %s problems`, (kind) => {
    for (let trial = 0; trial < TRIALS; trial++) {
      const { text, names, minimum, minimizers } = draw(FIRST_SEED + k * TRIALS + trial, kind === 'mixed');
      const find = trial % 3 === 2 ? 'value' : 'all';
      const { status, value, point, solutions } = runSearch(inlineProblem(text), { preset, find }, 20_000);
      const label = JSON.stringify({ ...text, find, minimum });
      expect(status, label).toBe(minimum === Infinity ? 'infeasible' : 'solved');
      if (!value || !point) continue;
      expect(value[0] <= minimum && minimum <= value[1], label).toBe(true);
      const assignment = (x: readonly number[]) => `${x.slice(0, names.length)}`;
      expect(minimizers.map(assignment), label).toContain(assignment(point));
      if (find === 'value') continue;
      const holds = (x: number[]) => solutions.some(({ box }) => box.every(([lo, hi], i) => lo <= x[i] && x[i] <= hi));
      expect(minimizers.every(holds), label).toBe(true);
      for (const end of [0, 1]) {
        const listed = new Set(solutions.map(({ box }) => assignment(box.map((side) => side[end]))));
        expect(listed, label).toEqual(new Set(minimizers.map(assignment)));
      }
    }
  });
}
