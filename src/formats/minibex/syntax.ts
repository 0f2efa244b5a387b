/** The syntax tree of Minibex, the language of IBEX (doc/minibex.rst and src/parser/parser.yc in its sources). */

/** `at` is the offset in the text that a message points to. */
interface Placed {
  readonly at: number;
}

export interface Name extends Placed {
  readonly kind: 'name';
  readonly name: string;
}

/** `a + b − c` or `a * b / c`, kept flat so that nothing recurses as deep as a chain is long. */
export interface Chain extends Placed {
  readonly kind: 'terms' | 'factors';
  readonly first: Expression;
  readonly rest: Link[];
}

export interface Link extends Placed {
  /** Subtracted, or divided by. */
  readonly inverse: boolean;
  readonly operand: Expression;
}

/** `target(…)`, a call or an index from 1, or `target[…]`, an index from 0. Only the target's meaning tells which. */
export interface Application extends Placed {
  readonly kind: 'application';
  readonly target: Expression;
  readonly items: readonly (Expression | Slice)[];
  readonly firstIndex: 0 | 1;
  readonly decimalCommaAt?: number;
}

/** `from:to`, or a bare `:` for everything. */
export interface Slice extends Placed {
  readonly kind: 'slice';
  readonly ends?: readonly [Expression, Expression];
}

/** `(a, b)` or `(a; b)`. */
export interface Concatenation extends Placed {
  readonly kind: 'row' | 'column';
  readonly items: readonly Expression[];
  /** A comma between two digits: the likely culprit if the shapes then do not fit. */
  readonly decimalCommaAt?: number;
}

/** `counter = from:to`. */
export interface Repetition extends Placed {
  readonly counter: Name;
  readonly from: Expression;
  readonly to: Expression;
}

export type ConditionRelation = '<' | '<=' | '>' | '>=' | '=';

/** `a < b` or `a < b <= c`, as the first argument of `if`. Here a strict comparison is strict. */
export interface ConditionChain extends Placed {
  readonly kind: 'condition';
  readonly sides: readonly Expression[];
  readonly relations: readonly ConditionRelation[];
}

export type Expression =
  | ConditionChain
  | Name
  | Chain
  | Application
  | Concatenation
  | (Placed & { readonly kind: 'number'; readonly text: string })
  | (Placed & { readonly kind: 'negation' | 'transpose'; readonly operand: Expression })
  | (Placed & { readonly kind: 'power' | 'interval' | 'ball'; readonly left: Expression; readonly right: Expression })
  | (Repetition & { readonly kind: 'sum'; readonly body: Expression });

/** `name[rows][columns]`. */
export interface Declared extends Placed {
  readonly name: string;
  /** The name as it was typed, which results show. */
  readonly label: string;
  readonly dimensions: readonly Expression[];
}

export interface VariableDeclaration extends Declared {
  readonly domain?: Expression;
}

export interface FunctionDefinition extends Placed {
  readonly name: string;
  readonly parameters: readonly Declared[];
  readonly locals: readonly { readonly name: Name; readonly value: Expression }[];
  readonly result: Expression;
}

export type Relation = '<=' | '>=' | '=' | 'in';

export interface Comparison extends Placed {
  readonly kind: 'comparison';
  readonly left: Expression;
  readonly relation: Relation;
  readonly isStrict?: boolean;
  readonly right: Expression;
}

/** `integer(x)` or `binary(x)`. */
export interface IntegerDeclaration extends Placed {
  readonly kind: 'integer' | 'binary';
  readonly targets: readonly Expression[];
}

export type Restriction = Comparison | IntegerDeclaration;

export type Statement = Restriction | (Repetition & { readonly kind: 'loop'; readonly body: readonly Statement[] });
