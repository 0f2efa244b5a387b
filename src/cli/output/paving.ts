import { writeFile } from 'node:fs/promises';
import { stringify } from 'csv-stringify/sync';
import { exactEnds } from '../../reports/text/bounds-text.ts';
import type { Range } from '../../search/search.ts';

const ROWS_PER_WRITE = 4096;

/** A column for each end of each variable, rounded outward. */
export function writePaving(path: string, variables: readonly string[], paving: readonly Range[][]): Promise<void> {
  return writeFile(path, blocksOf(variables, paving));
}

function* blocksOf(variables: readonly string[], paving: readonly Range[][]): Generator<string> {
  yield stringify([variables.flatMap((name) => [`${name}_lo`, `${name}_hi`])], { escape_formulas: true });
  for (let at = 0; at < paving.length; at += ROWS_PER_WRITE) {
    yield stringify(paving.slice(at, at + ROWS_PER_WRITE).map((box) => box.flatMap(exactEnds)));
  }
}
