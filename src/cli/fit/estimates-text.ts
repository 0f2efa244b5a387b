/** What a fit prints before its proof. */
import { estimateRows, overallText } from '../../reports/fit/estimates.ts';
import type { FitResult } from '../../solver/result/fit-result.ts';
import { formatColumns } from '../output/columns.ts';

/** Ends with an empty line, unless there is no point to speak of. */
export function formatEstimates(result: FitResult): string {
  const { headings, rows } = estimateRows(result);
  if (rows.length === 0) return '';
  const table = formatColumns(
    [headings, ...rows].map((cells) => ['', ...cells]),
    [2],
  );
  const title = result.status === 'solved' && result.verified ? 'The best fit' : 'The best fit found';
  return `${title}, with the usual estimates (not proved):\n${table}  ${overallText(result)}\n\n`;
}
