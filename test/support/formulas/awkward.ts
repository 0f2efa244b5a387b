// Random problems of the kinds that the presolve restates, and near misses of them, which it must leave alone.
import type { Random } from '../random.ts';
import { drawConstant, drawFormula, drawSide, type Side } from './draw.ts';
import { type Formula, substituted } from './formula.ts';
import type { Condition, RandomProblem } from './problems.ts';

const FACTORS = ['1', '2', '-1', '0.5', '3', '-0.3', '0.1', 'pi'];
const SIDES: Side[] = [
  ['0', '1'],
  ['0', '2'],
  ['-1', '1'],
  ['0.1', '3'],
  ['-2', '0.3'],
  ['-0.5', '0.5'],
];
const FREE_SIDES: Side[] = [
  ['-oo', 'oo'],
  ['-oo', 'oo'],
  ['0', 'oo'],
  ['-oo', '0.3'],
  ['-2', '3'],
];

interface Sketch {
  readonly sides: readonly Side[];
  readonly objective: Formula;
  readonly constraints?: readonly Condition[];
}

/** The pieces that the kinds share, in n variables. */
function piecesOf(random: Random, n: number) {
  const times = <Item>(count: number, draw: () => Item): Item[] => Array.from({ length: count }, draw);
  const variable = (): Formula => random.below(n);
  const scaled = (formula: Formula): Formula => ['mul', random.pick(FACTORS), formula];
  const sum = (terms: Formula[]): Formula => terms.reduce((a, b) => [random.pick(['add', 'sub'] as const), a, b]);
  const linear = (): Formula => sum(times(1 + random.below(2), () => scaled(variable())));
  const affine = (): Formula => ['sub', linear(), random.pick(['0.1', '0.3', '1', '-1', '2'])];
  const any = (size = 3): Formula => drawFormula(random, n, random.below(size + 1));
  const product = (factors: Formula[]): Formula =>
    factors.reduce((a, b) => [random.pick(['mul', 'mul', 'div'] as const), a, b]);
  const sides = (choices: readonly Side[]): Side[] => times(n, () => random.pick(choices));
  return { times, variable, scaled, sum, linear, affine, any, product, sides };
}

type Kind = (random: Random, pieces: ReturnType<typeof piecesOf>) => Sketch;

export const AWKWARD_KINDS: Readonly<Record<string, Kind>> = {
  entropy(random, { times, variable, scaled, sum, affine, any, product, sides }) {
    const term = (): Formula => {
      const u = random.pick([variable(), variable(), affine()]);
      const multiple = random.pick<Formula>([u, scaled(u), ['add', u, ['mul', '0', ['sqrt', variable()]]]]);
      const argument = product([
        random.pick([u, '1', any(1)]),
        ...times(random.below(3), () => random.pick([u, any(1)])),
      ]);
      return product([multiple, sum([scaled(['ln', argument]), any(1)]), ...times(random.below(2), () => any(1))]);
    };
    return { sides: sides(SIDES), objective: sum(times(1 + random.below(2), term)) };
  },
  pole(random, { times, variable, scaled, affine, any, product, sides }) {
    const box = sides(SIDES);
    const i = variable() as number;
    const edge: Formula = ['sub', i, random.pick(box[i])];
    const row = affine();
    const wave: Formula = [
      random.pick(['sin', 'cos'] as const),
      ['mul', ['mul', 'pi', random.pick(['0.5', '1', '-0.5'])], i],
    ];
    const divisor = (): Formula =>
      random.pick<Formula>([edge, scaled(edge), row, scaled(row), ['add', row, variable()], wave]);
    const pole = random.pick<Formula>([
      ['div', any(1), product(times(1 + random.below(2), divisor))],
      ['powInt', divisor(), random.pick(['-1', '-2', '-3'])],
      ['tan', wave[1]],
    ]);
    const constraints = times(random.below(3), () => ({
      body: scaled(row),
      relation: random.pick(['<=', '<=', '='] as const),
    }));
    return { sides: box, objective: ['add', pole, any(2)], constraints };
  },
  equalities(random, { times, scaled, sum, affine, any, sides }) {
    const rows = times(2, () => random.pick([affine(), ['sub', any(2), drawConstant(random)] as Formula]));
    const power = (row: Formula): Formula =>
      random.pick<Formula>([
        ['sqr', row],
        ['abs', row],
        ['sqrt', row],
        ['powInt', row, random.pick(['3', '4', '-2'])],
      ]);
    const body = (): Formula =>
      random.pick([
        scaled(rows[0]),
        scaled(rows[0]),
        sum(rows.map(scaled)),
        scaled(power(rows[0])),
        sum(rows.map(power)),
      ]);
    const constraints = times(1 + random.below(3), () => ({
      body: body(),
      relation: random.pick(['<=', '='] as const),
    }));
    return { sides: sides(SIDES), objective: any(), constraints };
  },
  periodic(random, { times, sum, linear, any, sides }) {
    const wave = (): Formula => [
      random.pick(['sin', 'cos'] as const),
      ['add', linear(), random.chance(0.2) ? any(1) : '0.3'],
    ];
    const terms = times(1 + random.below(3), () => (random.chance(0.1) ? (['atan', linear()] as Formula) : wave()));
    return { sides: sides(FREE_SIDES), objective: sum(terms) };
  },
  free(random, { times, variable, scaled, sum, affine, product, sides }) {
    const curve = (): Formula => [random.pick(['sqr', 'abs', 'exp', 'ln', 'sqrt', 'cosh', 'atan'] as const), affine()];
    const term = (): Formula =>
      random.pick<Formula>([
        affine(),
        affine(),
        curve(),
        product(times(3, variable)),
        ['max', affine(), affine()],
        ['powInt', variable(), '3'],
      ]);
    const row = (): Formula => sum(times(1 + random.below(2), () => scaled(term())));
    const constraints = times(random.below(4), () => ({
      body: ['sub', row(), '1'] as Formula,
      relation: '<=' as const,
    }));
    return { sides: sides(FREE_SIDES), objective: row(), constraints };
  },
  overflow(random, { times, scaled, sum, linear, any, sides }) {
    const exponential = (): Formula =>
      random.pick<Formula>([
        [random.pick(['exp', 'exp', 'cosh', 'sinh'] as const), linear()],
        ['pow', '2', linear()],
      ]);
    const mixture = (): Formula =>
      sum(times(1 + random.below(3), () => (random.chance(0.8) ? scaled(exponential()) : any(1))));
    const outer = random.pick<Formula>([
      ['div', 0, 1],
      ['add', ['ln', 0], 1],
      ['mul', ['sqrt', 0], 1],
      ['sub', ['sqr', 0], 1],
      ['xlnx', 0],
      any(),
    ]);
    return {
      sides: sides([
        ['-300', '300'],
        ['150', '900'],
        ['-900', '-200'],
      ]),
      objective: substituted(outer, times(3, mixture)),
    };
  },
  removable(random, { times, variable, linear, any, product, sides }) {
    const vanishing = (): Formula => {
      const u = random.pick([variable(), variable(), linear()]);
      const f = random.pick(['sin', 'tan', 'atan', 'sinh', 'abs', 'erf', 'sqrt'] as const);
      const [other, zeros] = [any(), times(3, () => '0')];
      return random.pick<Formula>([
        u,
        ['sqr', u],
        [f, u],
        ['sub', [f, u], u],
        ['sub', ['cos', u], '1'],
        ['sub', other, substituted(other, zeros)],
      ]);
    };
    const quotient = (): Formula => [
      'div',
      product([random.pick(['1', vanishing()]), vanishing()]),
      product(times(1 + random.below(2), vanishing)),
    ];
    return { sides: sides(SIDES), objective: random.chance(0.7) ? quotient() : ['sub', quotient(), quotient()] };
  },
  quantities(random, { times, variable, linear, product, sides }) {
    const quantity = (): Formula =>
      random.pick<Formula>([
        linear(),
        product(times(3, variable)),
        ['exp', linear()],
        ['mul', 0, 1],
        ['mul', 0, ['exp', ['mul', random.pick(['99', '100', '102']), 1]]],
      ]);
    const objective = substituted(drawFormula(random, 2, 2 + random.below(4)), times(2, quantity));
    return { sides: times(3, () => (random.chance(0.7) ? sides(SIDES)[0] : drawSide(random))), objective };
  },
};

export function drawAwkward(random: Random, kind: string): RandomProblem {
  const n = kind === 'quantities' ? 3 : random.pick([1, 2, 2, 3]);
  const { sides, objective, constraints = [] } = AWKWARD_KINDS[kind](random, piecesOf(random, n));
  return { sides, objective, constraints, isMirrored: random.chance(0.2), isSystem: false, minimizers: [] };
}
