import { writeFile } from 'node:fs/promises';
import { stringify } from 'csv-stringify/sync';
import { exactEnds } from '../../reports/text/bounds-text.ts';
import type { Range } from '../../search/search.ts';

const ROWS_PER_WRITE = 4096;

type Paving = readonly Range[][];

/** A column for each end of each variable, rounded outward. For a solution set, one more says which boxes lie inside it. */
export function writePaving(
  path: string,
  variables: readonly string[],
  paving: Paving,
  insideCount?: number,
): Promise<void> {
  return writeFile(path, blocksOf(variables, paving, insideCount));
}

function* blocksOf(variables: readonly string[], paving: Paving, insideCount?: number): Generator<string> {
  const isSet = insideCount !== undefined;
  const headings = variables.flatMap((name) => [`${name}_lo`, `${name}_hi`]);
  yield stringify([isSet ? [...headings, 'inside'] : headings], { escape_formulas: true });
  const rowOf = (box: readonly Range[], place: number): (string | number)[] =>
    isSet ? [...box.flatMap(exactEnds), Number(place < insideCount)] : box.flatMap(exactEnds);
  for (let at = 0; at < paving.length; at += ROWS_PER_WRITE) {
    yield stringify(paving.slice(at, at + ROWS_PER_WRITE).map((box, k) => rowOf(box, at + k)));
  }
}
