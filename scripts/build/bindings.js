// Writes the core's entry file: an exported function for each public constructor, method and function of the
// `*.core.ts` files, and the manifest by which src/kernel/core/handles.ts calls them.
import { CommonFlags, NodeKind } from 'assemblyscript';

const PLAIN_TYPES = ['void', 'f64', 'i32', 'usize', 'boolean', 'string', 'StaticArray<f64>', 'StaticArray<i32>'];

const has = (declaration, flags) => (declaration.flags & flags) !== 0;
const nameOf = (declaration) => declaration.name.text;
const makerOf = (declaration) => declaration.members.find((member) => has(member, CommonFlags.Constructor));

/** JavaScript cannot pass vectors. For tests, a `Pair` crosses as an array of two doubles. */
const PAIR = 'StaticArray<f64>';
const PAIR_LINES = [
  `function toPair(two: ${PAIR}): v128 { return f64x2(two[0], two[1]); }`,
  `function fromPair(pair: v128): ${PAIR} { return [f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1)]; }`,
];
const isPair = (node) => node?.range.toString() === 'Pair';

/** `isWanted` says of a name whether JavaScript may use it. */
export class Bindings {
  classes = {};
  functions = {};
  /** The class of the entries of each exported list. */
  catalogues = {};
  /** Each field, in the order in which the entry file lists their offsets. */
  fields = [];
  /** The functions are numbered, and exported as `entry0`, `entry1`, ... */
  entryCount = 0;
  #lines = [];
  #types = new Map(PLAIN_TYPES.map((type) => [type, type]));
  #withMakers = new Set();
  #isWanted;
  #passesPairs;

  constructor(sources, isWanted, passesPairs) {
    this.#isWanted = isWanted;
    this.#passesPairs = passesPairs;
    if (passesPairs) this.#lines.push(...PAIR_LINES);
    const exported = sources.flatMap((source) =>
      source.statements
        .filter((statement) => has(statement.declarations?.[0] ?? statement, CommonFlags.Export))
        .map((statement) => ({ source, statement })),
    );
    const ofKind = (kind) => exported.filter(({ statement }) => statement.kind === kind);
    const isCore = ({ source }) => source.internalPath.endsWith('.core');
    const classes = ofKind(NodeKind.ClassDeclaration).filter(isCore);
    for (const { statement } of classes) this.#types.set(nameOf(statement), nameOf(statement));
    for (const { statement } of classes) if (makerOf(statement)) this.#withMakers.add(nameOf(statement));
    for (const { statement } of ofKind(NodeKind.EnumDeclaration)) this.#types.set(nameOf(statement), 'i32');
    for (const { statement } of ofKind(NodeKind.TypeDeclaration))
      this.#types.set(nameOf(statement), this.#typeOf(statement.type));
    for (const { source, statement } of classes) this.#bindClass(source, statement);
    for (const { source, statement } of ofKind(NodeKind.FunctionDeclaration).filter(isCore))
      this.#bindFunction(source, statement);
    for (const { source, statement } of ofKind(NodeKind.Variable).filter(isCore))
      this.#bindCatalogue(source, statement.declarations[0]);
  }

  get text() {
    const offsets = this.fields.map(({ owner, name }) => `offsetof<${owner}>('${name}')`);
    return [...this.#lines, `export const fieldOffsets: usize = memory.data<i32>([${offsets.join(', ')}]);`].join('\n');
  }

  /** Undefined for a type that cannot cross. */
  #typeOf(node) {
    if (this.#passesPairs && isPair(node)) return PAIR;
    return node && this.#types.get(node.range.toString().replace(' | null', ''));
  }

  #import(source, name) {
    if (name in this.classes || name in this.functions) throw new Error(`the core has two exports named ${name}`);
    this.#lines.push(`import { ${name} } from './${source.internalPath}';`);
  }

  /** `call` writes the call, given its arguments. */
  #export(signature, result, call, owner) {
    const parameters = (signature?.parameters ?? []).map(({ type }) => this.#typeOf(type));
    if (!result || parameters.includes(undefined)) return undefined;
    const nullable = (node) => (node?.isNullable ? ' | null' : '');
    const declared = parameters.map((type, k) => `p${k}: ${type}${nullable(signature.parameters[k].type)}`);
    const head = [...(owner ? [`self: ${owner}`] : []), ...declared].join(', ');
    const values = parameters.map((_, k) => (isPair(signature.parameters[k].type) ? `toPair(p${k})` : `p${k}`));
    const lift = isPair(signature?.returnType) ? 'fromPair' : '';
    const body = `${result === 'void' ? '' : 'return '}${lift}(${call(values.join(', '))})`;
    const entry = this.entryCount++;
    this.#lines.push(
      `export function entry${entry}(${head}): ${result}${nullable(signature?.returnType)} { ${body}; }`,
    );
    return [entry, parameters, result];
  }

  #bindFunction(source, declaration) {
    const [name, { signature }] = [nameOf(declaration), declaration];
    if (declaration.isGeneric || !this.#isWanted(name)) return;
    this.#import(source, name);
    this.functions[name] = this.#export(
      signature,
      this.#typeOf(signature.returnType),
      (values) => `${name}(${values})`,
    );
  }

  #bindClass(source, declaration) {
    const owner = nameOf(declaration);
    this.#import(source, owner);
    const shape = { base: declaration.extendsType?.range.toString(), fields: {}, getters: {}, methods: {} };
    this.classes[owner] = shape;
    const maker = makerOf(declaration);
    const inheritsMaker = !maker && this.#withMakers.has(shape.base);
    if (!has(declaration, CommonFlags.Abstract) && !inheritsMaker && this.#isWanted(`'${owner}'`)) {
      this.functions[owner] = this.#export(maker?.signature, owner, (values) => `new ${owner}(${values})`);
    }
    const hidden =
      CommonFlags.Private | CommonFlags.Protected | CommonFlags.Static | CommonFlags.Constructor | CommonFlags.Override;
    const parameterFields = (maker?.signature.parameters ?? []).flatMap(
      (parameter) => parameter.implicitFieldDeclaration ?? [],
    );
    for (const member of new Set([...declaration.members, ...parameterFields])) {
      const name = nameOf(member);
      if (has(member, hidden) || member.isGeneric || !this.#isWanted(name)) continue;
      if (member.kind === NodeKind.FieldDeclaration) {
        const type = this.#typeOf(member.type);
        if (type && !isPair(member.type)) this.fields.push({ owner, name, type });
        continue;
      }
      const isGetter = has(member, CommonFlags.Get);
      const call = (values) => `self.${name}${isGetter ? '' : `(${values})`}`;
      const signature = this.#export(member.signature, this.#typeOf(member.signature.returnType), call, owner);
      if (signature) shape[isGetter ? 'getters' : 'methods'][name] = signature;
    }
  }

  /** A list of parts becomes a function from a place in it to the part there, or to null beyond its end. */
  #bindCatalogue(source, declaration) {
    const name = nameOf(declaration);
    const type = this.#types.get(/^(\w+)\[\]$/.exec(declaration.type?.range.toString())?.[1]);
    if (!(type in this.classes)) return;
    this.#import(source, name);
    const entry = this.entryCount++;
    this.#lines.push(
      `export function entry${entry}(k: i32): ${type} | null { return k < ${name}.length ? ${name}[k] : null; }`,
    );
    this.functions[name] = [entry, ['i32'], type];
    this.catalogues[name] = type;
  }
}
