// Many mutants in one build of the core (mutant schemata: Untch, Offutt and Harrold 1993). A mutated function gets one
// body for each of its mutants, and a global chooses among them. That is set in the bytes of the module.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ClassDeclaration, FunctionDeclaration, type Node, Parser, VariableStatement } from 'assemblyscript';
import { type Mutation, mutated } from '../mutations/table.ts';

/** Safeguards that are taken out together. */
export type Mutant = readonly Mutation[];

/** Any double whose bytes occur nowhere else in the module. */
const NO_MUTANT = 1.2345678987654321e77;
const SWITCH_FILE = 'src/chosen-mutant.core.ts';

/** The body of a function or a method, or the value of a constant. */
interface Unit {
  readonly start: number;
  readonly end: number;
  readonly isBody: boolean;
}

/** The core's own files, and all that they import. */
export function filesOfCore(): Set<string> {
  const names = readdirSync('src', { recursive: true, encoding: 'utf8' });
  const files = new Set(names.filter((name) => name.endsWith('.core.ts')).map((name) => join('src', name)));
  for (const file of files) {
    for (const [, target] of readFileSync(file, 'utf8').matchAll(/(?:from|import) '(\.[^']*)'/g))
      files.add(join(dirname(file), target));
  }
  return files;
}

/** False if the text lies in a constructor or a field, or spans several functions. */
export function canWeave(source: string, mutation: Mutation): boolean {
  return unitsOf(source).some((unit) => holds(unit, source, mutation));
}

/** The sources in which mutant k is active if `withChosen` says k, by their paths. */
export function weave(mutants: readonly Mutant[], read: (file: string) => string): Map<string, string> {
  const woven = new Map([[SWITCH_FILE, `@global let chosenMutant: f64 = ${NO_MUTANT};`]]);
  for (const file of new Set(mutants.flat().map((mutation) => mutation.file))) {
    const source = read(file);
    let text = source;
    for (const unit of unitsOf(source).reverse()) {
      const original = source.slice(unit.start, unit.end);
      const code = mutants.reduce((otherwise, mutant, k) => {
        const edits = mutant.filter((edit) => edit.file === file && holds(unit, source, edit));
        if (edits.length === 0) return otherwise;
        const variant = edits.reduce(mutated, original);
        return unit.isBody
          ? `{ if (chosenMutant === ${k}) ${variant} else ${otherwise} }`
          : `chosenMutant === ${k} ? (${variant}) : ${otherwise}`;
      }, original);
      text = text.slice(0, unit.start) + code + text.slice(unit.end);
    }
    woven.set(file, text);
  }
  return woven;
}

export function withChosen(wasm: Buffer, mutant: number): Buffer {
  const marker = Buffer.from(Float64Array.of(NO_MUTANT).buffer);
  const place = wasm.indexOf(marker);
  if (place < 0 || place !== wasm.lastIndexOf(marker)) throw new Error('the woven core has no single switch');
  const copy = Buffer.from(wasm);
  copy.writeDoubleLE(mutant, place);
  return copy;
}

function holds({ start, end }: Unit, source: string, { text }: Mutation): boolean {
  const place = source.indexOf(text);
  return start <= place && place + text.length <= end;
}

/** In the order of the text. */
function unitsOf(source: string): Unit[] {
  const parser = new Parser();
  // The parser knows no `import type`.
  const withoutImports = source.replace(/^import [^;]*;/gm, (line) => ' '.repeat(line.length));
  parser.parseFile(withoutImports, 'unit.ts', false);
  const unitOf = (node: Node | null, isBody: boolean): Unit[] =>
    node ? [{ start: node.range.start, end: node.range.end, isBody }] : [];
  const unitsUnder = (node: Node): Unit[] => {
    if (node instanceof ClassDeclaration) return node.members.flatMap(unitsUnder);
    if (node instanceof VariableStatement) return unitOf(node.declarations[0].initializer, false);
    return node instanceof FunctionDeclaration && node.name.text !== 'constructor' ? unitOf(node.body, true) : [];
  };
  return parser.sources[0].statements.flatMap(unitsUnder);
}
