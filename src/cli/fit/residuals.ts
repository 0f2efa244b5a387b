/** The file that `--residuals` writes: a line for each row and equation that was fitted. */
import { writeFile } from 'node:fs/promises';
import { stringify } from 'csv-stringify/sync';
import { parseModel } from '../../fit/model/equations.ts';
import type { FitRun } from '../../solver/api/run-fit.ts';

const ROWS_PER_WRITE = 4096;

export function writeResiduals(path: string, run: FitRun): Promise<void> {
  return writeFile(path, blocksOf(run));
}

function* blocksOf({ source, responses }: FitRun): Generator<string> {
  const { columns, rowNumbers } = source;
  const { equations } = parseModel(source);
  const isSingle = equations.length === 1;
  const asText = (cells: readonly string[]): string => stringify([cells], { escape_formulas: true, eof: false });
  const own = [...(isSingle ? [] : ['response']), 'measured', 'predicted', 'residual', 'weight'];
  // A column of the data keeps its name, unless that is one of this file's own.
  const names = columns.map(({ name }) => (name === 'row' || own.includes(name) ? `${name} (data)` : name));
  yield `${asText(['row', ...names, ...own])}\n`;
  for (const [response, { measured, predicted, weights, measuredSide }] of responses.entries()) {
    const label = isSingle ? [] : [asText([equations[response].spellings[measuredSide]])];
    for (let start = 0; start < rowNumbers.length; start += ROWS_PER_WRITE) {
      const lines = rowNumbers.slice(start, start + ROWS_PER_WRITE).map((number, offset) => {
        const row = start + offset;
        // Sixteen digits would show the rounding of the cells.
        const [y, weight] = [measured[row], weights[row]].map((x) => Number(x.toPrecision(15)));
        const cells = [number, ...columns.map((column) => column.cells[row]), ...label];
        return weight > 0 ? `${[...cells, y, predicted[row], measured[row] - predicted[row], weight].join()}\n` : '';
      });
      yield lines.join('');
    }
  }
}
