// The Gibbs energy of a mixture is made of products x·ln y. Alone they have only the envelopes of a product. Beside
// x·ln x each is part of a convex function, and so is their sum where y is a sum of the x (McDonald and Floudas 1995).
import { type Columns, difference, isPositive } from './columns.ts';
import { alone, type Column, factorsOf, type Sum, varyingTerms } from './sums.ts';

/** x, y, x·ln x and x·ln y, for positive x and y. */
export type Entropy = readonly [x: Column, y: Column, xLnX: Column, xLnY: Column];

export function entropiesIn(kept: ReadonlySet<Column>, maker: Columns): Entropy[] {
  return [...kept].flatMap((column) => {
    const factors = factorsOf(column);
    const y = factors.length === 2 ? factors.map(argumentOfLogarithm).find((argument) => argument) : undefined;
    const x = factors.find((factor) => !argumentOfLogarithm(factor));
    return x && y && isPositive(x) ? [[x, y, maker.curve({ name: 'xlnx' }, x), column] as const] : [];
  });
}

/** y·ln y less its expansion, for each sum y of whose terms the problem has the products with ln y. */
export function expandedEntropies(kept: ReadonlySet<Column>, maker: Columns): Sum[] {
  return [...kept].flatMap((logarithm) => {
    const y = argumentOfLogarithm(logarithm);
    if (y?.kind !== 'sum') return [];
    const hasProducts = varyingTerms(y.sum).every(([x]) => kept.has(maker.knownProduct(x, logarithm) as Column));
    const expansion = (): Sum => maker.expandedProduct(y.sum, alone(logarithm));
    return hasProducts ? [difference(alone(maker.product(y, logarithm)), expansion())] : [];
  });
}

function argumentOfLogarithm(column: Column): Column | undefined {
  return column.kind === 'curve' && column.curve.name === 'ln' ? column.argument : undefined;
}
