/** What a fit prints: its estimates, and then its proof. */
import type { FitSource } from '../../fit/model/data.ts';
import { estimateRows, overallText, SUMS } from '../../reports/fit/estimates.ts';
import { plural } from '../../reports/text/numbers.ts';
import { formatResult } from '../../reports/text/text-result.ts';
import type { FitResult } from '../../solver/result/fit-result.ts';
import { formatColumns } from '../output/columns.ts';

export function formatFit(result: FitResult, source: FitSource, tables: Parameters<typeof formatResult>[2]): string {
  const title = `${source.name}, ${SUMS[source.loss ?? 'squares']} over ${plural(result.rows, 'row')}`;
  return formatEstimates(result) + formatResult(result, title, tables);
}

/** Ends with an empty line, unless there is no point to speak of. */
function formatEstimates(result: FitResult): string {
  const { headings, rows } = estimateRows(result);
  if (rows.length === 0) return '';
  const table = formatColumns(
    [headings, ...rows].map((cells) => ['', ...cells]),
    [2],
  );
  const title = result.status === 'solved' && result.verified ? 'The best fit' : 'The best fit found';
  return `${title}, with the usual estimates (not proved):\n${table}  ${overallText(result)}\n\n`;
}
