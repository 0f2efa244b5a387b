import type { Expression, Slice } from './syntax.ts';

/** Some expressions and all their parts, each before its own parts, from left to right. */
export function* walk(roots: readonly Expression[]): Generator<Expression | Slice> {
  const pending: (Expression | Slice)[] = roots.toReversed();
  for (let expression = pending.pop(); expression; expression = pending.pop()) {
    yield expression;
    for (const part of partsOf(expression).toReversed()) pending.push(part);
  }
}

function partsOf(expression: Expression | Slice): readonly (Expression | Slice)[] {
  switch (expression.kind) {
    case 'number':
    case 'name':
      return [];
    case 'slice':
      return expression.ends ?? [];
    case 'terms':
    case 'factors':
      return [expression.first, ...expression.rest.map(({ operand }) => operand)];
    case 'application':
      return [expression.target, ...expression.items];
    case 'condition':
      return expression.sides;
    case 'row':
    case 'column':
      return expression.items;
    case 'negation':
    case 'transpose':
      return [expression.operand];
    case 'sum':
      return [expression.from, expression.to, expression.body];
    default:
      return [expression.left, expression.right];
  }
}
