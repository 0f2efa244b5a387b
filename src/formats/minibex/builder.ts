import { Graph, type Node } from '../../model/graph.ts';
import { type Integrality, withIntegers } from '../../model/integers.ts';
import type { Constraint, Objective, Problem, Variable } from '../../model/problem.ts';
import { grouped, MAX_VARIABLES } from '../common/limits.ts';
import { quoted, SourceText } from '../text/source-text.ts';
import { suggestion } from '../text/suggest.ts';
import { builtinConstant } from './builtins.ts';
import { constraintsOf } from './constraints.ts';
import { Evaluator } from './evaluator.ts';
import { checkFunction } from './functions.ts';
import { Parser } from './parser.ts';
import { Scope } from './scope.ts';
import type {
  Comparison,
  Declared,
  Expression,
  FunctionDefinition,
  Name,
  Restriction,
  Statement,
  VariableDeclaration,
} from './syntax.ts';
import { Context } from './values/context.ts';
import { asRange } from './values/ranges.ts';
import {
  asMatrix,
  describeShape,
  entryAt,
  isMatrix,
  type Scalar,
  type Shape,
  sameShape,
  type Value,
} from './values/values.ts';

/** Gathers a problem from its declarations, which may come from one text or from several. */
export class ProblemBuilder {
  readonly context: Context = new Context(new Graph(), new SourceText('', ''));
  /** Constants and functions. */
  private readonly definitions: Scope = new Scope();
  /** Those, and the variables. */
  readonly scope: Scope = new Scope(this.definitions);
  readonly variables: Variable[] = [];
  private readonly constraints: Constraint[] = [];
  private readonly strictBodies: Node[] = [];
  private readonly integers: Map<number, Integrality> = new Map();
  private readonly evaluator: Evaluator = new Evaluator(this.context);

  /** A parser of the text that the next declarations come from. */
  read(sourceName: string, text: string): Parser {
    this.context.source = new SourceText(sourceName, text);
    return new Parser(this.context.source);
  }

  addConstant(declared: Declared & { value: Expression }): void {
    const { context } = this;
    const shape = this.shapeOf(declared);
    const entry = this.spread(declared.value, shape, this.definitions);
    const value = context.tabulate(shape, declared.at, (row, column) => {
      const scalar = entry(row, column);
      if (typeof scalar === 'number' && !context.graph.boundsOf(scalar))
        throw context.error(declared.value.at, `the value of ${quoted(declared.name)} is undefined, or may be`);
      return scalar;
    });
    this.definitions.declare(context, declared, { value });
  }

  addVariable(declaration: VariableDeclaration): void {
    const { context, variables } = this;
    const { label, dimensions, domain, at } = declaration;
    const shape = this.shapeOf(declaration);
    if (variables.length + shape.rows * shape.columns > MAX_VARIABLES)
      throw context.error(at, `a problem may have at most ${grouped(MAX_VARIABLES)} variables`);
    const entry = domain && this.spread(domain, shape, this.scope);
    const value = context.tabulate(shape, at, (row, column) => {
      const { lower, upper } = entry
        ? asRange(context, entry(row, column), domain.at)
        : { lower: undefined, upper: undefined };
      const index = shape.rows > 1 && shape.columns > 1 ? `${row + 1},${column + 1}` : row + column + 1;
      variables.push({ name: dimensions.length > 0 ? `${label}(${index})` : label, lower, upper });
      return context.graph.variable(variables.length - 1);
    });
    this.scope.declare(context, declaration, { value, isVariable: true });
  }

  addFunction(definition: FunctionDefinition): void {
    const { context, definitions } = this;
    if (this.scope.find(definition.name))
      throw context.error(definition.at, `${quoted(definition.name)} is defined twice`);
    const shapes = definition.parameters.map((parameter) => this.shapeOf(parameter));
    const steps = checkFunction(context, definition, this.scope);
    definitions.declare(context, definition, { definition, shapes, scope: definitions, steps });
  }

  addComparison(comparison: Comparison, scope: Scope = this.scope): void {
    const left = this.evaluate(comparison.left, scope);
    const right = this.evaluator.evaluate(comparison.right, scope);
    for (const constraint of constraintsOf(this.context, comparison, left, right)) {
      this.constraints.push(constraint);
      if (comparison.isStrict) this.strictBodies.push(constraint.body);
    }
  }

  addRestriction(restriction: Restriction, scope: Scope = this.scope): void {
    if (restriction.kind === 'comparison') {
      this.addComparison(restriction, scope);
      return;
    }
    const { context, integers } = this;
    const { kind, targets } = restriction;
    for (const target of targets) {
      const { entries } = asMatrix(this.evaluate(target, scope));
      context.spend(entries.length, target.at);
      for (const entry of entries) {
        if (typeof entry !== 'number' || context.graph.kinds[entry] !== 'variable')
          throw context.error(target.at, `'${kind}' takes variables; for a formula, declare one that equals it`);
        const index = context.graph.left[entry];
        if (integers.get(index) !== 'binary') integers.set(index, kind);
      }
    }
  }

  /** A block of constraints, in which `name = formula` with a new name defines that name. */
  addStatements(statements: readonly Statement[], scope: Scope = new Scope(this.scope)): void {
    const defined: [Name, { used?: boolean }][] = [];
    for (const statement of statements) {
      if (statement.kind === 'loop') {
        this.evaluator.repeat(statement, scope, (inner) => this.addStatements(statement.body, inner));
      } else if (
        statement.kind === 'comparison' &&
        statement.relation === '=' &&
        statement.left.kind === 'name' &&
        this.isNew(statement.left, scope)
      ) {
        const binding = { value: this.evaluate(statement.right, scope), used: false };
        scope.declare(this.context, statement.left, binding);
        defined.push([statement.left, binding]);
      } else {
        this.addRestriction(statement, scope);
      }
    }
    // More likely than not it is a misspelt variable, and a constraint would be lost in silence.
    const unused = defined.find(([, { used }]) => !used)?.[0];
    if (unused) {
      const hint = suggestion(unused.name, this.scope.names());
      throw this.context.error(unused.at, `${quoted(unused.name)} is not a variable, and is never used${hint}`);
    }
  }

  formula(expression: Expression, scope: Scope = this.scope): Node {
    return this.context.node(this.evaluate(expression, scope), expression.at);
  }

  finish(name: string, objective?: Objective): Problem {
    const { context, variables, constraints, strictBodies, integers } = this;
    return withIntegers({ name, graph: context.graph, variables, objective, constraints, strictBodies }, integers);
  }

  private evaluate(expression: Expression, scope: Scope): Value {
    this.context.decimalCommaAt = undefined;
    return this.evaluator.evaluate(expression, scope);
  }

  private isNew({ name }: Name, scope: Scope): boolean {
    return !scope.find(name) && builtinConstant(this.context, name.toLowerCase()) === undefined;
  }

  private shapeOf({ dimensions }: Declared): Shape {
    const [rows = 1, columns = 1] = dimensions.map((dimension) => {
      const size = this.context.integer(this.evaluate(dimension, this.scope), dimension.at);
      if (size < 1) throw this.context.error(dimension.at, 'a dimension must be at least 1');
      return size;
    });
    return { rows, columns };
  }

  /** The entries of a value of the declared shape. A single number or interval serves for all. */
  private spread(expression: Expression, shape: Shape, scope: Scope): (row: number, column: number) => Scalar {
    const value = this.evaluate(expression, scope);
    // Each entry gets a range of its own: they are not known to be equal.
    if (!isMatrix(value)) return () => (typeof value === 'number' ? value : { ...value });
    if (sameShape(value, shape)) return (row, column) => entryAt(value, row, column);
    const isOpenInterval = value.entries.length === 2 && shape.rows * shape.columns === 1;
    const hint = isOpenInterval ? '; an interval has square brackets' : '';
    throw this.context.error(
      expression.at,
      `expected ${describeShape(shape)}, but this is ${describeShape(value)}${hint}`,
    );
  }
}
