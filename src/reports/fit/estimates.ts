/** The estimates of a fit as text, for the terminal and for the page. */
import type { Loss } from '../../fit/model/equations.ts';
import type { FitResult } from '../../solver/result/fit-result.ts';
import { formatRange } from '../text/bounds-text.ts';
import { plural } from '../text/numbers.ts';

export const SUMS: Readonly<Record<Loss, string>> = {
  squares: 'sum of squares',
  absolute: 'sum of absolute residuals',
  huber: "sum of Huber's loss",
};

const ERROR_DIGITS = 2;
/** Of a value that has no standard error, and the most of one that has. */
const DIGITS = { usual: 7, most: 15 };
const MAX_LISTED_PIECES = 4;

/** A row for each parameter; none if no point was found. */
export function estimateRows(result: FitResult): { headings: string[]; rows: string[][] } {
  const { variables, point, standardErrors, confidenceRegion: region, undetermined } = result;
  const headings = ['parameter', 'value'];
  const hasErrors = standardErrors !== null || undetermined.length > 0;
  if (hasErrors) headings.push('± standard error');
  if (region) headings.push(`${Number((100 * region.level).toPrecision(12))}% confidence (proved enclosure)`);
  const rows = (point ?? []).map((value, i) => {
    const name = variables[i];
    const error = standardErrors?.[name] ?? null;
    const row = [
      name,
      error ? significant(value, digitsFor(value, error)) : String(Number(value.toPrecision(DIGITS.usual))),
    ];
    const isFixed = error === 0 && result.correlations?.[name] === undefined;
    const known = isFixed ? 'fixed' : error === null ? '' : `± ${significant(error, ERROR_DIGITS)}`;
    if (hasErrors) row.push(undetermined.includes(name) ? 'not determined' : known);
    const pieces = region?.pieces[name].map((piece) => formatRange(piece));
    if (pieces)
      row.push(
        pieces.length <= MAX_LISTED_PIECES
          ? pieces.join(' or ')
          : `${pieces[0]} … ${pieces.at(-1)}, ${pieces.length} pieces`,
      );
    return row;
  });
  return { headings, rows };
}

export function overallText({ rSquared, rmse, degreesOfFreedom }: FitResult): string {
  // Two digits past the nines.
  const decimals = Math.min(Math.max(4, Math.ceil(-Math.log10(1 - (rSquared ?? 0))) + 1), 12);
  const parts = [
    rSquared !== null && `R² ${rSquared.toFixed(decimals)}`,
    rmse !== null && `RMSE ${significant(rmse, 4)}`,
    plural(Math.max(degreesOfFreedom ?? 0, 0), 'degree of freedom', 'degrees of freedom'),
  ];
  return parts.filter(Boolean).join(', ');
}

/** The value goes as far as the error's last digit. */
function digitsFor(value: number, error: number): number {
  const order = (x: number): number => Math.floor(Math.log10(Math.abs(x)));
  return Math.min(Math.max(order(value) - order(error) + ERROR_DIGITS, ERROR_DIGITS), DIGITS.most);
}

/** As `toPrecision`, but 1200 does not become 1.2e+3. */
function significant(value: number, digits: number): string {
  const text = value.toPrecision(digits);
  return /e\+[1-5]$/.test(text) ? String(Number(text)) : text.replace('e+', 'e');
}
