// The projection method against arithmetic of forty digits, and against the interval method, on random small fits.
import Decimal from 'decimal.js';
import { describe, expect, test } from 'vitest';
import { ConfluentBound } from '../../src/fit/bounds/confluence.ts';
import { Elimination } from '../../src/fit/bounds/elimination.ts';
import { examinerFor } from '../../src/fit/bounds/examiner.ts';
import { Expansion } from '../../src/fit/bounds/expansion.ts';
import { BasinProver } from '../../src/fit/local/basin.ts';
import { LocalFit } from '../../src/fit/local/local-fit.ts';
import { fitSource } from '../../src/fit/model/data.ts';
import { fitProblem } from '../../src/fit/problem.ts';
import { RandomStream } from '../../src/numerics/arithmetic/random.ts';
import { fit } from '../../src/solver/api/fit.ts';

const Exact = Decimal.clone({ precision: 40 });
const ROUNDS = Number(process.env.FIT_ROUNDS ?? 2);

/** Each has its formula, its twin in exact arithmetic, and the range of its parameters' true values. */
const FAMILIES = {
  decay: [
    'a*exp(-b*x) + c',
    ({ a, b, c }, x) => a.mul(b.mul(x).neg().exp()).add(c),
    { a: [-3, 3], b: [0.2, 2], c: [-1, 1] },
  ],
  'two decays': [
    'a*exp(-b*x) + c*exp(-d*x)',
    ({ a, b, c, d }, x) => a.mul(b.mul(x).neg().exp()).add(c.mul(d.mul(x).neg().exp())),
    { a: [1, 2], b: [0.1, 2], c: [1, 2], d: [0.1, 2] },
  ],
  wave: ['a*sin(f*x) + b', ({ a, b, f }, x) => a.mul(f.mul(x).sin()).add(b), { a: [-2, 2], b: [-1, 1], f: [0.5, 4] }],
  quotient: [
    '(a + b*x)/(1 + c*x)',
    ({ a, b, c }, x) => a.add(b.mul(x)).div(c.mul(x).add(1)),
    { a: [-2, 2], b: [-2, 2], c: [-0.4, 1] },
  ],
  peak: [
    'a*exp(-((x - m)/s)^2)',
    ({ a, m, s }, x) => a.mul(x.sub(m).div(s).pow(2).neg().exp()),
    { a: [1, 3], m: [0, 3], s: [0.5, 2] },
  ],
  power: ['a*x^b', ({ a, b }, x) => a.mul(x.pow(b)), { a: [-2, 2], b: [0.3, 2] }],
  kink: ['a*abs(x - m) + b', ({ a, b, m }, x) => a.mul(x.sub(m).abs()).add(b), { a: [-2, 2], b: [-1, 1], m: [0, 3] }],
  root: ['sqrt(a + b*x)', ({ a, b }, x) => a.add(b.mul(x)).sqrt(), { a: [0.5, 3], b: [-0.15, 1] }],
  // Rounding is a good part of these residuals.
  'large offset': [
    'a + b*exp(-c*x)',
    ({ a, b, c }, x) => a.add(b.mul(c.mul(x).neg().exp())),
    { a: [1e7, 1e7 + 2], b: [1, 2], c: [0.5, 2] },
  ],
  line: ['a + b*x', ({ a, b }, x) => a.add(b.mul(x)), { a: [-2, 2], b: [-2, 2] }],
};

function randomFit([formula, twin, ranges], seed) {
  const stream = new RandomStream(seed, formula.length);
  const random = () => stream.next();
  const between = ([lo, hi]) => lo + (hi - lo) * random();
  const exactly = (point) =>
    Object.fromEntries(Object.entries(point).map(([name, value]) => [name, new Exact(value.toPrecision(40))]));
  const truth = Object.fromEntries(Object.entries(ranges).map(([name, range]) => [name, between(range)]));
  const noise = [0.3, 0.02, 1e-4][seed % 3];
  const x = Array.from({ length: 7 }, (_, i) => (i === 0 ? '0' : between([0.4 * i, 0.4 * i + 0.3]).toFixed(2)));
  const y = x.map((at) =>
    twin(exactly(truth), new Exact(at))
      .add(noise * between([-1, 1]))
      .toFixed(6),
  );
  const w = x.map(() => between([0.5, 2]).toFixed(1));
  // Some bounds cut the true value off.
  const box = Object.fromEntries(
    Object.entries(ranges).map(([name, [lo, hi]]) => [
      name,
      [random() < 0.2 ? (truth[name] + 0.05).toFixed(2) : (lo - 0.09).toFixed(2), (hi + 0.5).toFixed(2)],
    ]),
  );
  const sumAt = (point) =>
    Exact.sum(...x.map((at, i) => twin(exactly(point), new Exact(at)).sub(y[i]).pow(2).mul(w[i])));
  return { data: { x, y, w }, model: `y = ${formula}`, box, sumAt, random };
}

const meet = (a, b) => a[0] <= b[1] && b[0] <= a[1];
const seeds = Array.from({ length: ROUNDS }, (_, seed) => seed + 1);

describe.each(Object.entries(FAMILIES))('%s', (_, family) => {
  test.each(seeds)('no bound and no narrowing loses a point, seed %i', async (seed) => {
    const { data, model: text, box: variables, sumAt, random } = randomFit(family, seed);
    const model = fitProblem(await fitSource(data, { model: text, variables, weight: 'w' })).model();
    const [examiner, local] = [examinerFor(model), new LocalFit(model)];
    const { inner } = local;
    const named = (point) => Object.fromEntries(model.unknowns.map(({ name }, k) => [name, point[k]]));
    const sample = (box) => model.unknowns.map((_, k) => box[2 * k] + random() * (box[2 * k + 1] - box[2 * k]));
    const best = local.descend(sample(inner), 100).point;
    let sharp = 0;
    for (let trial = 0; trial < 24; trial++) {
      const [centre, size] = [trial % 2 === 0 ? best : sample(inner), 10 ** -(trial % 8)];
      const box = inner.map((end, i) =>
        i % 2 === 0 ? Math.max(end, centre[i >> 1] - size * random()) : Math.min(end, centre[i >> 1] + size * random()),
      );
      // The box's best point is the one that a careless bound would lose, and the cutoff leaves it no room.
      const { point } = local.descend(sample(box), 50, box);
      const sum = sumAt(named(point));
      if (!sum.isFinite()) continue;
      if (trial % 3 === 0) for (let i = 2 * model.nonlinearCount; i < box.length; i++) box[i] = model.domain()[i];
      const lower = examiner.examine(
        box,
        Float64Array.from(sample(inner).slice(model.nonlinearCount)),
        sum.toNumber() * (1 + 1e-15),
      );
      expect(sum.gte(lower.toPrecision(40))).toBe(true);
      expect(point.every((x, k) => box[2 * k] <= x && x <= box[2 * k + 1])).toBe(true);
      if (sum.mul(0.999).lt(lower)) sharp++;
    }
    expect(sharp).toBeGreaterThan(3);

    const basin = new BasinProver(model, local).prove(best);
    for (let trial = 0; basin && trial < 6; trial++) {
      const within = basin.region.map((end, i) => Math.min(Math.max(end, inner[i & ~1]), inner[i | 1]));
      const { point } = local.descend(sample(within), trial * 10, within);
      expect(sumAt(named(point)).gte(basin.lower.toPrecision(40))).toBe(true);
    }
  });

  test.each(seeds)('agrees with the interval method, seed %i', async (seed) => {
    const { data, model, box, sumAt } = randomFit(family, seed);
    const options = { weight: 'w', workers: 0 };
    const own = await fit(data, model, box, options);
    const plain = await fit(data, model, box, { ...options, method: 'interval', maxBoxes: 4000 });
    expect(own).toMatchObject({ status: 'solved', stats: { method: 'projection' } });
    expect(meet(own.value, plain.value)).toBe(true);
    expect(sumAt(own.parameters).lte(own.value[1].toPrecision(40))).toBe(true);
    const overlap = (a, b) => a.box.every((side, i) => meet(side, b.box[i]));
    for (const solution of own.solutions.filter(({ unique }) => unique))
      expect(plain.solutions.some((other) => overlap(solution, other))).toBe(true);
    for (const solution of plain.solutions.filter(({ unique }) => unique && plain.status === 'solved'))
      expect(own.solutions.some((other) => overlap(solution, other))).toBe(true);
  });
});

const modelOf = async (data, model, variables) => fitProblem(await fitSource(data, { model, variables })).model();

test('no bound loses the edges of a box around a local maximum', async () => {
  const model = await modelOf({ y: [1] }, 'y = a^2', { a: [-1, 1] });
  // At a = ±1/8 the sum is (63/64)², exactly. The fit in the box stays at 0, where it is 1.
  const least = (63 / 64) ** 2;
  const lower = examinerFor(model).examine(Float64Array.of(-1 / 8, 1 / 8), new Float64Array(0), least);
  expect(lower).toBeLessThanOrEqual(least);
  expect(lower).toBeGreaterThan(0.999 * least);
});

test('no narrowing loses a point whose linear unknowns are far from the guess', async () => {
  // a = 1000, b = 1 and c = 0 fit exactly. With b at an edge of the box, a has its greatest effect on c.
  const model = await modelOf({ x: [1, 2, 3, 4], y: [1000, 2000, 3000, 4000] }, 'y = a*x^b + c', [
    'a',
    'b in [1, 1.01]',
    'c',
  ]);
  const expansion = new Expansion(model);
  const elimination = new Elimination(model, expansion, model.core.create('DualBound', expansion.rows));
  const box = model.core.doubles(model.domain());
  model.enclose(box, expansion.onBox);
  expansion.expand(box);
  elimination.prepare(model.core.doubles([0, 0]), 1e-20);
  expect(elimination.narrow(box, 1e-20)).toBe(true);
  for (const [k, x] of [1, 1000, 0].entries()) expect(box[2 * k] <= x && x <= box[2 * k + 1]).toBe(true);
  expect(box[5] - box[4]).toBeLessThan(100);
});

test('no divided difference loses a fit: its derivative lies between 0 and the box', async () => {
  // b = ln 2 fits exactly.
  const data = { t: [0, 1, 2, 3, 4], y: [16, 8, 4, 2, 1] };
  const bound = new ConfluentBound(await modelOf(data, 'y = a*exp(-b*t) + c', ['a', 'b in [0, 2]', 'c']));
  const lowerOn = (lo, hi) => bound.lowerBound(Float64Array.of(lo, hi, -Infinity, Infinity, -Infinity, Infinity), 1e-9);
  expect(lowerOn(0.69, 0.93)).toBe(0);
  expect(lowerOn(0, 0.01)).toBeGreaterThan(1);
});
