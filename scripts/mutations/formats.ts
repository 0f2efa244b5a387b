import { guarded, type Mutation } from './table.ts';

// biome-ignore format: a table
export const MUTATIONS: readonly Mutation[] = [
  ...guarded('src/formats/common/decimals.ts', 'test/formats/exactness.test.ts',
    ['reading a signed decimal as the number that it spells', "graph.decimal(text.replace(/^[-+]/, ''))", 'graph.number(Math.abs(Number(text)))'],
    ['comparing fractions exactly', 'a?.exact && b?.exact', 'false'],
  ),
  ...guarded('src/formats/minibex/evaluator.ts', 'test/formats/exactness.test.ts',
    ['reading a decimal as the number that it spells', 'this.context.graph.decimal(text)', 'this.context.graph.number(Number(text))'],
  ),
  ...guarded('src/formats/minibex/values/context.ts', 'test/formats/exactness.test.ts',
    ['the outer end of an interval constant', 'this.enclosure(value.lower, at).lo', 'this.enclosure(value.lower, at).hi'],
    ['the test that an index is exactly whole', 'lo !== hi || !Number.isSafeInteger(lo)', '!Number.isSafeInteger(lo)'],
    ['following an interval constant through sums and cases', 'operands.some((operand) => this.uncertain.has(operand))', 'false'],
  ),
  ...guarded('src/formats/minibex/values/ranges.ts', 'test/formats/exactness.test.ts',
    ['refusing reversed bounds', 'exceeds(context.graph, lower, upper)', 'false'],
    ['refusing bounds that were rounded outward', 'context.isUncertain(value)', 'false'],
    ['refusing a bound beyond the doubles', '!Number.isFinite(lo) || !Number.isFinite(hi)', 'false'],
  ),
  ...guarded('src/formats/minibex/builder.ts', 'test/formats/exactness.test.ts',
    ['an interval constant of its own for each entry', '{ ...value }', 'value'],
    ['refusing a constant that may be undefined', '!context.graph.boundsOf(scalar)', 'false'],
  ),
  ...guarded('src/formats/nl/index.ts', 'test/formats/exactness.test.ts',
    ['refusing reversed bounds in an .nl file', 'exceeds(this.graph, lower, upper)', 'false'],
  ),
];
